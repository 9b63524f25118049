#include "core/optim/lbfgs.h"

#include <deque>
#include <utility>

#include "kernels/algebra.h"

namespace kindling {
namespace {

constexpr size_t kRememberedSteps = 10;
constexpr size_t kMostTrials = 30;
// The Wolfe conditions: the share of the promised decrease that a step must give, and of the slope
// that may be left after it.
constexpr double kEnoughDecrease = 1e-4;
constexpr double kEnoughFlattening = 0.9;

using Vector = std::vector<double>;

struct Point {
  Vector x;
  Vector gradient;  // of the smooth part
  double value = 0;
};

struct Step {
  Vector move;
  Vector change;  // in the gradient
  double curvature = 0;
};

class Lbfgs {
 public:
  Lbfgs(const Context& context, const Problem& problem, Vector start)
      : context_(context),
        algebra_(context.kernels<AlgebraKernels>()),
        problem_(problem),
        restraints_(problem.restraints),
        size_(start.size()),
        here_{std::move(start), Vector(size_)},
        next_(here_),
        slope_(size_),
        direction_(size_) {}

  History run(History history) {
    evaluate(here_);
    updateSlope();
    if (history.empty()) history.push_back(here_.value * problem_.reportedScale);
    const size_t first = history.size() - 1;
    while (history.size() <= problem_.maxIterations && history.size() - first <= problem_.pauseAfter &&
           !hasConverged(std::span(history).subspan(first)) && advance()) {
      history.push_back(here_.value * problem_.reportedScale);
      context_.report(problem_.progressOf(history));
    }
    return history;
  }

  Vector takeMinimum() { return std::move(here_.x); }

 private:
  double dot(const Vector& a, const Vector& b) const { return algebra_.dot(a.data(), b.data(), size_); }

  void evaluate(Point& point) const {
    context_.checkStop();
    point.value = problem_.smooth(point.x, point.gradient) + restraints_.penalty(point.x);
  }

  void updateSlope() {
    for (size_t i = 0; i < size_; ++i)
      slope_[i] = restraints_.pseudoGradient(i, here_.x[i], here_.gradient[i]);
  }

  bool hasConverged(std::span<const double> history) const {
    return problem_.hasConverged(std::sqrt(dot(slope_, slope_)), here_.value, history);
  }

  // False if no step lowers the objective, even one that forgets the past.
  bool advance() {
    while (true) {
      findDirection();
      if (searchLine()) break;
      if (steps_.empty()) return false;
      steps_.clear();
    }
    std::swap(here_, next_);
    updateSlope();
    remember();
    return true;
  }

  void findDirection() {
    for (size_t i = 0; i < size_; ++i) direction_[i] = -slope_[i];
    Vector shares(steps_.size());
    for (size_t k = steps_.size(); k-- > 0;) {
      context_.checkStop();
      shares[k] = dot(steps_[k].move, direction_) / steps_[k].curvature;
      algebra_.addScaled(-shares[k], steps_[k].change.data(), size_, direction_.data());
    }
    problem_.metric.solve(direction_);
    for (double& component : direction_) component *= steps_.empty() ? 1 : metricScale_;
    for (size_t k = 0; k < steps_.size(); ++k) {
      context_.checkStop();
      const double share = shares[k] - dot(steps_[k].change, direction_) / steps_[k].curvature;
      algebra_.addScaled(share, steps_[k].move.data(), size_, direction_.data());
    }
    // What sits on a kink or a bound may leave it only downhill.
    for (size_t i = 0; restraints_.any() && i < size_; ++i) {
      if (isAtEdge(i) && direction_[i] * slope_[i] >= 0) direction_[i] = 0;
    }
  }

  bool isAtEdge(size_t i) const {
    if (!restraints_.l1.empty()) return here_.x[i] == 0 && restraints_.l1[i] > 0;
    return here_.x[i] <= restraints_.lower[i] || here_.x[i] >= restraints_.upper[i];
  }

  // Evaluates `length` times the direction, stopping each coordinate at zero or at its bound.
  // Returns the change in the objective that the slope promises.
  double tryStep(double length) {
    double promised = 0;
    for (size_t i = 0; i < size_; ++i) {
      const double moved = here_.x[i] + length * direction_[i];
      const bool crossesKink = !restraints_.l1.empty() && restraints_.l1[i] > 0 && moved * here_.x[i] < 0;
      next_.x[i] = crossesKink ? 0 : restraints_.withinBounds(i, moved);
      promised += slope_[i] * (next_.x[i] - here_.x[i]);
    }
    evaluate(next_);
    return promised;
  }

  // Leaves an acceptable point in `next_`, or returns false.
  bool searchLine() {
    const double slope = dot(slope_, direction_);
    // A diagonal metric knows nothing of correlations, so its first step can be far too long.
    const bool trusted = !steps_.empty() || problem_.metric.solveWhole;
    double length = trusted ? 1 : std::min(1.0, 1 / std::sqrt(dot(direction_, direction_)));
    bool shortened = false;
    for (size_t trial = 0; trial < kMostTrials && -slope * length > kRounding * std::abs(here_.value);
         ++trial) {
      const double promised = tryStep(length);
      const double gained = next_.value - here_.value;
      if (gained < 0 && gained <= kEnoughDecrease * promised) {
        const bool stillSteep =
            !restraints_.any() && dot(next_.gradient, direction_) < kEnoughFlattening * slope;
        if (!stillSteep || shortened || trial + 1 == kMostTrials) return true;
        length *= 4;
        continue;
      }
      // The minimum of the parabola through what is known, kept from shrinking too little or too much.
      const double share = -slope * length / (2 * (gained - slope * length));
      length *= share > 0.1 ? std::min(share, 0.5) : 0.1;
      shortened = true;
    }
    return false;
  }

  // Called with the previous point in `next_`.
  void remember() {
    Step step{Vector(size_), Vector(size_)};
    for (size_t i = 0; i < size_; ++i) {
      step.move[i] = here_.x[i] - next_.x[i];
      // Leaving out what is held still makes this the Hessian of the coordinates that are free.
      const bool heldStill = step.move[i] == 0 && slope_[i] == 0;
      step.change[i] = heldStill ? 0 : here_.gradient[i] - next_.gradient[i];
    }
    step.curvature = dot(step.move, step.change);
    direction_ = step.change;
    problem_.metric.solve(direction_);
    const double scale = step.curvature / dot(step.change, direction_);
    if (!(scale > 0) || !std::isfinite(scale)) return;
    metricScale_ = scale;
    if (steps_.size() == kRememberedSteps) steps_.pop_front();
    steps_.push_back(std::move(step));
  }

  const Context& context_;
  const AlgebraKernels& algebra_;
  const Problem& problem_;
  const Restraints& restraints_;
  const size_t size_;
  Point here_;
  Point next_;
  Vector slope_;  // the pseudo-gradient at `here_`
  Vector direction_;
  std::deque<Step> steps_;
  double metricScale_ = 1;
};

}  // namespace

History minimizeByLbfgs(const Context& context, const Problem& problem, std::vector<double>& x,
                        History earlier) {
  Lbfgs solver(context, problem, std::move(x));
  History history = solver.run(std::move(earlier));
  x = solver.takeMinimum();
  return history;
}

}  // namespace kindling
