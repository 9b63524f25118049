#include "core/matrix/moments.h"

#include <cmath>

#include "core/matrix/lifted_slots.h"
#include "core/matrix/patches.h"
#include "core/matrix/segments.h"
#include "core/runtime/prefetch.h"
#include "kernels/algebra.h"
#include "kernels/one_hot.h"

namespace kindling {
namespace {

// The four sums of each slot lie together, so that a sparse cell touches one cache line.
constexpr size_t kFields = sizeof(Spread) / sizeof(double);

void addCell(Spread& spread, double centred, double weight) {
  spread.sum += weight * centred;
  spread.squares += weight * centred * centred;
  spread.min = std::min(spread.min, centred);
  spread.max = std::max(spread.max, centred);
}

void merge(Spread& into, const Spread& part) {
  into = {into.sum + part.sum, into.squares + part.squares, std::min(into.min, part.min),
          std::max(into.max, part.max)};
}

// A narrow one-hot block is described by the weight of each slot, which a kernel finds many rows at a time.
constexpr size_t kNarrowOneHot = 8;

void addNarrowOneHot(const Context& context, const Block& block, Range rows, const double* weights,
                     Spread* spreads) {
  double totals[kNarrowOneHot] = {};
  context.kernels<OneHotKernels>().project({&block.values[rows.begin], rows.size(), block.size, nullptr},
                                           weights, totals);
  for (size_t j = 0; j < block.size; ++j) {
    if (totals[j] > 0) addCell(spreads[j], block.scales.empty() ? 1 : block.scales[j], totals[j]);
  }
}

// Sparse slots have no centre. The sums of a wide block are in no near cache, so they are fetched ahead.
void addSparse(const Block& block, Range rows, std::span<const double> weights, Spread* spreads) {
  constexpr size_t kCellsAhead = 32;
  const std::span<const int32_t> indices = block.indices;
  const Spread* own = spreads + block.firstSlot;
  block.forPlacedCells(rows.begin, rows.end, [&](size_t row, size_t slot, double value, size_t place) {
    fetch(own + static_cast<uint32_t>(indices[std::min(place + kCellsAhead, indices.size() - 1)]));
    addCell(spreads[slot], value, weights.empty() ? 1 : weights[row]);
  });
}

}  // namespace

WeightTotals totalWeights(size_t rows, std::span<const double> weights) {
  if (weights.empty()) return {static_cast<double>(rows), static_cast<double>(rows), rows};
  // Adding in runs keeps the rounding error as small as in the sums that are divided by this one.
  constexpr size_t kRun = 1024;
  WeightTotals totals;
  for (size_t begin = 0; begin < rows; begin += kRun) {
    double sum = 0;
    for (const double weight : weights.subspan(begin, std::min(kRun, rows - begin))) {
      sum += weight;
      totals.squares += weight * weight;
      totals.positive += weight > 0 ? 1 : 0;
    }
    totals.sum += sum;
  }
  return totals;
}

void Moments::setFromSums(size_t slot, double centre, double sum, double sumOfSquares) {
  // A one-hot slot that is always set leaves this much of its squares behind as rounding error.
  constexpr double kRounding = 1e-12;
  const double offset = sum / weight.sum;
  const double spread = sumOfSquares - offset * sum;
  mean[slot] = centre + offset;
  squares[slot] = std::isfinite(sumOfSquares) && spread <= kRounding * sumOfSquares ? 0 : spread;
}

std::vector<double> chooseCentres(const Matrix& matrix, std::span<const double> weights) {
  std::vector<double> centres(matrix.slots);
  const std::vector<size_t> rows = sampleRows(matrix.rows, weights);
  std::vector<double> sample;
  for (const Block& block : matrix.blocks) {
    for (size_t j = 0; block.isFull() && j < block.size; ++j) {
      sample.clear();
      for (const size_t row : rows) {
        const double value = block.values[row * block.size + j];
        if (std::isfinite(value)) sample.push_back(value);
      }
      if (sample.empty()) continue;
      const auto middle = sample.begin() + static_cast<ptrdiff_t>(sample.size() / 2);
      std::nth_element(sample.begin(), middle, sample.end());
      centres[block.firstSlot + j] = *middle;
    }
  }
  return centres;
}

Moments computeMoments(const Context& context, const Matrix& matrix, std::span<const double> weights) {
  const auto& algebra = context.kernels<AlgebraKernels>();
  const std::vector<double> centres = chooseCentres(matrix, weights);
  // A cell changes four sums, which takes about twice as long as changing one.
  const Patches patches(matrix,
                        Segments(matrix, 2 * matrix.cellsPerRow(), kFields * matrix.slots).rowsEach());
  std::vector<std::vector<Spread>> parts(patches.layers());
  context.forEach(parts.size(), [&](size_t part, size_t) { parts[part].resize(matrix.slots); });
  const size_t tileRows = tileRowsFor(matrix);
  context.forEach(patches.count(), [&](size_t task, size_t) {
    const Patches::Patch patch = patches[task];
    std::vector<Spread>& spreads = parts[patch.layer];
    for (const Block& block : patch.blocks) {
      for (size_t begin = patch.rows.begin; begin < patch.rows.end; begin += tileRows) {
        context.checkStop();
        const size_t end = std::min(patch.rows.end, begin + tileRows);
        const double* tileWeights = weights.empty() ? nullptr : weights.data() + begin;
        if (block.kind == Block::Kind::kNumeric) {
          const size_t slot = block.firstSlot;
          merge(spreads[slot],
                algebra.spread(block.values.data() + begin, end - begin, centres[slot], tileWeights));
          continue;
        }
        if (block.kind == Block::Kind::kOneHot && block.size <= kNarrowOneHot) {
          addNarrowOneHot(context, block, {begin, end}, tileWeights, spreads.data() + block.firstSlot);
          continue;
        }
        if (block.kind == Block::Kind::kSparse) {
          addSparse(block, {begin, end}, weights, spreads.data());
          continue;
        }
        block.forCells(begin, end, [&](size_t row, size_t slot, double value) {
          addCell(spreads[slot], value - centres[slot], weights.empty() ? 1 : weights[row]);
        });
      }
    }
  });

  const std::vector<double> zeros(matrix.slots);
  Moments moments{totalWeights(matrix.rows, weights), zeros, zeros, zeros};
  context.forRanges(matrix.slots, size_t{1} << 12, [&](size_t begin, size_t end) {
    for (size_t slot = begin; slot < end; ++slot) {
      Spread total{};
      for (const std::vector<Spread>& part : parts) merge(total, part[slot]);
      moments.setFromSums(slot, centres[slot], total.sum, total.squares);
      const double offset = moments.mean[slot] - centres[slot];
      moments.reach[slot] = std::max(total.max - offset, offset - total.min);
    }
  });

  const LiftedSlots lifted(context, matrix, weights);
  if (lifted.slots().empty()) return moments;
  const Moments centred = computeMoments(context, lifted.matrix(), weights);
  for (size_t j = 0; j < lifted.slots().size(); ++j) {
    const size_t slot = lifted.slots()[j];
    moments.mean[slot] = centred.mean[j];
    moments.squares[slot] = centred.squares[j];
    moments.reach[slot] = centred.reach[j];
  }
  return moments;
}

}  // namespace kindling
