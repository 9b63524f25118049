#include "core/linear/fit.h"

#include <numeric>

#include "core/linear/curvature.h"
#include "core/linear/least_squares.h"
#include "core/linear/objective.h"
#include "core/linear/subspace.h"
#include "core/optim/lbfgs.h"
#include "core/optim/sgd.h"

namespace kindling {
namespace {

// The features and then the label, so that one pass describes both.
Matrix withLabel(const Examples& examples) {
  Matrix matrix = examples.features;
  Block& label = matrix.blocks.emplace_back();
  label.firstSlot = matrix.slots++;
  label.values = examples.labels;
  return matrix;
}

// Up to these sizes the Gram matrix costs a few passes, and saves dozens on correlated columns.
bool gramIsCheap(const Matrix& features) { return features.slots <= 512 && features.cellsPerRow() <= 256; }

// How sharply a row's loss bends at the start. L-BFGS corrects this as it goes.
double startingBend(const LinearOptions& options) {
  if (options.isRegression()) return 1;
  const double total = std::accumulate(options.classWeights.begin(), options.classWeights.end(), 0.0);
  double variance = 0;
  for (const double weight : options.classWeights) variance += weight / total * (1 - weight / total);
  const double bend = variance / static_cast<double>(options.classWeights.size());
  return options.fitIntercept ? std::max(bend, 1e-4) : 0.25;
}

class Fitter {
 public:
  Fitter(const Context& context, const Examples& examples, const LinearOptions& options,
         const Moments& moments, const Gram* gram, Trail* trail)
      : context_(context),
        examples_(examples),
        options_(options),
        moments_(moments),
        gram_(gram),
        trail_(trail),
        coordinates_(options, moments, examples.features.slots) {
    problem_.restraints = coordinates_.restraints(options);
    problem_.maxIterations = options.maxIterations;
    problem_.tolerance = options.tolerance;
    problem_.reportedScale = coordinates_.hasScale ? 1 / coordinates_.label.factor : 1;
    x_ = coordinates_.start(options, problem_.restraints);
  }

  LinearFit run() {
    History history = solve();
    LinearFit fit = coordinates_.toFit(options_, x_);
    fit.objectiveHistory = std::move(history);
    return fit;
  }

 private:
  History solve() {
    // The intercept alone fits a constant label.
    const size_t label = coordinates_.slots;
    if (options_.isRegression() && moments_.squares[label] == 0 &&
        (options_.fitIntercept || moments_.mean[label] == 0)) {
      return {0};
    }
    if (options_.solver == LinearSolver::kNormal && options_.l1 == 0) {
      x_ = solveNormalEquations(context_, examples_, options_, coordinates_, *gram_);
      return {0};
    }
    if (options_.solver == LinearSolver::kSgd) return solveBySgd();
    if (options_.loss == LinearLoss::kHinge) return solveHinge();

    problem_.metric = buildMetric(context_, coordinates_, gramForMetric(), startingBend(options_), {});
    if (options_.loss == LinearLoss::kSquared && gram_ != nullptr) {
      const Quadratic quadratic(context_, *gram_, coordinates_);
      problem_.smooth = [&](auto x, auto gradient) {
        return quadratic.evaluate(context_, coordinates_, x, gradient);
      };
      return minimizeByLbfgs(context_, problem_, x_);
    }
    History history;
    if (suitsSubspaces(examples_.features, options_, problem_) &&
        minimizeInSubspaces(context_, examples_, options_, coordinates_, problem_, x_, history)) {
      return history;
    }
    LinearObjective objective(context_, examples_, options_, coordinates_);
    const std::vector<double> start = history.empty() && knowsLogisticStart() ? x_ : std::vector<double>();
    const SmoothFunction pass = [&](auto x, auto gradient) {
      return std::ranges::equal(x, start) ? logisticStart(gradient) : objective.evaluate(x, gradient);
    };
    problem_.smooth = [&](auto x, auto gradient) {
      return trail_ != nullptr ? trail_->evaluate(pass, x, gradient) : pass(x, gradient);
    };
    return minimizeByLbfgs(context_, problem_, x_, std::move(history));
  }

  bool knowsLogisticStart() const {
    const auto isPresent = [&](double weight) { return weight > 1e-6 * coordinates_.totalWeight; };
    return options_.loss == LinearLoss::kLogistic && gram_ != nullptr && coordinates_.centred &&
           !problem_.restraints.any() && std::ranges::all_of(options_.classWeights, isPresent);
  }

  // With the intercept alone, every row's probability is the share of positives. The loss is then their
  // entropy, and the gradient the covariances with the label, which the Gram matrix holds. That saves a pass.
  double logisticStart(std::span<double> gradient) const {
    const Coordinates& c = coordinates_;
    for (size_t j = 0; j < c.varying(); ++j)
      gradient[j] = -gram_->at(c.slotOf[j], c.slots) / (c.totalWeight * c.deviation[j]);
    gradient.back() = 0;
    double entropy = 0;
    for (const double weight : options_.classWeights)
      entropy -= weight / c.totalWeight * std::log(weight / c.totalWeight);
    return entropy;
  }

  // L-BFGS stalls on a kink, so the hinge is rounded, and ever less so as the minimum comes near. The
  // rounded loss is never below the true one, nor above it by more than a quarter of the width.
  History solveHinge() {
    constexpr double kNarrowest = 1e-10;
    LinearOptions rounded = options_;
    LinearObjective objective(context_, examples_, rounded, coordinates_);
    problem_.smooth = [&](auto x, auto gradient) { return objective.evaluate(x, gradient); };
    problem_.metric = buildMetric(context_, coordinates_, gramForMetric(), startingBend(options_), {});
    History history;
    for (rounded.epsilon = 1; history.size() <= options_.maxIterations; rounded.epsilon /= 10) {
      const bool isLast = rounded.epsilon < 2 * std::max(options_.tolerance, kNarrowest);
      // A wide hinge is only worth solving roughly, and leaves most iterations to the narrower ones.
      const size_t left = options_.maxIterations + 1 - history.size();
      problem_.pauseAfter = isLast ? left : std::max<size_t>(left / 3, 10);
      problem_.tolerance = isLast ? options_.tolerance : std::max(options_.tolerance, rounded.epsilon / 100);
      history = minimizeByLbfgs(context_, problem_, x_, std::move(history));
      if (isLast) break;
    }
    return history;
  }

  History solveBySgd() {
    const Matrix& features = examples_.features;
    // 64 steps an epoch, and more once a batch is large enough to keep many threads busy. Each step also
    // touches every slot, which a batch of sparse rows has to outweigh.
    const size_t chosen =
        std::max(std::clamp<size_t>(features.rows / 64, 8, 16384), features.slots / features.cellsPerRow());
    const size_t batchRows = std::min(features.rows, options_.batchSize > 0 ? options_.batchSize : chosen);

    // A batch that holds a rare, large cell bends far more in that slot than the whole table does.
    std::vector<double> extra(coordinates_.varying());
    for (size_t j = 0; j < extra.size(); ++j) {
      const double reach = moments_.reach[coordinates_.slotOf[j]] / coordinates_.deviation[j];
      extra[j] = reach * reach / static_cast<double>(batchRows);
    }
    const double sharpestBend = options_.isRegression()                 ? 1
                                : options_.loss == LinearLoss::kSoftmax ? 0.5
                                                                        : 0.25;
    problem_.metric = buildMetric(context_, coordinates_, gramForMetric(), sharpestBend, extra);

    LinearObjective objective(context_, examples_, options_, coordinates_);
    // Each epoch is anchored by the gradient of all rows. For squared loss the Gram matrix gives it without a
    // pass, until the fit is so close that its loss would drown in the rounding of the label's squares.
    constexpr double kLeastShareOfSquares = 1e-4;
    std::optional<Quadratic> quadratic;
    if (options_.loss == LinearLoss::kSquared && gram_ != nullptr)
      quadratic.emplace(context_, *gram_, coordinates_);
    problem_.smooth = [&](auto x, auto gradient) {
      const double value = quadratic ? quadratic->evaluate(context_, coordinates_, x, gradient) : 0;
      return quadratic && value > kLeastShareOfSquares * quadratic->c ? value
                                                                      : objective.evaluate(x, gradient);
    };
    // Under a diagonal metric, correlated slots all push the same way at once.
    const double crowding =
        problem_.metric.solveWhole ? 1 : std::sqrt(static_cast<double>(features.cellsPerRow()));
    // Such a metric, or one that an outlier rules, makes the last stretch slow and hides how far the optimum
    // still is. L-BFGS then takes over.
    constexpr size_t kEpochsBeforeHandover = 20;
    const bool handsOver =
        !problem_.metric.solveWhole || std::ranges::any_of(extra, [](double added) { return added > 1; });
    const size_t epochs =
        handsOver ? std::min(kEpochsBeforeHandover, options_.maxIterations) : options_.maxIterations;
    const Batches batches{features.rows, batchRows,
                          options_.seed, options_.stepSize / (2 * crowding),
                          epochs,        [&](auto... arguments) { objective.estimateChange(arguments...); }};
    History history = minimizeBySgd(context_, problem_, batches, x_);
    if (!handsOver || history.size() > options_.maxIterations) return history;
    problem_.metric = buildMetric(context_, coordinates_, gramForMetric(), startingBend(options_), {});
    return minimizeByLbfgs(context_, problem_, x_, std::move(history));
  }

  const Gram* gramForMetric() const { return problem_.restraints.any() ? nullptr : gram_; }

  const Context& context_;
  const Examples& examples_;
  const LinearOptions& options_;
  const Moments& moments_;
  const Gram* gram_;
  Trail* trail_;
  const Coordinates coordinates_;
  Problem problem_;
  std::vector<double> x_;
};

}  // namespace

std::optional<LinearFit> fitLinear(const Context& context, const Examples& examples,
                                   const LinearOptions& options, Trail* trail) {
  const bool bySgd = options.solver == LinearSolver::kSgd;
  const bool gramHelps =
      (options.l1 == 0 && options.lower.empty()) || (options.loss == LinearLoss::kSquared && !bySgd);
  const bool takesGram =
      options.solver == LinearSolver::kNormal || (gramHelps && gramIsCheap(examples.features));
  std::optional<Matrix> labelled;
  if (options.isRegression() || (takesGram && options.loss == LinearLoss::kLogistic))
    labelled = withLabel(examples);
  const Matrix& described = labelled ? *labelled : examples.features;
  std::optional<Gram> gram;
  if (takesGram) gram = computeGram(context, described, examples.weights);
  const Moments moments =
      gram && !bySgd ? gram->moments : computeMoments(context, described, examples.weights);
  if (!std::ranges::all_of(moments.squares, [](double squares) { return std::isfinite(squares); }))
    return std::nullopt;
  return Fitter(context, examples, options, moments, gram ? &*gram : nullptr, trail).run();
}

std::optional<std::vector<double>> coefficientSpreads(const Context& context, const Examples& examples,
                                                      const LinearOptions& options) {
  const Gram gram = computeGram(context, withLabel(examples), examples.weights);
  return inverseDiagonal(context, Coordinates(options, gram.moments, examples.features.slots), gram);
}

}  // namespace kindling
