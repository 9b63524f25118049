#include "core/matrix/products.h"

#include <utility>

#include "core/matrix/scaling.h"
#include "core/runtime/prefetch.h"

namespace kindling {
namespace {

// The cells of a sparse block, as plain pointers that no store through `out` can be thought to change.
template <bool kScaled>
class SparseCells {
 public:
  explicit SparseCells(const Block& block)
      : indices_(block.indices.data()),
        values_(block.values.data()),
        scales_(block.scales.data()),
        size_(block.size),
        fetchingEnd_(size_ > kCachedSlots && block.indices.size() > kCellsAhead
                         ? block.indices.size() - kCellsAhead
                         : 0) {}

  // Four sums, so that a row does not wait for one addition after another.
  double dot(Range cells, const double* coefficients) const {
    double sums[4] = {};
    size_t k = cells.begin;
    for (; k + 4 <= cells.end; k += 4) {
      fetchAhead(k, coefficients);
      for (size_t lane = 0; lane < 4; ++lane) sums[lane] += product(k + lane, coefficients);
    }
    for (; k < cells.end; ++k) sums[0] += product(k, coefficients);
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  void addScaled(Range cells, double factor, double* out) const {
    // Loads first; see kernels/isa.h.
    constexpr size_t kAtOnce = 4;
    size_t k = cells.begin;
    for (; k + kAtOnce <= cells.end; k += kAtOnce) {
      fetchAhead(k, out);
      size_t slots[kAtOnce];
      for (size_t i = 0; i < kAtOnce; ++i) slots[i] = slotOf(k + i);
      for (size_t i = 0; i < kAtOnce; ++i) out[slots[i]] += valueOf(k + i, slots[i]) * factor;
    }
    for (; k < cells.end; ++k) {
      const size_t slot = slotOf(k);
      out[slot] += valueOf(k, slot) * factor;
    }
  }

 private:
  // The coefficients of so many slots take 256 KB, and stay in L2. Hashed text has eight times as many.
  static constexpr size_t kCachedSlots = 1 << 15;
  // About as many cells as pass while a line comes from L3.
  static constexpr size_t kCellsAhead = 32;

  // Asks for the slots of four later cells. Their indices are unchecked yet, but a prefetch cannot fault.
  [[gnu::always_inline]] void fetchAhead(size_t cell, const double* bySlot) const {
    if (cell + 4 > fetchingEnd_) return;
    for (size_t i = 0; i < 4; ++i) fetch(bySlot + static_cast<uint32_t>(indices_[cell + kCellsAhead + i]));
  }

  size_t slotOf(size_t cell) const {
    const auto slot = static_cast<size_t>(indices_[cell]);
    require(slot < size_, "sparse indices within their block");
    return slot;
  }

  double valueOf(size_t cell, size_t slot) const {
    return kScaled ? values_[cell] * scales_[slot] : values_[cell];
  }

  double product(size_t cell, const double* coefficients) const {
    const size_t slot = slotOf(cell);
    return valueOf(cell, slot) * coefficients[slot];
  }

  const int32_t* indices_;
  const double* values_;
  const double* scales_;
  size_t size_;
  size_t fetchingEnd_;  // cells from here on fetch nothing
};

// Calls visit(cells, range, row - begin) for each row.
template <class Visit>
void forSparseRows(const Block& block, size_t begin, size_t end, const Visit& visit) {
  const auto loop = [&](const auto cells) {
    for (size_t row = begin; row < end; ++row)
      visit(cells, rangeAt(block.offsets, row, block.values.size()), row - begin);
  };
  block.scales.empty() ? loop(SparseCells<false>(block)) : loop(SparseCells<true>(block));
}

OneHotTile tileOf(const Block& block, size_t begin, size_t end) {
  return {block.values.data() + begin, end - begin, block.size,
          block.scales.empty() ? nullptr : block.scales.data()};
}

}  // namespace

Products::Products(const Context& context, const Matrix& matrix)
    : algebra_(context.kernels<AlgebraKernels>()), oneHot_(context.kernels<OneHotKernels>()) {
  for (const Block& block : matrix.blocks) {
    if (!block.isFull()) {
      sparseBlocks_.push_back(block);
      continue;
    }
    centres_.resize(std::max(centres_.size(), block.firstSlot + block.size));
    if (block.size == 1) {
      columns_.push_back({block.values.data(), 0, block.firstSlot});
    } else {
      denseBlocks_.push_back(block);
    }
  }
}

Products::Products(const Context& context, const Matrix& matrix, std::vector<double> centres)
    : Products(context, matrix) {
  centres.resize(std::max(centres.size(), centres_.size()));
  centres_ = std::move(centres);
  for (CentredColumn& column : columns_) column.centre = centres_[column.slot];
  for (Block& block : sparseBlocks_) {
    if (block.kind != Block::Kind::kSparse || block.scales.empty()) continue;
    Buffer<double>& values = scaledValues_.emplace_back(block.values.size());
    storedValues(context, {matrix.rows, matrix.slots, {block}}, {}, values);
    block.values = values;
    block.scales = {};
  }
}

void Products::multiply(size_t begin, size_t end, const double* coefficients, double* out) const {
  algebra_.multiplyColumns(columns_.data(), columns_.size(), begin, end - begin, coefficients, out);
  for (const Block& block : denseBlocks_) {
    algebra_.multiplyRows(block.values.data() + begin * block.size, block.size, end - begin,
                          centres_.data() + block.firstSlot, coefficients + block.firstSlot, out);
  }
  for (const Block& block : sparseBlocks_) {
    if (block.kind == Block::Kind::kOneHot) {
      oneHot_.multiply(tileOf(block, begin, end), coefficients + block.firstSlot, out);
      continue;
    }
    forSparseRows(block, begin, end, [&](const auto& cells, Range own, size_t at) {
      out[at] += cells.dot(own, coefficients + block.firstSlot);
    });
  }
}

void Products::project(size_t begin, size_t end, const double* factors, double* out) const {
  algebra_.projectColumns(columns_.data(), columns_.size(), begin, end - begin, factors, out);
  for (const Block& block : denseBlocks_) {
    algebra_.projectRows(block.values.data() + begin * block.size, block.size, end - begin,
                         centres_.data() + block.firstSlot, factors, out + block.firstSlot);
  }
  for (const Block& block : sparseBlocks_) {
    if (block.kind == Block::Kind::kOneHot) {
      oneHot_.project(tileOf(block, begin, end), factors, out + block.firstSlot);
      continue;
    }
    forSparseRows(block, begin, end,
                  [factors, sums = out + block.firstSlot](const auto& cells, Range own, size_t at) {
                    cells.addScaled(own, factors[at], sums);
                  });
  }
}

}  // namespace kindling
