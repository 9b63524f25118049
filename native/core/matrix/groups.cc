#include "core/matrix/groups.h"

#include "core/matrix/column_runs.h"
#include "kernels/algebra.h"

namespace kindling {
namespace {

const double* from(std::span<const double> values, size_t row) {
  return values.empty() ? nullptr : values.data() + row;
}

void addTile(const Context& context, const ColumnRuns& blocks, Range rows, const GroupedRows& grouped,
             size_t slots, double* sums) {
  const auto sumsOf = [&](size_t row) {
    return sums + static_cast<size_t>(grouped.groups[row - rows.begin]) * slots;
  };
  const auto factorOf = [&](size_t row) {
    return grouped.factors != nullptr ? grouped.factors[row - rows.begin] : 1;
  };
  for (const ColumnRuns::Run& run : blocks.runs) {
    context.kernels<CentreKernels>().addToGroups(run.tile(rows), grouped.groups, grouped.factors,
                                                 sums + run.firstSlot, slots);
  }
  const auto& algebra = context.kernels<AlgebraKernels>();
  for (const Block& block : blocks.dense) {
    for (size_t row = rows.begin; row < rows.end; ++row) {
      algebra.addScaled(factorOf(row), block.values.data() + row * block.size, block.size,
                        sumsOf(row) + block.firstSlot);
    }
  }
  for (const Block& block : blocks.sparse) {
    block.forCells(rows.begin, rows.end,
                   [&](size_t row, size_t slot, double x) { sumsOf(row)[slot] += factorOf(row) * x; });
  }
}

}  // namespace

GroupSums::GroupSums(const Context& context, const Matrix& matrix, size_t groups, size_t describeCost)
    : context_(context),
      matrix_(matrix),
      groups_(groups),
      segments_(matrix, matrix.cellsPerRow() + describeCost, width()),
      sums_(context, segments_.count(), width()) {}

void GroupSums::run(size_t tileRows, const Describe& describe) {
  const ColumnRuns blocks(matrix_);
  totals_ = sums_.sum([&](size_t segment, size_t lane, double* sums) {
    double* weights = sums + groups_ * matrix_.slots;
    segments_.forTiles(context_, segment, tileRows, [&](size_t begin, size_t end) {
      const GroupedRows grouped = describe({begin, end}, lane);
      addTile(context_, blocks, {begin, end}, grouped, matrix_.slots, sums);
      for (size_t i = 0; i < end - begin; ++i)
        weights[grouped.groups[i]] += grouped.weights != nullptr ? grouped.weights[i] : 1;
      weights[groups_] += grouped.cost;
    });
  });
}

GroupTotals sumByGroup(const Context& context, const Matrix& matrix, const Grouping& grouping) {
  GroupSums sums(context, matrix, grouping.count);
  sums.run(tileRowsFor(matrix), [&](Range rows, size_t) {
    return GroupedRows{&grouping.groups[rows.begin], from(grouping.weights, rows.begin),
                       from(grouping.factors, rows.begin)};
  });
  GroupTotals totals{{}, Buffer<double>(grouping.count * matrix.slots)};
  for (size_t group = 0; group < grouping.count; ++group) totals.weights.push_back(sums.weightOf(group));
  forGroupSlots(context, grouping.count, matrix.slots,
                [&](size_t group, size_t slot, size_t at) { totals.values[at] = sums.sumsOf(group)[slot]; });
  return totals;
}

GroupTotals meanByGroup(const Context& context, const Matrix& matrix, const Grouping& grouping) {
  GroupTotals means = sumByGroup(context, matrix, grouping);
  forGroupSlots(context, grouping.count, matrix.slots, [&](size_t group, size_t, size_t at) {
    if (means.weights[group] > 0) means.values[at] /= means.weights[group];
  });
  return means;
}

Buffer<double> varianceByGroup(const Context& context, const Matrix& matrix, const Grouping& grouping,
                               const GroupTotals& means) {
  // Each slot has two sums: of the squared distances of its stored cells, and of their weights.
  const size_t width = 2 * means.values.size();
  const Segments segments(matrix, matrix.cellsPerRow(), width);
  OrderedSums ordered(context, segments.count(), width);
  const std::span<const double> sums = ordered.sum([&](size_t segment, size_t, double* own) {
    segments.forTiles(context, segment, tileRowsFor(matrix), [&](size_t begin, size_t end) {
      for (const Block& block : matrix.blocks) {
        block.forCells(begin, end, [&](size_t row, size_t slot, double x) {
          const size_t at = static_cast<size_t>(grouping.groups[row]) * matrix.slots + slot;
          const double weight = grouping.weights.empty() ? 1 : grouping.weights[row];
          own[2 * at] += weight * (x - means.values[at]) * (x - means.values[at]);
          own[2 * at + 1] += weight;
        });
      }
    });
  });

  Buffer<double> variances(means.values.size());
  forGroupSlots(context, grouping.count, matrix.slots, [&](size_t group, size_t, size_t at) {
    // Both weights were added in row order, but in different segments, so they may differ by rounding.
    const double weight = means.weights[group], unstored = weight - sums[2 * at + 1];
    const double ofZeros = unstored > 1e-12 * weight ? unstored * means.values[at] * means.values[at] : 0;
    variances[at] = weight > 0 ? (sums[2 * at] + ofZeros) / weight : sums[2 * at];
  });
  return variances;
}

}  // namespace kindling
