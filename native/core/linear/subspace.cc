#include "core/linear/subspace.h"

#include <array>
#include <numeric>

#include "core/linear/column_pass.h"
#include "core/matrix/segments.h"
#include "core/optim/cholesky.h"

namespace kindling {
namespace {

// The directions. The intercept's has no coefficients, and margins of 1, or of 0 if it is not fitted.
enum Direction : uint8_t { kGradient, kLastStep, kCoefficients, kIntercept, kDirections };

// How far a point lies along each direction.
using Mix = std::array<double, kDirections>;

constexpr size_t kMostNewtonSteps = 10;
constexpr size_t kMostTrials = 30;
// A Newton step that promises less than this share of what the others gained is not worth taking.
constexpr double kLeastPromise = 1e-4;
// The last step and the coefficients can be nearly parallel. Adding this share to each direction's bend keeps
// their mix from growing until its rounding outweighs its gain.
constexpr double kDamping = 1e-8;
// Each lap of steps must cut the smallest gradient so far to this share. Where one direction dominates, they
// soon zigzag instead, and L-BFGS does better.
constexpr size_t kLapSteps = 10;
constexpr double kMostLeftAfterLap = 0.25;

// The objective near a point, as a function of the mix.
struct Shape {
  double value = 0;
  Mix slope{};
  std::array<Mix, kDirections> bend{};  // its upper triangle
};
constexpr size_t kShapeSums = 1 + kDirections + kDirections * kDirections;

class Subspaces {
 public:
  Subspaces(const Context& context, const Examples& examples, const LinearOptions& options,
            const Coordinates& coordinates, const Problem& problem, double intercept)
      : context_(context),
        algebra_(context.kernels<AlgebraKernels>()),
        examples_(examples),
        options_(options),
        coordinates_(coordinates),
        problem_(problem),
        rows_(examples.features.rows),
        pass_(context, examples.features, coordinates, problem.metric.diagonal),
        segments_(rows_, 2 * kShapeSums, kShapeSums),
        sums_(context, segments_.count(), kShapeSums),
        stepMargins_(rows_, 0.0),
        margins_(rows_, 0.0),
        ones_(rows_, coordinates.hasIntercept ? 1.0 : 0.0),
        slopes_(rows_),
        columns_{{{stepMargins_.data(), 0, kGradient},
                  {stepMargins_.data(), 0, kLastStep},
                  {margins_.data(), 0, kCoefficients},
                  {ones_.data(), 0, kIntercept}}},
        intercept_(intercept) {
    coefficients_.fill(std::vector<double>(coordinates.varying()));
  }

  bool run(History& history) {
    Shape shape = examine(here());
    history = {shape.value * problem_.reportedScale};
    std::vector<double> leastNorms;
    for (size_t step = 0; step < problem_.maxIterations; ++step) {
      const double norm = takeGradient(shape);
      if (problem_.hasConverged(norm, shape.value, history)) break;
      leastNorms.push_back(step == 0 ? norm : std::min(norm, leastNorms.back()));
      if (step >= kLapSteps && leastNorms[step] > kMostLeftAfterLap * leastNorms[step - kLapSteps])
        return false;
      if (!advance(shape)) return false;
      history.push_back(shape.value * problem_.reportedScale);
      context_.report(problem_.progressOf(history));
    }
    return true;
  }

  std::vector<double> minimum() const {
    std::vector<double> x = coefficients_[kCoefficients];
    x.push_back(intercept_);
    return x;
  }

 private:
  Mix here() const { return {0, 0, 1, intercept_}; }

  // Reads the table at the point that was examined last, and returns the gradient's norm.
  double takeGradient(const Shape& shape) {
    std::vector<double>& gradient = coefficients_[kGradient];
    for (size_t j = 0; j < gradient.size(); ++j)
      gradient[j] = coordinates_.l2[j] * coefficients_[kCoefficients][j];
    columns_[kGradient].values = pass_.read(slopes_, gradient).data();
    const double norm = std::sqrt(algebra_.dot(gradient.data(), gradient.data(), gradient.size()));
    for (size_t j = 0; j < gradient.size(); ++j) gradient[j] /= problem_.metric.diagonal[j];
    measurePenalty();
    return std::hypot(norm, shape.slope[kIntercept]);
  }

  void measurePenalty() {
    for (size_t a = 0; a < kIntercept; ++a) {
      for (size_t b = a; b < kIntercept; ++b) {
        double total = 0;
        for (size_t j = 0; j < coordinates_.varying(); ++j)
          total += coordinates_.l2[j] * coefficients_[a][j] * coefficients_[b][j];
        penalty_[a][b] = penalty_[b][a] = total;
      }
    }
  }

  // Moves to the best mix, and leaves its shape in `shape`. False if no mix is better than this one.
  bool advance(Shape& shape) {
    const double before = shape.value;
    Mix mix = here();
    shape = examine(mix);
    for (size_t count = 0; count < kMostNewtonSteps; ++count) {
      if (!takeNewtonStep(mix, shape, std::max(kLeastPromise * (before - shape.value), kRounding * before)))
        break;
    }
    if (mix == here() || !(shape.value < before)) return false;
    moveTo(mix);
    return true;
  }

  bool takeNewtonStep(Mix& mix, Shape& shape, double leastPromise) {
    Buffer<double> bend(size_t{kDirections} * kDirections);
    for (size_t a = 0; a < kDirections; ++a) {
      std::ranges::copy(shape.bend[a], &bend[a * kDirections]);
      bend[a * kDirections + a] *= 1 + kDamping;
    }
    Mix step = shape.slope;
    Cholesky(context_, std::move(bend), kDirections).solve(step);
    const double promise = std::inner_product(step.begin(), step.end(), shape.slope.begin(), 0.0);
    double length = 1;
    size_t trials = 0;
    for (; trials < kMostTrials && length * promise > leastPromise; ++trials, length /= 4) {
      Mix trial = mix;
      for (size_t a = 0; a < kDirections; ++a) trial[a] -= length * step[a];
      const Shape there = examine(trial);
      if (!(there.value < shape.value)) continue;
      mix = trial;
      shape = there;
      return true;
    }
    // The slopes are those of a trial by now.
    if (trials > 0) examine(mix);
    return false;
  }

  void moveTo(const Mix& mix) {
    const auto move = [&](size_t count, const double* gradient, double* step, double* point) {
      for (size_t i = 0; i < count; ++i) {
        step[i] =
            mix[kGradient] * gradient[i] + mix[kLastStep] * step[i] + (mix[kCoefficients] - 1) * point[i];
        point[i] += step[i];
      }
    };
    move(coordinates_.varying(), coefficients_[kGradient].data(), coefficients_[kLastStep].data(),
         coefficients_[kCoefficients].data());
    move(rows_, columns_[kGradient].values, stepMargins_.data(), margins_.data());
    intercept_ = mix[kIntercept];
  }

  // Also leaves the slopes of the rows' losses there.
  Shape examine(const Mix& mix) {
    const std::span<const double> sums = sums_.sum([&](size_t segment, size_t, double* own) {
      segments_.forTiles(context_, segment, kMostTileRows,
                         [&](size_t begin, size_t end) { addTile(mix, {begin, end}, own); });
    });
    const double weight = coordinates_.totalWeight;
    Shape shape{sums.back() / weight};
    for (size_t a = 0; a < kDirections; ++a) {
      const double pull = std::inner_product(mix.begin(), mix.end(), penalty_[a].begin(), 0.0);
      shape.value += mix[a] * pull / 2;
      shape.slope[a] = sums[a] / weight + pull;
      for (size_t b = a; b < kDirections; ++b)
        shape.bend[a][b] = sums[(1 + a) * kDirections + b] / weight + penalty_[a][b];
    }
    return shape;
  }

  // Sums are laid out as: the slopes, each row of the bends, and the loss.
  void addTile(const Mix& mix, Range rows, double* sums) {
    const size_t count = rows.size();
    double* slopes = &slopes_[rows.begin];
    std::fill_n(slopes, count, 0.0);
    algebra_.multiplyColumns(columns_.data(), kDirections, rows.begin, count, mix.data(), slopes);
    const auto& kernels = context_.kernels<LossKernels>();
    const double* weights = examples_.weights.empty() ? nullptr : &examples_.weights[rows.begin];
    const LossTile tile{slopes, &examples_.labels[rows.begin], weights, count};
    double bends[kMostTileRows], factors[kMostTileRows];
    if (options_.loss == LinearLoss::kLogistic) {
      kernels.sigmoids(slopes, count, bends, factors);
      algebra_.centre(bends, count, 0, factors, bends);
      sums[kShapeSums - 1] += kernels.logistic(tile);
    } else {
      std::fill_n(bends, count, 1.0);
      sums[kShapeSums - 1] += kernels.squared(tile, coordinates_.label);
    }
    if (weights != nullptr) algebra_.centre(bends, count, 0, weights, bends);

    algebra_.projectColumns(columns_.data(), kDirections, rows.begin, count, slopes, sums);
    for (size_t a = 0; a < kDirections; ++a) {
      algebra_.centre(columns_[a].values + rows.begin, count, 0, bends, factors);
      algebra_.projectColumns(columns_.data(), kDirections, rows.begin, count, factors,
                              sums + (1 + a) * kDirections);
    }
  }

  const Context& context_;
  const AlgebraKernels& algebra_;
  const Examples& examples_;
  const LinearOptions& options_;
  const Coordinates& coordinates_;
  const Problem& problem_;
  const size_t rows_;
  ColumnPass pass_;
  const Segments segments_;
  OrderedSums sums_;
  Buffer<double> stepMargins_;
  Buffer<double> margins_;
  const Buffer<double> ones_;
  Buffer<double> slopes_;
  // The margins along each direction. Until the first gradient is taken, its margins are the step's zeros.
  std::array<CentredColumn, kDirections> columns_;
  std::array<std::vector<double>, kIntercept> coefficients_;
  std::array<Mix, kDirections> penalty_{};  // the bend of the L2 penalty
  double intercept_;
};

}  // namespace

bool suitsSubspaces(const Matrix& features, const LinearOptions& options, const Problem& problem) {
  return (options.loss == LinearLoss::kLogistic || options.loss == LinearLoss::kSquared) &&
         !problem.restraints.any() && !problem.metric.solveWhole && ColumnPass::suits(features);
}

bool minimizeInSubspaces(const Context& context, const Examples& examples, const LinearOptions& options,
                         const Coordinates& coordinates, const Problem& problem, std::vector<double>& x,
                         History& history) {
  Subspaces solver(context, examples, options, coordinates, problem, x.back());
  const bool isDone = solver.run(history);
  x = solver.minimum();
  return isDone;
}

}  // namespace kindling
