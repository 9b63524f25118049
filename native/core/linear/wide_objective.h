// The objective of a short, wide table of columns, in one reading of it for each evaluation.
//
// LinearObjective reads a tile of rows twice, and with thousands of columns no tile stays in cache. A whole
// column does. L-BFGS only ever moves along sums of the gradients that it has seen, each divided by the
// metric. So while a column is at hand for its part of the gradient, it also adds its part of the margins
// in that direction, and the margins of every later point are a sum of known ones.
#pragma once

#include <vector>

#include "core/linear/objective.h"

namespace kindling {

class WideObjective {
 public:
  static bool suits(const Matrix& features, const LinearOptions& options, const Problem& problem);

  // `plain` takes over at the first point that is not such a sum. `metric` is the solver's diagonal one.
  WideObjective(const Context& context, const Examples& examples, const LinearOptions& options,
                const Coordinates& coordinates, std::span<const double> metric, LinearObjective& plain);

  double evaluate(std::span<const double> x, std::span<double> gradient);

 private:
  // A unit vector at right angles to the others, and each row's margin at it.
  struct Direction {
    std::vector<double> unit;
    Buffer<double> margins;
  };

  struct LossSums {
    double loss = 0;
    double slope = 0;
  };

  double normOf(std::span<const double> v) const;
  void takeKnownParts(std::span<double> v, std::span<double> parts) const;
  void addMargins(std::span<const double> parts, Range rows, double* out) const;
  LossSums findSlopes(std::span<const double> parts);
  std::span<double> readColumns(std::span<double> gradient);
  void learn(std::span<const double> gradient, std::span<const double> margins);

  const Context& context_;
  const AlgebraKernels& algebra_;
  const Examples& examples_;
  const LinearOptions& options_;
  const Coordinates& coordinates_;
  const std::span<const double> metric_;
  LinearObjective& plain_;
  const size_t rows_;
  std::vector<CentredColumn> columns_;  // of the varying slots, each numbered by its coordinate
  std::vector<Direction> known_;
  Buffer<double> slopes_;
  PartialSums margins_;
  bool backwards_ = false;  // as in LinearObjective
};

}  // namespace kindling
