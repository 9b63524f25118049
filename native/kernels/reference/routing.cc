#include "kernels/routing.h"

#include <algorithm>
#include <cmath>

namespace kindling {
namespace reference {
namespace {

bool findBuckets(const Buckets& buckets, const double* values, size_t count, int32_t* out) {
  for (size_t i = 0; i < count; ++i) {
    const double position = (values[i] - buckets.start) * buckets.scale;
    out[i] = position > 0 ? static_cast<int32_t>(std::min(position, buckets.last)) : 0;
  }
  return std::all_of(values, values + count, [](double value) { return std::isfinite(value); });
}

size_t partition(const BinColumn& column, const uint8_t* goesLeft, uint32_t* entries, size_t count,
                 uint32_t* right) {
  size_t lefts = 0;
  for (size_t i = 0; i < count; ++i) {
    const size_t at = (entries[i] & column.rowMask) * column.step;
    const size_t bin = column.wide ? reinterpret_cast<const uint16_t*>(column.bins)[at] : column.bins[at];
    if (goesLeft[bin] != 0) {
      entries[lefts++] = entries[i];
    } else {
      *right++ = entries[i];
    }
  }
  return lefts;
}

void descend(const TreeTop& top, const uint8_t* tile, size_t rows, uint8_t* exits) {
  for (size_t row = 0; row < rows; ++row) {
    size_t node = 1;
    for (size_t level = 0; level < top.levels; ++level) {
      node = 2 * node + (tile[top.offsets[node] + row] > top.lastLeftBins[node] % 256 ? 1 : 0);
    }
    exits[row] = static_cast<uint8_t>(node - (size_t{1} << top.levels));
  }
}

void markOutside(const ByteSet& set, const uint8_t* bins, size_t rows, uint8_t* out) {
  for (size_t row = 0; row < rows; ++row)
    out[row] = (set.bits[bins[row] / 8] >> bins[row] % 8 & 1) != 0 ? 0 : 1;
}

void addExitValues(const double* values, const uint8_t* exits, size_t rows, double* sums) {
  for (size_t row = 0; row < rows; ++row) sums[row] += values[exits[row]];
}

}  // namespace

const RoutingKernels kRouting = {findBuckets, partition, descend, markOutside, addExitValues};

}  // namespace reference

KINDLING_DISPATCH_KERNELS(RoutingKernels, kRouting)

}  // namespace kindling
