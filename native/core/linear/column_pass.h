// The gradient of a short, wide table of columns and the margins along it, in one reading of the table.
//
// LinearObjective reads a tile of rows twice, and with thousands of columns no tile stays in cache. A whole
// column does. So while a column is at hand for its part of the gradient, it also adds its part of the
// margins in the direction that the gradient gives.
#pragma once

#include <span>
#include <vector>

#include "core/linear/coordinates.h"
#include "core/matrix/ordered_sums.h"
#include "kernels/algebra.h"

namespace kindling {

class ColumnPass {
 public:
  static bool suits(const Matrix& features);

  // `metric` is the solver's diagonal one.
  ColumnPass(const Context& context, const Matrix& features, const Coordinates& coordinates,
             std::span<const double> metric);

  // Adds to each slot's `gradient` the part that comes from the rows' `slopes`. Gives the margins of the
  // whole gradient over the metric, but for its intercept. They stay until the next call.
  std::span<const double> read(std::span<const double> slopes, std::span<double> gradient);

 private:
  void readColumns(Range columns, const double* slopes, double* gradient, double* margins);

  const Context& context_;
  const AlgebraKernels& algebra_;
  const Coordinates& coordinates_;
  const std::span<const double> metric_;
  const size_t rows_;
  std::vector<CentredColumn> columns_;  // of the varying slots, each numbered by its coordinate
  std::vector<double> values_;          // a column's product with the slopes, and then its coefficient
  OrderedSums margins_;
  // Passes take turns in direction, so each starts with what the last left in cache.
  bool backwards_ = false;
};

}  // namespace kindling
