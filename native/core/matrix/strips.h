// Part of a matrix, copied into the order in which AlgebraKernels::outerProducts reads it.
#pragma once

#include <algorithm>

#include "core/runtime/buffer.h"
#include "core/runtime/context.h"
#include "kernels/algebra.h"

namespace kindling {

class Strips {
 public:
  // Products are taken a square of this side at a time. Its sums are 72 KB and stay in L2, and every
  // instruction set's strips fit it evenly.
  static constexpr size_t kBlockColumns = 96;

  Strips(const Context& context, size_t columns, size_t mostRows)
      : algebra_(context.kernels<AlgebraKernels>()),
        columns_(columns),
        mostRows_(mostRows),
        values_(blocks() * kBlockColumns * mostRows) {}

  size_t blocks() const { return ceilDiv(columns_, kBlockColumns); }
  size_t columnsOf(size_t block) const { return std::min(kBlockColumns, columns_ - block * kBlockColumns); }

  // Sets `rows` rows of a block's columns to cell(row, column). Threads may fill different blocks.
  template <class Cell>
  void fill(size_t block, size_t rows, const Cell& cell) {
    const size_t width = algebra_.stripColumns, begin = block * kBlockColumns;
    for (size_t first = begin; first < begin + columnsOf(block); first += width) {
      const size_t count = std::min(width, columns_ - first);
      double* out = &values_[first * mostRows_];
      for (size_t row = 0; row < rows; ++row, out += width) {
        for (size_t j = 0; j < count; ++j) out[j] = cell(row, first + j);
        std::fill(out + count, out + width, 0.0);
      }
    }
  }

  // The same, faster, where a cell is (columnOf(column)[row] - its centre) * factors[row]. Past the last
  // column, `columnOf` must give zeros.
  template <class ColumnOf>
  void pack(size_t block, size_t rows, const ColumnOf& columnOf, const double* factors) {
    const size_t width = algebra_.stripColumns, begin = block * kBlockColumns;
    for (size_t first = begin; first < begin + columnsOf(block); first += width) {
      CentredColumn columns[AlgebraKernels::kMostStripColumns];
      for (size_t j = 0; j < width; ++j) columns[j] = columnOf(first + j);
      algebra_.packStrip(columns, rows, factors, &values_[first * mostRows_]);
    }
  }

  // out[i * outStride + j] += column i of block `a` times column j of `b`, over `rows` rows, with both counts
  // rounded up to whole strips. For a block with itself, entries above the diagonal may be left out.
  void addProducts(size_t a, size_t b, size_t rows, double* out, size_t outStride) const {
    algebra_.outerProducts(panelOf(a), panelOf(b), mostRows_, rows, out, outStride);
  }

 private:
  Panel panelOf(size_t block) const {
    return {&values_[block * kBlockColumns * mostRows_], columnsOf(block)};
  }

  const AlgebraKernels& algebra_;
  size_t columns_;
  size_t mostRows_;
  Buffer<double> values_;
};

}  // namespace kindling
