#include "core/linear/mllib.h"

#include <cmath>
#include <optional>

#include "core/matrix/moments.h"
#include "core/matrix/products.h"
#include "core/matrix/segments.h"
#include "core/optim/lbfgs.h"
#include "core/runtime/random.h"
#include "kernels/loss.h"

namespace kindling {
namespace {

// The rows whose draw falls below `fraction`.
struct Sample {
  Random random;
  double fraction;
};

// The mean loss and its gradient, in the features' own units.
class MeanLoss {
 public:
  MeanLoss(const Context& context, const Examples& examples, const MllibOptions& options)
      : context_(context),
        examples_(examples),
        options_(options),
        products_(context, examples.features),
        stride_(examples.features.slots + 1),
        size_(options.outputs() * stride_),
        tileRows_(tileRowsFor(examples.features)),
        segments_(examples.features, examples.features.cellsPerRow() * options.outputs(), size_),
        sums_(context, segments_.count(), size_ + kTotals) {}

  // Nothing if the sample has no rows.
  std::optional<double> evaluate(std::span<const double> weights, std::span<double> gradient,
                                 const std::optional<Sample>& sample = std::nullopt) {
    const std::span<const double> total = sums_.sum([&](size_t segment, size_t, double* sums) {
      std::vector<double> margins((options_.outputs() + 1) * tileRows_);
      segments_.forTiles(context_, segment, tileRows_, [&](size_t begin, size_t end) {
        addTile({begin, end}, weights, sample, margins, sums);
      });
    });
    const double rows = total[size_ + kRows];
    if (rows == 0) return std::nullopt;
    for (size_t i = 0; i < size_; ++i) gradient[i] = total[i] / rows;
    return total[size_ + kLoss] / rows;
  }

 private:
  // What follows the gradient among the sums.
  static constexpr size_t kLoss = 0;
  static constexpr size_t kRows = 1;
  static constexpr size_t kTotals = 2;

  void addTile(Range rows, std::span<const double> weights, const std::optional<Sample>& sample,
               std::vector<double>& margins, double* sums) const {
    double chosen[kMostTileRows];
    size_t count = 0;
    for (size_t i = 0; sample && i < rows.size(); ++i) {
      const bool drawn = sample->random.uniformAt(rows.begin + i) < sample->fraction;
      chosen[i] = static_cast<double>(drawn);
      count += static_cast<size_t>(drawn);
    }
    sums[size_ + kRows] += static_cast<double>(sample ? count : rows.size());

    // The first class's zeros come first.
    const auto marginsOf = [&](size_t output) { return &margins[(output + 1) * tileRows_]; };
    std::fill_n(margins.data(), rows.size(), 0.0);
    for (size_t k = 0; k < options_.outputs(); ++k) {
      std::fill_n(marginsOf(k), rows.size(), weights[(k + 1) * stride_ - 1]);
      products_.multiply(rows.begin, rows.end, &weights[k * stride_], marginsOf(k));
    }

    const auto& kernels = context_.kernels<LossKernels>();
    const bool isSoftmax = options_.classes > 2;
    const LossTile tile{isSoftmax ? margins.data() : marginsOf(0), &examples_.labels[rows.begin],
                        sample ? chosen : nullptr, rows.size()};
    sums[size_ + kLoss] += isSoftmax               ? kernels.softmax(tile, options_.classes, tileRows_)
                           : options_.classes == 2 ? kernels.logistic(tile)
                                                   : kernels.squared(tile, {});

    for (size_t k = 0; k < options_.outputs(); ++k) {
      products_.project(rows.begin, rows.end, marginsOf(k), sums + k * stride_);
      if (!options_.fitIntercept) continue;
      sums[(k + 1) * stride_ - 1] +=
          context_.kernels<AlgebraKernels>().spread(marginsOf(k), rows.size(), 0, nullptr).sum;
    }
  }

  const Context& context_;
  const Examples& examples_;
  const MllibOptions& options_;
  const Products products_;
  const size_t stride_;
  const size_t size_;
  const size_t tileRows_;
  const Segments segments_;
  OrderedSums sums_;
};

// Takes one step, and returns its length as a share of that of the weights, or of 1 if that is more.
double takeStep(const MllibOptions& options, double step, std::span<const double> gradient,
                std::span<double> weights) {
  double moved = 0;
  double length = 0;
  for (size_t i = 0; i < weights.size(); ++i) {
    const double stepped = weights[i] * (1 - step * options.l2) - step * gradient[i];
    const double shrunk = std::copysign(std::max(std::abs(stepped) - step * options.l1, 0.0), stepped);
    moved += (shrunk - weights[i]) * (shrunk - weights[i]);
    length += shrunk * shrunk;
    weights[i] = shrunk == 0 ? 0 : shrunk;
  }
  return std::sqrt(moved) / std::max(std::sqrt(length), 1.0);
}

}  // namespace

MllibFit descendAsMllib(const Context& context, const Examples& examples, const MllibOptions& options,
                        std::vector<double> start) {
  MeanLoss loss(context, examples, options);
  std::vector<double> gradient(start.size());
  const auto lossAt = [&](std::span<const double> weights) {
    return loss.evaluate(weights, gradient).value_or(0);
  };
  const double referenceLoss = std::max(lossAt(start), lossAt(std::vector<double>(start.size())));

  std::vector<double> weights = std::move(start);
  const Random random(options.seed);
  bool hasStepped = false;
  for (size_t iteration = 1; iteration <= options.maxIterations; ++iteration) {
    const Sample sample{random.fork(iteration), options.batchFraction};
    const std::optional<double> value =
        loss.evaluate(weights, gradient, options.batchFraction < 1 ? std::optional(sample) : std::nullopt);
    if (!value) continue;
    const auto done = static_cast<double>(iteration);
    const double change = takeStep(options, options.stepSize / std::sqrt(done), gradient, weights);
    // Spark compares the weights after two steps, so the first is never the last.
    if (std::isnan(change) || (hasStepped && change < options.tolerance)) break;
    hasStepped = true;
    context.report({done / static_cast<double>(options.maxIterations), iteration, *value});
  }
  const double finalLoss = lossAt(weights);
  return {std::move(weights), referenceLoss, finalLoss};
}

std::vector<double> minimizeAsMllib(const Context& context, const Examples& examples,
                                    const MllibOptions& options) {
  const size_t slots = examples.features.slots;
  const size_t size = options.outputs() * (slots + 1);
  const Moments moments = computeMoments(context, examples.features, {});
  // A weight is its coordinate times its scale. A slot that does not vary keeps a weight of 0.
  std::vector<double> scales(size, 1);
  Problem problem;
  problem.metric.diagonal.assign(size, 1);
  for (size_t i = 0; i < size; ++i) {
    const size_t slot = i % (slots + 1);
    if (slot == slots) continue;
    const double deviation = std::sqrt(moments.sampleVariance(slot));
    if (!std::isfinite(deviation)) return {};
    scales[i] = deviation > 0 ? 1 / deviation : 0;
    problem.metric.diagonal[i] += std::pow(moments.mean[slot] * scales[i], 2);
  }

  MeanLoss loss(context, examples, options);
  std::vector<double> weights(size);
  const auto setWeights = [&](std::span<const double> x) {
    for (size_t i = 0; i < size; ++i) weights[i] = x[i] * scales[i];
  };
  problem.smooth = [&](std::span<const double> x, std::span<double> gradient) {
    setWeights(x);
    double value = loss.evaluate(weights, gradient).value_or(0);
    for (size_t i = 0; i < size; ++i) {
      gradient[i] = gradient[i] * scales[i] + options.l2 * x[i];
      value += options.l2 * x[i] * x[i] / 2;
    }
    return value;
  };
  if (options.l1 > 0) problem.restraints.l1.assign(size, options.l1);
  problem.maxIterations = options.maxIterations;
  problem.tolerance = options.tolerance;

  std::vector<double> x(size);
  minimizeByLbfgs(context, problem, x);
  setWeights(x);
  return weights;
}

}  // namespace kindling
