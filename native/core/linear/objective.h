// The mean loss over the rows, plus the L2 penalty, as a function of the solver's coordinates.
// A pass multiplies a tile, takes its loss and projects it back while the tile is still in cache.
#pragma once

#include "core/linear/coordinates.h"
#include "core/matrix/products.h"
#include "core/matrix/segments.h"

namespace kindling {

class LinearObjective {
 public:
  LinearObjective(const Context& context, const Examples& examples, const LinearOptions& options,
                  const Coordinates& coordinates);

  double evaluate(std::span<const double> x, std::span<double> gradient);

  // The gradient at `x` less that at `from`, as the given rows estimate it. They are read once for both.
  void estimateChange(std::span<const Range> rows, std::span<const double> from, std::span<const double> x,
                      std::span<double> change);

 private:
  // A point of the solver's coordinates, in the units of the table.
  struct Model {
    std::vector<double> coefficients;  // outputs by slots
    std::vector<double> offsets;
    double sigma = 1;
  };

  // Sums are laid out as: for each output, every slot and then the intercept; the loss; Huber's scale.
  size_t width() const { return coordinates_.outputs * (coordinates_.slots + 1) + 2; }

  void place(std::span<const double> x, Model& model) const;
  void addTile(const Model& model, Range rows, size_t lane, double* sums);
  double finish(std::span<const double> sums, double weight, std::span<const double> x,
                std::span<double> gradient) const;

  const Context& context_;
  const Examples& examples_;
  const LinearOptions& options_;
  const Coordinates& coordinates_;
  // The part of each varying slot's mean that the products do not subtract: all of it, for a sparse slot.
  std::vector<double> unsubtracted_;
  const Products products_;
  const size_t tileRows_;
  const Segments segments_;
  OrderedSums sums_;
  Model here_;
  Model from_;
  std::vector<Buffer<double>> margins_;  // by lane
};

}  // namespace kindling
