// Hints that memory will be needed soon, for loops whose next address the processor cannot guess.
#pragma once

#include <cstddef>
#include <span>

namespace kindling {

// GCC drops a call to a function that only prefetches, unless it is inlined first.
#ifdef __GNUC__
[[gnu::always_inline]] inline void fetch(const void* address) { __builtin_prefetch(address); }
[[gnu::always_inline]] inline void fetchIntoL2(std::span<const std::byte> bytes) {
  for (size_t at = 0; at < bytes.size(); at += 64) __builtin_prefetch(&bytes[at], 0, 2);
}
#else
inline void fetch(const void*) {}
inline void fetchIntoL2(std::span<const std::byte>) {}
#endif

}  // namespace kindling
