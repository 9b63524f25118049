#include "core/linear/column_pass.h"

namespace kindling {
namespace {

constexpr size_t kGroupColumns = AlgebraKernels::kPairedColumns;
// Two groups of columns, the slopes and the margins then take 3.5 MB, which a core finds in L2 or L3.
constexpr size_t kMostRows = size_t{1} << 15;
// Narrower tables have tiles that stay in cache.
constexpr size_t kLeastColumns = 512;
// Each part of the columns sums margins of its own. This many threads use up the memory's bandwidth.
constexpr size_t kParts = 16;

}  // namespace

bool ColumnPass::suits(const Matrix& features) {
  return features.rows <= kMostRows && features.slots > kLeastColumns && features.isColumns();
}

ColumnPass::ColumnPass(const Context& context, const Matrix& features, const Coordinates& coordinates,
                       std::span<const double> metric)
    : context_(context),
      algebra_(context.kernels<AlgebraKernels>()),
      coordinates_(coordinates),
      metric_(metric),
      rows_(features.rows),
      columns_(coordinates.varying()),
      values_(coordinates.varying()),
      margins_(context, kParts, rows_) {
  for (size_t j = 0; j < columns_.size(); ++j) {
    const double* values = features.blocks[coordinates.slotOf[j]].values.data();
    columns_[j] = {values, coordinates.centred ? coordinates.mean[j] : 0, j};
  }
}

std::span<const double> ColumnPass::read(std::span<const double> slopes, std::span<double> gradient) {
  const size_t count = columns_.size();
  const size_t step = ceilDiv(count, kParts * kGroupColumns) * kGroupColumns;
  std::ranges::fill(values_, 0);
  backwards_ = !backwards_;
  return margins_.sum([&](size_t turn, size_t, double* margins) {
    const size_t begin = std::min(count, (backwards_ ? kParts - 1 - turn : turn) * step);
    readColumns({begin, std::min(count, begin + step)}, slopes.data(), gradient.data(), margins);
  });
}

void ColumnPass::readColumns(Range range, const double* slopes, double* gradient, double* margins) {
  const CentredColumn* columns = columns_.data();
  double* values = values_.data();
  const auto groupAt = [&](size_t first) { return std::min(kGroupColumns, range.end - first); };
  algebra_.projectColumns(columns + range.begin, groupAt(range.begin), 0, rows_, slopes, values);
  for (size_t first = range.begin; first < range.end; first += kGroupColumns) {
    context_.checkStop();
    const size_t next = first + groupAt(first);
    for (size_t j = first; j < next; ++j) {
      gradient[j] += values[j] / (coordinates_.deviation[j] * coordinates_.totalWeight);
      values[j] = gradient[j] / metric_[j] / coordinates_.deviation[j];
    }
    if (groupAt(next) == kGroupColumns) {
      algebra_.multiplyAndProject(columns + first, columns + next, rows_, slopes, values, margins);
      continue;
    }
    algebra_.multiplyColumns(columns + first, next - first, 0, rows_, values, margins);
    algebra_.projectColumns(columns + next, groupAt(next), 0, rows_, slopes, values);
  }
}

}  // namespace kindling
