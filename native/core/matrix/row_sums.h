// A few sums over rows, with the same bits on any number of threads.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "core/matrix/segments.h"

namespace kindling {

// Sums `kCount` terms a row, as `add(row, sums)` adds them. `rowCost` is the work of one call, in cells.
template <size_t kCount, class Add>
std::array<double, kCount> sumRows(const Context& context, size_t rows, size_t rowCost, const Add& add) {
  const Segments segments(rows, rowCost, kCount);
  OrderedSums ordered(context, segments.count(), kCount);
  const std::span<const double> all = ordered.sum([&](size_t segment, size_t, double* sums) {
    segments.forTiles(context, segment, kMostTileRows, [&](size_t begin, size_t end) {
      std::array<double, kCount> tile{};
      for (size_t row = begin; row < end; ++row) add(row, tile);
      for (size_t k = 0; k < kCount; ++k) sums[k] += tile[k];
    });
  });
  std::array<double, kCount> total{};
  std::ranges::copy(all, total.begin());
  return total;
}

}  // namespace kindling
