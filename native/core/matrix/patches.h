// How a pass that treats each block by itself is cut into tasks.
//
// A few rows of thousands of columns are read at half the speed of memory, as the hardware finds each run too
// late. So such a matrix is cut into bands of blocks too, and keeps its runs long.
#pragma once

#include <algorithm>
#include <span>

#include "core/matrix/matrix.h"

namespace kindling {

struct Patches {
  // 128 KB of a column.
  static constexpr size_t kLongRun = size_t{1} << 14;

  // A patch has about as many cells as `wholeRows` rows of the matrix.
  Patches(const Matrix& matrix, size_t wholeRows) : blocks(matrix.blocks) {
    wholeRows = std::max<size_t>(1, wholeRows);
    const bool areAlike =
        std::ranges::all_of(blocks, [](const Block& one) { return one.isFull() && one.size == 1; });
    rows = areAlike ? std::max(wholeRows, std::min(kLongRun, matrix.rows)) : wholeRows;
    bandBlocks = std::max<size_t>(1, ceilDiv(blocks.size() * wholeRows, rows));
    bands = ceilDiv(blocks.size(), bandBlocks);
  }

  std::span<const Block> band(size_t at) const {
    return blocks.subspan(at * bandBlocks, std::min(bandBlocks, blocks.size() - at * bandBlocks));
  }

  std::span<const Block> blocks;
  size_t rows;
  size_t bandBlocks;
  size_t bands;
};

}  // namespace kindling
