// Adds up the sums of segments in their order, so that the bits do not depend on the number of threads.
//
// A segment joins the total as soon as those before it have, and its room goes to a later one. Memory thus
// grows with the threads, not the segments, and no thread waits at a barrier.
#pragma once

#include <functional>
#include <span>

#include "core/runtime/buffer.h"
#include "core/runtime/context.h"

namespace kindling {

class OrderedSums {
 public:
  // Adds a part of a segment to `sums`, which start at zero. The parts of one segment may run at once.
  using AddPart = std::function<void(size_t segment, size_t part, size_t lane, double* sums)>;
  using Add = std::function<void(size_t segment, size_t lane, double* sums)>;

  OrderedSums(const Context& context, size_t segments, size_t width);

  // The total stays until the next call. After a failure there must be none.
  std::span<double> sum(const Add& add);
  std::span<double> sumInParts(size_t parts, const AddPart& add);

  // The same sums. Where they are narrow, every other call takes the segments backwards, and so starts with
  // what the last one left in cache.
  std::span<double> sumToAndFro(const Add& add);

 private:
  std::span<double> run(size_t parts, bool backwards, const AddPart& add);
  void clear(double* sums, size_t count) const;
  void join(size_t segment);
  double* roomOf(size_t segment);

  const Context& context_;
  size_t segments_;
  size_t width_;
  size_t stride_;
  size_t rooms_;  // for the segments after the first, which writes straight to the total
  Buffer<double> sums_;
  bool backwards_ = false;
};

}  // namespace kindling
