#include "core/matrix/cells.h"

#include <cmath>

#include "core/matrix/patches.h"
#include "kernels/algebra.h"

namespace kindling {
namespace {

// About half a millisecond of reading.
constexpr size_t kCellsPerTask = size_t{1} << 19;

// A sum of products is finite only if every factor is. Memory gives two streams a third faster than one, so
// the first half of the cells is multiplied by the second.
bool surelyFinite(const AlgebraKernels& algebra, const Block& block, size_t begin, size_t end) {
  if (!block.scales.empty()) return false;
  if (block.kind == Block::Kind::kOneHot) return true;
  Range cells{begin * block.size, end * block.size};
  if (!block.isFull()) {
    cells.begin = rangeAt(block.offsets, begin, block.values.size()).begin;
    cells.end = std::max(cells.begin, rangeAt(block.offsets, end - 1, block.values.size()).end);
  }
  const double* values = block.values.data() + cells.begin;
  const size_t half = ceilDiv(cells.size(), 2);
  return std::isfinite(algebra.dot(values, values + cells.size() - half, half));
}

}  // namespace

std::optional<Cell> firstNonFinite(const Context& context, const Matrix& matrix, bool allowNaN) {
  const Patches patches(matrix, ceilDiv(kCellsPerTask, matrix.cellsPerRow()));
  std::vector<std::optional<Cell>> firsts(patches.count());
  context.forEach(firsts.size(), [&](size_t task, size_t) {
    const Patches::Patch patch = patches[task];
    const auto [begin, end] = patch.rows;
    std::optional<Cell>& first = firsts[task];
    for (const Block& block : patch.blocks) {
      if (surelyFinite(context.kernels<AlgebraKernels>(), block, begin, end)) continue;
      block.forCells(begin, end, [&](size_t row, size_t slot, double value) {
        const bool refused = allowNaN ? std::isinf(value) : !std::isfinite(value);
        if (refused && (!first || row < first->row)) first = Cell{row, slot, value};
      });
    }
  });
  std::optional<Cell> earliest;
  for (const std::optional<Cell>& first : firsts) {
    if (first && (!earliest || first->row < earliest->row)) earliest = first;
  }
  return earliest;
}

void rescaleDense(const Context& context, const Matrix& matrix, std::span<const double> shifts,
                  std::span<const double> scales, std::span<const double> offsets, std::span<double> out) {
  if (matrix.slots == 0) return;
  context.forRanges(matrix.rows, ceilDiv(kCellsPerTask / 4, matrix.slots), [&](size_t begin, size_t end) {
    const auto write = [&](size_t row, size_t slot, double value) {
      const double scaled = (value - shifts[slot]) * scales[slot];
      out[row * matrix.slots + slot] = offsets.empty() ? scaled : scaled + offsets[slot];
    };
    for (const Block& block : matrix.blocks) {
      for (size_t row = begin; row < end && !block.isFull(); ++row) {
        for (size_t j = 0; j < block.size; ++j) write(row, block.firstSlot + j, 0);
      }
      block.forCells(begin, end, write);
    }
  });
}

}  // namespace kindling
