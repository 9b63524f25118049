// Part of a matrix, copied into the order in which AlgebraKernels::outerProducts reads it.
#pragma once

#include <algorithm>
#include <vector>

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
      : context_(context),
        algebra_(context.kernels<AlgebraKernels>()),
        columns_(columns),
        mostRows_(mostRows),
        values_(blocks() * kBlockColumns * mostRows),
        products_(context.threads()) {}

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

  // Calls take(a, b, products) on the pool for every pair of blocks that `isWanted(a, b)`. Then
  // products[i * kBlockColumns + j] is column i of `a` times column j of `b`, over `rows` rows. For a block
  // with itself, entries above the diagonal may be left zero. `alongside()` is one more task, started first.
  template <class IsWanted, class Take, class Alongside>
  void multiplyPairs(size_t rows, const IsWanted& isWanted, const Take& take, const Alongside& alongside) {
    context_.forEach(1 + blocks() * blocks(), [&](size_t task, size_t lane) {
      if (task == 0) return alongside();
      const size_t a = (task - 1) / blocks(), b = (task - 1) % blocks();
      if (!isWanted(a, b)) return;
      Buffer<double>& products = products_[lane];
      if (products.empty()) products = Buffer<double>(kBlockColumns * kBlockColumns);
      std::ranges::fill(products, 0.0);
      algebra_.outerProducts(panelOf(a), panelOf(b), mostRows_, rows, products.data(), kBlockColumns);
      take(a, b, products.data());
    });
  }

 private:
  Panel panelOf(size_t block) const {
    return {&values_[block * kBlockColumns * mostRows_], columnsOf(block)};
  }

  const Context& context_;
  const AlgebraKernels& algebra_;
  size_t columns_;
  size_t mostRows_;
  Buffer<double> values_;
  std::vector<Buffer<double>> products_;  // by lane
};

}  // namespace kindling
