#include "core/linear/wide_objective.h"

#include <cmath>

namespace kindling {
namespace {

constexpr size_t kGroupColumns = AlgebraKernels::kPairedColumns;
// Two groups of columns, the slopes and the margins then take 2.5 MB, which a core finds in L2 or L3.
constexpr size_t kMostRows = size_t{1} << 15;
// Narrower tables have tiles that stay in cache.
constexpr size_t kLeastColumns = 512;
// Each part of the columns sums margins of its own. This many threads use up the memory's bandwidth.
constexpr size_t kParts = 16;
// The known margins take at most a sixteenth of the table's memory.
constexpr size_t kColumnsPerDirection = 16;
// The share of a vector that rounding can leave outside the known directions.
constexpr double kRounding = 1e-13;

}  // namespace

bool WideObjective::suits(const Matrix& features, const LinearOptions& options, const Problem& problem) {
  return (options.loss == LinearLoss::kLogistic || options.loss == LinearLoss::kSquared) &&
         !problem.restraints.any() && !problem.metric.solveWhole && features.rows <= kMostRows &&
         features.slots > kLeastColumns &&
         std::ranges::all_of(features.blocks, [](const Block& one) { return one.isFull() && one.size == 1; });
}

WideObjective::WideObjective(const Context& context, const Examples& examples, const LinearOptions& options,
                             const Coordinates& coordinates, std::span<const double> metric,
                             LinearObjective& plain)
    : context_(context),
      algebra_(context.kernels<AlgebraKernels>()),
      examples_(examples),
      options_(options),
      coordinates_(coordinates),
      metric_(metric),
      plain_(plain),
      rows_(examples.features.rows),
      slopes_(rows_),
      margins_(kParts, rows_) {
  for (size_t j = 0; j < coordinates.varying(); ++j) {
    const double* values = examples.features.blocks[coordinates.slotOf[j]].values.data();
    columns_.push_back({values, coordinates.centred ? coordinates.mean[j] : 0, j});
  }
  // A fit starts from the intercept alone.
  known_.push_back({std::vector<double>(coordinates.size()), Buffer<double>(rows_, 1.0)});
  known_[0].unit.back() = 1;
}

double WideObjective::evaluate(std::span<const double> x, std::span<double> gradient) {
  std::vector<double> rest(x.begin(), x.end());
  std::vector<double> parts(known_.size());
  takeKnownParts(rest, parts);
  if (!(normOf(rest) <= kRounding * normOf(x))) known_.clear();
  if (known_.empty()) return plain_.evaluate(x, gradient);

  const LossSums sums = findSlopes(parts);
  std::ranges::fill(gradient, 0);
  const double penalty = coordinates_.addL2(x, gradient);
  if (coordinates_.hasIntercept) gradient.back() = sums.slope / coordinates_.totalWeight;
  const std::span<const double> margins = readColumns(gradient);
  if (known_.size() * kColumnsPerDirection < examples_.features.slots) learn(gradient, margins);
  return sums.loss / coordinates_.totalWeight + penalty;
}

double WideObjective::normOf(std::span<const double> v) const {
  return std::sqrt(algebra_.dot(v.data(), v.data(), v.size()));
}

// Moves what lies along each known direction from `v` to `parts`.
void WideObjective::takeKnownParts(std::span<double> v, std::span<double> parts) const {
  for (size_t k = 0; k < known_.size(); ++k) {
    const double part = algebra_.dot(known_[k].unit.data(), v.data(), v.size());
    algebra_.addScaled(-part, known_[k].unit.data(), v.size(), v.data());
    parts[k] += part;
  }
}

void WideObjective::addMargins(std::span<const double> parts, Range rows, double* out) const {
  for (size_t k = 0; k < parts.size(); ++k)
    algebra_.addScaled(parts[k], &known_[k].margins[rows.begin], rows.size(), out + rows.begin);
}

WideObjective::LossSums WideObjective::findSlopes(std::span<const double> parts) {
  const auto& kernels = context_.kernels<LossKernels>();
  std::vector<LossSums> tiles(ceilDiv(rows_, kMostTileRows));
  context_.forRanges(rows_, kMostTileRows, [&](size_t begin, size_t end) {
    std::fill_n(&slopes_[begin], end - begin, 0.0);
    addMargins(parts, {begin, end}, slopes_.data());
    const double* weights = examples_.weights.empty() ? nullptr : &examples_.weights[begin];
    const LossTile tile{&slopes_[begin], &examples_.labels[begin], weights, end - begin};
    const double loss = options_.loss == LinearLoss::kLogistic ? kernels.logistic(tile)
                                                               : kernels.squared(tile, coordinates_.label);
    tiles[begin / kMostTileRows] = {loss, algebra_.spread(tile.margins, tile.rows, 0, nullptr).sum};
  });
  LossSums total;
  for (const LossSums& tile : tiles) total = {total.loss + tile.loss, total.slope + tile.slope};
  return total;
}

// Adds the loss's part to the gradient. Gives the margins of the gradient over the metric, but for its
// intercept.
std::span<double> WideObjective::readColumns(std::span<double> gradient) {
  const size_t count = columns_.size();
  const size_t step = ceilDiv(count, kParts * kGroupColumns) * kGroupColumns;
  std::vector<double> values(count);
  backwards_ = !backwards_;
  context_.forEach(kParts, [&](size_t task, size_t) {
    const size_t part = backwards_ ? kParts - 1 - task : task;
    double* margins = margins_.start(part);
    const size_t begin = std::min(count, part * step), end = std::min(count, begin + step);
    const CentredColumn* columns = columns_.data();
    const auto groupAt = [&](size_t first) { return std::min(kGroupColumns, end - first); };
    algebra_.projectColumns(columns + begin, groupAt(begin), 0, rows_, slopes_.data(), values.data());
    for (size_t first = begin; first < end; first += kGroupColumns) {
      context_.checkStop();
      const size_t next = first + groupAt(first);
      for (size_t j = first; j < next; ++j) {
        gradient[j] += values[j] / (coordinates_.deviation[j] * coordinates_.totalWeight);
        values[j] = gradient[j] / metric_[j] / coordinates_.deviation[j];
      }
      if (groupAt(next) == kGroupColumns) {
        algebra_.multiplyAndProject(columns + first, columns + next, rows_, slopes_.data(), values.data(),
                                    margins);
        continue;
      }
      algebra_.multiplyColumns(columns + first, next - first, 0, rows_, values.data(), margins);
      algebra_.projectColumns(columns + next, groupAt(next), 0, rows_, slopes_.data(), values.data());
    }
  });
  return margins_.total(context_);
}

void WideObjective::learn(std::span<const double> gradient, std::span<const double> margins) {
  // The intercept's direction is known from the start.
  Direction next{std::vector<double>(gradient.size()), Buffer<double>(margins)};
  for (size_t j = 0; j < columns_.size(); ++j) next.unit[j] = gradient[j] / metric_[j];
  const double whole = normOf(next.unit);
  // Twice, since the rounding of the first time can be as large as what it leaves.
  std::vector<double> parts(known_.size());
  takeKnownParts(next.unit, parts);
  takeKnownParts(next.unit, parts);
  const double norm = normOf(next.unit);
  if (!(norm > kRounding * whole)) return;

  for (double& part : parts) part = -part;
  for (double& component : next.unit) component /= norm;
  context_.forRanges(rows_, kMostTileRows, [&](size_t begin, size_t end) {
    addMargins(parts, {begin, end}, next.margins.data());
    for (size_t row = begin; row < end; ++row) next.margins[row] /= norm;
  });
  known_.push_back(std::move(next));
}

}  // namespace kindling
