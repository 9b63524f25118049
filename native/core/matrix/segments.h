// Sums over rows that give the same bits on any number of threads.
//
// The rows are cut into segments by the size of the data alone. Each segment is summed by one thread,
// tile by tile, and the segments' sums are then added in order.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/matrix/matrix.h"
#include "core/matrix/ordered_sums.h"
#include "core/runtime/context.h"
#include "kernels/algebra.h"

namespace kindling {

// The fewest rows worth reading at a time. A few columns stay in the prefetcher's sight from one tile to the
// next. Hundreds do not, and each must then be read for a page or so, or most of the time goes in waiting.
inline size_t shortestRunOf(const Matrix& matrix) {
  return matrix.blocks.size() > AlgebraKernels::kFollowedColumns ? 512 : 64;
}

// 1,024 rows of 32 columns fill a quarter of a 1 MB L2, so a tile's second pass reads from cache.
// Wider tables get shorter tiles.
constexpr size_t kMostTileRows = 1024;
inline size_t tileRowsFor(const Matrix& matrix) {
  return std::clamp<size_t>(kMostTileRows * 32 / matrix.cellsPerRow() / 64 * 64, shortestRunOf(matrix),
                            kMostTileRows);
}

class Segments {
 public:
  // `rowCost` is the work per row and `width` the number of sums, both in cells.
  Segments(size_t rows, size_t rowCost, size_t width) : rows_(rows) {
    // Segments are alike, so two for each of 64 cores even out their finishing times.
    constexpr size_t kMostSegments = 128;
    // Less work than this is not worth a thread's attention.
    constexpr size_t kLeastCells = size_t{1} << 15;
    // Clearing and adding a segment's sums should cost a small share of computing them.
    constexpr size_t kCellsPerSum = 8;
    constexpr size_t kMostSums = size_t{1} << 23;  // 64 MB
    const size_t byWork = rows * rowCost / std::max(kLeastCells, kCellsPerSum * width);
    const size_t wanted = std::clamp<size_t>(std::min(byWork, kMostSums / (width + 1)), 1, kMostSegments);
    step_ = std::max<size_t>(64, ceilDiv(ceilDiv(rows, wanted), 64) * 64);
  }

  // For a pass that reads the matrix by tiles.
  Segments(const Matrix& matrix, size_t rowCost, size_t width) : Segments(matrix.rows, rowCost, width) {
    step_ = std::max(step_, shortestRunOf(matrix));
  }

  size_t count() const { return std::max<size_t>(1, ceilDiv(rows_, step_)); }
  size_t rowsEach() const { return step_; }

  // Calls visit(begin, end) for each tile of a segment.
  template <class Visit>
  void forTiles(const Context& context, size_t segment, size_t tileRows, const Visit& visit) const {
    const size_t end = std::min(rows_, (segment + 1) * step_);
    for (size_t begin = segment * step_; begin < end; begin += tileRows) {
      context.checkStop();
      visit(begin, std::min(end, begin + tileRows));
    }
  }

 private:
  size_t rows_;
  size_t step_;
};

}  // namespace kindling
