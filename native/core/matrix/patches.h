// How a pass that treats each block by itself is cut into tasks.
//
// The hardware finds a short run of a column too late to fetch it ahead. So a matrix of many columns is cut
// into bands of blocks too, and keeps its runs long.
#pragma once

#include <algorithm>
#include <span>

#include "core/matrix/matrix.h"

namespace kindling {

class Patches {
 public:
  struct Patch {
    size_t layer;  // the patches of one layer have the same rows
    Range rows;
    std::span<const Block> blocks;
  };

  // A patch has about as many cells as `wholeRows` rows of the matrix.
  Patches(const Matrix& matrix, size_t wholeRows) : matrix_(matrix) {
    constexpr size_t kLongRun = size_t{1} << 14;  // 128 KB of a column
    wholeRows = std::max<size_t>(1, wholeRows);
    rows_ = matrix.isColumns() ? std::max(wholeRows, std::min(kLongRun, matrix.rows)) : wholeRows;
    bandBlocks_ = std::max<size_t>(1, ceilDiv(matrix.blocks.size() * wholeRows, rows_));
    bands_ = ceilDiv(matrix.blocks.size(), bandBlocks_);
  }

  size_t layers() const { return ceilDiv(matrix_.rows, rows_); }
  size_t count() const { return layers() * bands_; }

  Patch operator[](size_t at) const {
    const size_t layer = at / bands_, first = at % bands_ * bandBlocks_;
    const std::span<const Block> rest = std::span(matrix_.blocks).subspan(first);
    return {layer,
            {layer * rows_, std::min(matrix_.rows, (layer + 1) * rows_)},
            rest.first(std::min(bandBlocks_, rest.size()))};
  }

 private:
  const Matrix& matrix_;
  size_t rows_;
  size_t bandBlocks_;
  size_t bands_;
};

}  // namespace kindling
