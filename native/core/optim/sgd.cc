#include "core/optim/sgd.h"

#include "core/runtime/random.h"

namespace kindling {
namespace {

using Vector = std::vector<double>;

// A batch is this many runs of neighbouring rows, drawn at random: enough to mix a sorted table, while
// each run still reads whole cache lines.
constexpr size_t kRunsPerBatch = 32;

constexpr double kGrowth = 1.25;
constexpr double kShrinkage = 0.25;

std::vector<Range> cutIntoRuns(size_t rows, size_t runRows) {
  std::vector<Range> runs;
  for (size_t begin = 0; begin < rows; begin += runRows)
    runs.push_back({begin, std::min(rows, begin + runRows)});
  return runs;
}

// A step against `gradient`, which is overwritten, followed by the penalty's shrinking or the bounds'
// clipping.
void descend(const Problem& problem, double step, Vector& gradient, Vector& x) {
  const Restraints& restraints = problem.restraints;
  problem.metric.solve(gradient);
  for (size_t i = 0; i < x.size(); ++i) {
    const double moved = x[i] - step * gradient[i];
    const double shrinkage = restraints.l1.empty() ? 0 : step * restraints.l1[i] / problem.metric.diagonal[i];
    x[i] = std::abs(moved) <= shrinkage ? 0
                                        : restraints.withinBounds(i, moved - std::copysign(shrinkage, moved));
  }
}

// Twice what is left to gain, if the metric were the Hessian.
double promise(const Problem& problem, const Vector& x, const Vector& gradient) {
  Vector slope(x.size());
  for (size_t i = 0; i < x.size(); ++i) slope[i] = problem.restraints.pseudoGradient(i, x[i], gradient[i]);
  Vector step = slope;
  problem.metric.solve(step);
  double total = 0;
  for (size_t i = 0; i < x.size(); ++i) total += slope[i] * step[i];
  return total;
}

}  // namespace

History minimizeBySgd(const Context& context, const Problem& problem, const Batches& batches, Vector& x) {
  const size_t runRows = ceilDiv(batches.batchRows, kRunsPerBatch);
  std::vector<Range> runs = cutIntoRuns(batches.rows, runRows);
  const size_t batchCount = ceilDiv(runs.size(), ceilDiv(batches.batchRows, runRows));
  Random random(batches.seed);

  Vector gradient(x.size()), trial, trialGradient(x.size());
  double value = problem.smooth(x, gradient) + problem.restraints.penalty(x);
  History history{value * problem.reportedScale};
  // The metric overstates the curvature, and so understates what is left: ask for a tenth of the tolerance.
  const auto hasConverged = [&] {
    return !(promise(problem, x, gradient) > std::max(problem.tolerance / 10, 1e-15) * value + 1e-24);
  };

  double step = batches.firstStep;
  for (size_t epoch = 1; epoch <= batches.mostEpochs && !hasConverged(); ++epoch) {
    random.shuffle(std::span(runs));
    trial = x;
    for (size_t batch = 0; batch < batchCount; ++batch) {
      const size_t first = batch * runs.size() / batchCount;
      const auto rows = std::span(runs).subspan(first, (batch + 1) * runs.size() / batchCount - first);
      batches.estimateChange(rows, x, trial, trialGradient);
      for (size_t i = 0; i < x.size(); ++i) trialGradient[i] += gradient[i];
      descend(problem, step, trialGradient, trial);
    }

    const double trialValue = problem.smooth(trial, trialGradient) + problem.restraints.penalty(trial);
    const bool improved = trialValue < value;
    if (improved) {
      x.swap(trial);
      gradient.swap(trialGradient);
      value = trialValue;
    }
    step *= improved ? kGrowth : kShrinkage;
    history.push_back(value * problem.reportedScale);
    context.report(problem.progressOf(history));
  }
  return history;
}

}  // namespace kindling
