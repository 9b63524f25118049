#include "core/tree/bin_search.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace kindling::tree {
namespace {

// At this many, the quantiles of a bell curve fall one to a bucket.
constexpr size_t kBucketsPerThreshold = 8;
// A block's values and buckets take 3 KB.
constexpr size_t kBlock = 256;
constexpr size_t kAnySteps = 0;

size_t search(const double* thresholds, size_t bin, size_t steps, double value) {
  while (steps-- > 0) bin += static_cast<size_t>(value > thresholds[bin + (size_t{1} << steps) - 1]) << steps;
  return bin;
}

template <class Bin>
void markMissing(const double* values, size_t count, Bin missingBin, Bin* bins) {
  for (size_t i = 0; i < count; ++i) {
    const unsigned isMissing = 0U - static_cast<unsigned>(std::isnan(values[i]));
    bins[i] = static_cast<Bin>((bins[i] & ~isMissing) | (missingBin & isMissing));
  }
}

}  // namespace

// As the kernel has it.
inline int32_t BinSearch::bucketOf(double value) const {
  const double position = (value - buckets_.start) * buckets_.scale;
  const double raised = position > 0 ? position : 0;
  return static_cast<int32_t>(raised < buckets_.last ? raised : buckets_.last);
}

BinSearch::BinSearch(std::span<const double> thresholds, size_t missingBin)
    : before_(kBucketsPerThreshold * thresholds.size() + 2),
      thresholds_(thresholds.begin(), thresholds.end()),
      missingBin_(missingBin) {
  // Outer thresholds may be infinite, and then would leave the buckets no width.
  while (!thresholds.empty() && std::isinf(thresholds.front())) thresholds = thresholds.subspan(1);
  while (!thresholds.empty() && std::isinf(thresholds.back()))
    thresholds = thresholds.first(thresholds.size() - 1);
  if (thresholds.size() > 1) {
    const auto last = static_cast<double>(before_.size() - 2);
    const double scale = last / (thresholds.back() - thresholds.front());
    if (std::isfinite(scale)) buckets_ = {thresholds.front(), scale, last};
  }
  for (const double threshold : thresholds_) ++before_[bucketOf(threshold) + 1];
  steps_ = std::bit_width(std::ranges::max(before_));
  std::partial_sum(before_.begin(), before_.end(), before_.begin());
  thresholds_.resize(thresholds_.size() + (size_t{1} << steps_), std::numeric_limits<double>::infinity());
}

size_t BinSearch::find(double value) const {
  return std::isnan(value) ? missingBin_
                           : search(thresholds_.data(), before_[bucketOf(value)], steps_, value);
}

template <size_t kSteps, class Bin>
void BinSearch::findBlock(const double* values, const int32_t* buckets, size_t count, Bin* out) const {
  const uint16_t* before = before_.data();
  const double* thresholds = thresholds_.data();
  const size_t steps = kSteps == kAnySteps ? steps_ : kSteps;
  // Loads first; see kernels/isa.h.
  constexpr size_t kAtOnce = 8;
  size_t i = 0;
  for (; i + kAtOnce <= count; i += kAtOnce) {
    size_t bins[kAtOnce];
    for (size_t k = 0; k < kAtOnce; ++k)
      bins[k] = search(thresholds, before[buckets[i + k]], steps, values[i + k]);
    for (size_t k = 0; k < kAtOnce; ++k) out[i + k] = static_cast<Bin>(bins[k]);
  }
  for (; i < count; ++i) out[i] = static_cast<Bin>(search(thresholds, before[buckets[i]], steps, values[i]));
}

template <class Bin>
void BinSearch::findAll(const RoutingKernels& kernels, const double* values, size_t stride, size_t count,
                        Bin* out) const {
  const auto findSome = steps_ == 1   ? &BinSearch::findBlock<1, Bin>
                        : steps_ == 2 ? &BinSearch::findBlock<2, Bin>
                        : steps_ == 3 ? &BinSearch::findBlock<3, Bin>
                                      : &BinSearch::findBlock<kAnySteps, Bin>;
  double gathered[kBlock];
  int32_t buckets[kBlock];
  for (size_t first = 0; first < count; first += kBlock) {
    const size_t some = std::min(kBlock, count - first);
    for (size_t i = 0; i < some && stride > 1; ++i) gathered[i] = values[(first + i) * stride];
    const double* block = stride > 1 ? gathered : values + first;
    const bool areFinite = kernels.findBuckets(buckets_, block, some, buckets);
    (this->*findSome)(block, buckets, some, out + first);
    if (!areFinite) markMissing(block, some, static_cast<Bin>(missingBin_), out + first);
  }
}

template void BinSearch::findAll(const RoutingKernels&, const double*, size_t, size_t, uint8_t*) const;
template void BinSearch::findAll(const RoutingKernels&, const double*, size_t, size_t, uint16_t*) const;

}  // namespace kindling::tree
