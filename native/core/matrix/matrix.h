// A view of a vector column: rows by slots, made of blocks that lie side by side.
// lib/column/blocks.ts describes the same layout.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/column/strings.h"
#include "core/runtime/error.h"

namespace kindling {

struct Block {
  enum class Kind : uint8_t { kNumeric, kOneHot, kSparse, kDense };

  // Numeric and dense blocks store every cell; the others only some, and the rest are zero.
  bool isFull() const { return kind == Kind::kNumeric || kind == Kind::kDense; }

  // The slot within a one-hot block that is set in `row`, or `size` if none is.
  size_t hotSlot(size_t row) const {
    const double code = values[row];
    return code >= 0 && code < static_cast<double>(static_cast<int64_t>(size)) ? static_cast<int64_t>(code)
                                                                               : size;
  }

  // Calls visit(row, slot, value) for each stored cell of rows [begin, end), row by row.
  // Slots count from the start of the matrix.
  template <class Visit>
  void forCells(size_t begin, size_t end, const Visit& visit) const {
    forPlacedCells(begin, end,
                   [&](size_t row, size_t slot, double value, size_t) { visit(row, slot, value); });
  }

  // The same, with the cell's place in `values` as a fourth argument.
  template <class Visit>
  void forPlacedCells(size_t begin, size_t end, const Visit& visit) const {
    if (kind == Kind::kOneHot) {
      for (size_t row = begin; row < end; ++row) {
        const size_t hot = hotSlot(row);
        if (hot < size) visit(row, firstSlot + hot, scales.empty() ? 1.0 : scales[hot], row);
      }
    } else if (kind == Kind::kSparse) {
      for (size_t row = begin; row < end; ++row) {
        const Range cells = rangeAt(offsets, row, values.size());
        for (size_t k = cells.begin; k < cells.end; ++k) {
          const auto index = static_cast<size_t>(indices[k]);
          require(index < size, "sparse indices within their block");
          visit(row, firstSlot + index, scales.empty() ? values[k] : values[k] * scales[index], k);
        }
      }
    } else {
      for (size_t row = begin; row < end; ++row) {
        for (size_t j = 0; j < size; ++j) visit(row, firstSlot + j, values[row * size + j], row * size + j);
      }
    }
  }

  Kind kind = Kind::kNumeric;
  size_t firstSlot = 0;
  size_t size = 1;
  // Numeric: one a row. One-hot: a code a row. Sparse: the stored cells. Dense: `size` a row.
  std::span<const double> values;
  std::span<const double> scales;    // one-hot, sparse: what each slot's cells are times; empty means 1
  std::span<const double> offsets;   // sparse: where each row's cells start, then their end
  std::span<const int32_t> indices;  // sparse: each cell's slot within the block, ascending in a row
};

struct Matrix {
  // The number of stored cells, which is what a pass costs.
  size_t cells() const {
    size_t total = 0;
    for (const Block& block : blocks) total += block.values.size();
    return total;
  }

  // Rounded up, and at least 1.
  size_t cellsPerRow() const { return rows == 0 ? 1 : std::max<size_t>(1, ceilDiv(cells(), rows)); }

  // Whether every block is a single column of numbers.
  bool isColumns() const {
    return std::ranges::all_of(blocks, [](const Block& block) { return block.isFull() && block.size == 1; });
  }

  size_t rows = 0;
  size_t slots = 0;
  std::vector<Block> blocks;
};

}  // namespace kindling
