// ByteLanes: a register of unsigned bytes.
//
// Every version has the same functions:
//   splatBytes(four): the four bytes of a number, repeated; loadByteLanes, store, &
//   ifAbove(a, b, yes, more, no): yes + more where a > b, and no elsewhere
// All but SSE2 also have, where KINDLING_BYTE_TABLES is defined:
//   lookUp(table, a): table[a], for a table of 16 and a below 16
//   shiftRight<n>(a), which leaves the top n bits of each byte undefined
// AVX2 and AVX-512 also have, where KINDLING_BYTE_MASKS is defined:
//   +, atMost(a, b), which is a ByteMask, pick(mask, yes, no) and lessOneWhere(mask, a)
// and their lookUp takes only the low four bits of an `a` below 128.
#pragma once

#include <cstdint>

#include "kernels/simd/doubles.h"

namespace kindling::KINDLING_ISA {

#if defined(KINDLING_AVX512)
#define KINDLING_BYTE_TABLES
#define KINDLING_BYTE_MASKS

struct ByteLanes {
  __m512i raw;
};
inline ByteLanes splatBytes(uint32_t four) { return {_mm512_set1_epi32(static_cast<int>(four))}; }
inline ByteLanes loadByteLanes(const uint8_t* from) { return {_mm512_loadu_si512(from)}; }
inline void store(uint8_t* to, ByteLanes a) { _mm512_storeu_si512(to, a.raw); }
inline ByteLanes operator&(ByteLanes a, ByteLanes b) { return {_mm512_and_si512(a.raw, b.raw)}; }
inline ByteLanes ifAbove(ByteLanes a, ByteLanes b, ByteLanes yes, ByteLanes more, ByteLanes no) {
  return {_mm512_mask_add_epi8(no.raw, _mm512_cmplt_epu8_mask(b.raw, a.raw), yes.raw, more.raw)};
}
inline ByteLanes lookUp(const uint8_t* table, ByteLanes a) {
  const __m128i sixteen = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table));
  return {_mm512_shuffle_epi8(_mm512_maskz_broadcast_i32x4(0xffff, sixteen), a.raw)};
}
template <int kBits>
inline ByteLanes shiftRight(ByteLanes a) {
  return {_mm512_srli_epi16(a.raw, kBits)};
}
struct ByteMask {
  __mmask64 raw;
};
inline ByteLanes operator+(ByteLanes a, ByteLanes b) { return {_mm512_add_epi8(a.raw, b.raw)}; }
inline ByteMask atMost(ByteLanes a, ByteLanes b) { return {_mm512_cmple_epu8_mask(a.raw, b.raw)}; }
inline ByteLanes pick(ByteMask mask, ByteLanes yes, ByteLanes no) {
  return {_mm512_mask_blend_epi8(mask.raw, no.raw, yes.raw)};
}
inline ByteLanes lessOneWhere(ByteMask mask, ByteLanes a) {
  return {_mm512_mask_sub_epi8(a.raw, mask.raw, a.raw, _mm512_set1_epi8(1))};
}

#elif defined(KINDLING_AVX2)
#define KINDLING_BYTE_TABLES
#define KINDLING_BYTE_MASKS

struct ByteLanes {
  __m256i raw;
};
inline ByteLanes splatBytes(uint32_t four) { return {_mm256_set1_epi32(static_cast<int>(four))}; }
inline ByteLanes loadByteLanes(const uint8_t* from) {
  return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))};
}
inline void store(uint8_t* to, ByteLanes a) { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), a.raw); }
inline ByteLanes operator&(ByteLanes a, ByteLanes b) { return {_mm256_and_si256(a.raw, b.raw)}; }
inline ByteLanes ifAbove(ByteLanes a, ByteLanes b, ByteLanes yes, ByteLanes more, ByteLanes no) {
  const __m256i notAbove = _mm256_cmpeq_epi8(_mm256_max_epu8(b.raw, a.raw), b.raw);
  return {_mm256_blendv_epi8(_mm256_add_epi8(yes.raw, more.raw), no.raw, notAbove)};
}
inline ByteLanes lookUp(const uint8_t* table, ByteLanes a) {
  const __m128i sixteen = _mm_loadu_si128(reinterpret_cast<const __m128i*>(table));
  return {_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(sixteen), a.raw)};
}
template <int kBits>
inline ByteLanes shiftRight(ByteLanes a) {
  return {_mm256_srli_epi16(a.raw, kBits)};
}
struct ByteMask {
  __m256i raw;
};
inline ByteLanes operator+(ByteLanes a, ByteLanes b) { return {_mm256_add_epi8(a.raw, b.raw)}; }
inline ByteMask atMost(ByteLanes a, ByteLanes b) {
  return {_mm256_cmpeq_epi8(_mm256_max_epu8(a.raw, b.raw), b.raw)};
}
inline ByteLanes pick(ByteMask mask, ByteLanes yes, ByteLanes no) {
  return {_mm256_blendv_epi8(no.raw, yes.raw, mask.raw)};
}
inline ByteLanes lessOneWhere(ByteMask mask, ByteLanes a) { return {_mm256_add_epi8(a.raw, mask.raw)}; }

#elif defined(KINDLING_X64)

struct ByteLanes {
  __m128i raw;
};
inline ByteLanes splatBytes(uint32_t four) { return {_mm_set1_epi32(static_cast<int>(four))}; }
inline ByteLanes loadByteLanes(const uint8_t* from) {
  return {_mm_loadu_si128(reinterpret_cast<const __m128i*>(from))};
}
inline void store(uint8_t* to, ByteLanes a) { _mm_storeu_si128(reinterpret_cast<__m128i*>(to), a.raw); }
inline ByteLanes operator&(ByteLanes a, ByteLanes b) { return {_mm_and_si128(a.raw, b.raw)}; }
inline ByteLanes ifAbove(ByteLanes a, ByteLanes b, ByteLanes yes, ByteLanes more, ByteLanes no) {
  const __m128i notAbove = _mm_cmpeq_epi8(_mm_max_epu8(a.raw, b.raw), b.raw);
  return {_mm_or_si128(_mm_and_si128(notAbove, no.raw),
                       _mm_andnot_si128(notAbove, _mm_add_epi8(yes.raw, more.raw)))};
}

#else
#define KINDLING_BYTE_TABLES

struct ByteLanes {
  uint8x16_t raw;
};
inline ByteLanes splatBytes(uint32_t four) { return {vreinterpretq_u8_u32(vdupq_n_u32(four))}; }
inline ByteLanes loadByteLanes(const uint8_t* from) { return {vld1q_u8(from)}; }
inline void store(uint8_t* to, ByteLanes a) { vst1q_u8(to, a.raw); }
inline ByteLanes operator&(ByteLanes a, ByteLanes b) { return {vandq_u8(a.raw, b.raw)}; }
inline ByteLanes ifAbove(ByteLanes a, ByteLanes b, ByteLanes yes, ByteLanes more, ByteLanes no) {
  return {vbslq_u8(vcgtq_u8(a.raw, b.raw), vaddq_u8(yes.raw, more.raw), no.raw)};
}
inline ByteLanes lookUp(const uint8_t* table, ByteLanes a) { return {vqtbl1q_u8(vld1q_u8(table), a.raw)}; }
template <int kBits>
inline ByteLanes shiftRight(ByteLanes a) {
  return {vshrq_n_u8(a.raw, kBits)};
}

#endif

inline ByteLanes splatByte(uint8_t one) { return splatBytes(one * uint32_t{0x01010101}); }

}  // namespace kindling::KINDLING_ISA
