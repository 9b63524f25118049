#include "core/linear/objective.h"

#include <cmath>

namespace kindling {
namespace {

// The centres that Products subtracts from full blocks. The other means go in `unsubtracted`.
std::vector<double> splitMeans(const Matrix& matrix, const Coordinates& coordinates,
                               std::vector<double>& unsubtracted) {
  std::vector<double> centres(matrix.slots);
  unsubtracted.assign(coordinates.varying(), 0);
  auto block = matrix.blocks.begin();
  for (size_t j = 0; coordinates.centred && j < coordinates.varying(); ++j) {
    const size_t slot = coordinates.slotOf[j];
    while (slot >= block->firstSlot + block->size) ++block;
    (block->isFull() ? centres[slot] : unsubtracted[j]) = coordinates.mean[j];
  }
  return centres;
}

}  // namespace

LinearObjective::LinearObjective(const Context& context, const Examples& examples,
                                 const LinearOptions& options, const Coordinates& coordinates)
    : context_(context),
      examples_(examples),
      options_(options),
      coordinates_(coordinates),
      products_(context, examples.features, splitMeans(examples.features, coordinates, unsubtracted_)),
      tileRows_(tileRowsFor(examples.features)),
      segments_(examples.features, examples.features.cellsPerRow() * coordinates.outputs, width()),
      sums_(context, segments_.count(), width()),
      margins_(context.threads()) {}

double LinearObjective::evaluate(std::span<const double> x, std::span<double> gradient) {
  place(x, here_);
  const std::span<const double> total = sums_.sumToAndFro([&](size_t segment, size_t lane, double* sums) {
    segments_.forTiles(context_, segment, tileRows_,
                       [&](size_t begin, size_t end) { addTile(here_, {begin, end}, lane, sums); });
  });
  return finish(total, coordinates_.totalWeight, x, gradient);
}

void LinearObjective::estimateChange(std::span<const Range> rows, std::span<const double> from,
                                     std::span<const double> x, std::span<double> change) {
  size_t count = 0;
  for (const Range& run : rows) count += run.size();
  const size_t rowCost = 2 * examples_.features.cellsPerRow() * coordinates_.outputs;
  const size_t parts = std::min(rows.size(), Segments(count, rowCost, 2 * width()).count());
  OrderedSums ordered(context_, parts, 2 * width());
  place(x, here_);
  place(from, from_);
  const std::span<const double> total = ordered.sum([&](size_t part, size_t lane, double* sums) {
    for (size_t run = part; run < rows.size(); run += parts) {
      for (size_t begin = rows[run].begin; begin < rows[run].end; begin += tileRows_) {
        context_.checkStop();
        const Range tile{begin, std::min(rows[run].end, begin + tileRows_)};
        addTile(here_, tile, lane, sums);
        addTile(from_, tile, lane, sums + width());
      }
    }
  });
  const double share = static_cast<double>(count) / static_cast<double>(examples_.features.rows);
  std::vector<double> before(change.size());
  finish(total.first(width()), share * coordinates_.totalWeight, x, change);
  finish(total.last(width()), share * coordinates_.totalWeight, from, before);
  for (size_t i = 0; i < change.size(); ++i) change[i] -= before[i];
}

void LinearObjective::place(std::span<const double> x, Model& model) const {
  const Coordinates& c = coordinates_;
  model.coefficients.resize(c.outputs * c.slots);
  model.offsets.resize(c.outputs);
  for (size_t k = 0; k < c.outputs; ++k) {
    double offset = x[k * c.stride() + c.varying()];
    for (size_t j = 0; j < c.varying(); ++j) {
      const double coefficient = x[k * c.stride() + j] / c.deviation[j];
      model.coefficients[k * c.slots + c.slotOf[j]] = coefficient;
      offset -= coefficient * unsubtracted_[j];
    }
    model.offsets[k] = offset;
  }
  if (c.hasScale) model.sigma = std::exp(x.back());
}

void LinearObjective::addTile(const Model& model, Range rows, size_t lane, double* sums) {
  const size_t outputs = coordinates_.outputs, slots = coordinates_.slots;
  // Classes lie a cache line more than a tile apart, to spread them over the sets of L1.
  const size_t stride = tileRows_ + 8;
  Buffer<double>& margins = margins_[lane];
  if (margins.empty()) margins = Buffer<double>(outputs * stride);
  for (size_t k = 0; k < outputs; ++k) {
    std::fill_n(&margins[k * stride], rows.size(), model.offsets[k]);
    products_.multiply(rows.begin, rows.end, model.coefficients.data() + k * slots, &margins[k * stride]);
  }

  const auto& kernels = context_.kernels<LossKernels>();
  const double* weights = examples_.weights.empty() ? nullptr : &examples_.weights[rows.begin];
  const LossTile tile{margins.data(), &examples_.labels[rows.begin], weights, rows.size()};
  double& loss = sums[width() - 2];
  switch (options_.loss) {
    case LinearLoss::kSquared:
      loss += kernels.squared(tile, coordinates_.label);
      break;
    case LinearLoss::kHuber: {
      const HuberSums huber = kernels.huber(tile, coordinates_.label, model.sigma, options_.epsilon);
      loss += huber.loss;
      sums[width() - 1] += huber.scaleSlope;
      break;
    }
    case LinearLoss::kLogistic:
      loss += kernels.logistic(tile);
      break;
    case LinearLoss::kHinge:
      loss += kernels.hinge(tile, options_.epsilon);
      break;
    case LinearLoss::kSoftmax:
      loss += kernels.softmax(tile, outputs, stride);
      break;
  }

  for (size_t k = 0; k < outputs; ++k) {
    const double* slopes = &margins[k * stride];
    double* own = sums + k * (slots + 1);
    products_.project(rows.begin, rows.end, slopes, own);
    own[slots] += context_.kernels<AlgebraKernels>().spread(slopes, rows.size(), 0, nullptr).sum;
  }
}

double LinearObjective::finish(std::span<const double> sums, double weight, std::span<const double> x,
                               std::span<double> gradient) const {
  const Coordinates& c = coordinates_;
  for (size_t k = 0; k < c.outputs; ++k) {
    const double* own = &sums[k * (c.slots + 1)];
    for (size_t j = 0; j < c.varying(); ++j) {
      gradient[k * c.stride() + j] =
          (own[c.slotOf[j]] - unsubtracted_[j] * own[c.slots]) / (c.deviation[j] * weight);
    }
    gradient[k * c.stride() + c.varying()] = c.hasIntercept ? own[c.slots] / weight : 0;
  }
  if (c.hasScale) gradient.back() = std::exp(x.back()) * sums[width() - 1] / weight;
  return sums[width() - 2] / weight + c.addL2(x, gradient);
}

}  // namespace kindling
