// What the iterative solvers minimize: a smooth function, plus an L1 penalty or bounds.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "core/runtime/context.h"

namespace kindling {

// Returns the value at x and writes the gradient.
using SmoothFunction = std::function<double(std::span<const double> x, std::span<double> gradient)>;

// The part that is not smooth. At most one of `l1` and the bounds is in use; the other is empty.
struct Restraints {
  bool any() const { return !l1.empty() || !lower.empty(); }

  double penalty(std::span<const double> x) const {
    double total = 0;
    for (size_t i = 0; i < l1.size(); ++i) total += l1[i] * std::abs(x[i]);
    return total;
  }

  // The slope of steepest descent in coordinate i, negated: zero where a kink or a bound holds x in place.
  double pseudoGradient(size_t i, double x, double gradient) const {
    if (!l1.empty()) {
      if (x != 0) return gradient + std::copysign(l1[i], x);
      return std::copysign(std::max(std::abs(gradient) - l1[i], 0.0), gradient);
    }
    if (lower.empty()) return gradient;
    return (x <= lower[i] && gradient > 0) || (x >= upper[i] && gradient < 0) ? 0 : gradient;
  }

  double withinBounds(size_t i, double x) const {
    return lower.empty() ? x : std::min(std::max(x, lower[i]), upper[i]);
  }

  std::vector<double> l1;
  std::vector<double> lower;
  std::vector<double> upper;
};

// A rough Hessian, by which gradients become steps. With restraints it must be diagonal.
struct Metric {
  void solve(std::span<double> v) const {
    if (solveWhole) return solveWhole(v);
    for (size_t i = 0; i < v.size(); ++i) v[i] /= diagonal[i];
  }

  std::vector<double> diagonal;
  std::function<void(std::span<double>)> solveWhole;  // null where only the diagonal is known
};

// The objective at the start and after each iteration, in the users' units.
using History = std::vector<double>;

// A smaller relative change in the objective cannot be told from the rounding of its sum.
constexpr double kRounding = 4 * std::numeric_limits<double>::epsilon();

struct Problem {
  // Spark's rule: the gradient's norm is within the tolerance of the objective's size, or twenty iterations
  // together have gained less than that.
  bool hasConverged(double gradientNorm, double value, std::span<const double> history) const {
    constexpr double kFlat = 1e-12;
    constexpr size_t kStallWindow = 20;
    if (!(gradientNorm > std::max(tolerance * std::abs(value), kFlat))) return true;
    return history.size() > kStallWindow && history[history.size() - 1 - kStallWindow] - history.back() <=
                                                tolerance * std::abs(history.back());
  }

  Progress progressOf(const History& history) const {
    const size_t iteration = history.size() - 1;
    return {static_cast<double>(iteration) / static_cast<double>(maxIterations), iteration, history.back()};
  }

  SmoothFunction smooth;
  Restraints restraints;
  Metric metric;
  size_t maxIterations = 0;
  size_t pauseAfter = ~size_t{0};  // the most iterations of one run of L-BFGS, where another will take over
  double tolerance = 0;
  double reportedScale = 1;  // turns the objective into the units that users see
};

}  // namespace kindling
