#include "core/linear/curvature.h"

#include <memory>

#include "core/optim/cholesky.h"

namespace kindling {
namespace {

// The mean product of two slots, about their means only if the coordinates are centred.
double meanProduct(const Gram& gram, const Coordinates& coordinates, size_t i, size_t j) {
  const double central = gram.at(i, j) / coordinates.totalWeight;
  return coordinates.centred ? central : central + gram.moments.mean[i] * gram.moments.mean[j];
}

Buffer<double> secondMoments(const Context& context, const Gram& gram, const Coordinates& c) {
  const size_t size = c.varying();
  Buffer<double> moments(size * size);
  context.forRanges(size, 64, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      for (size_t j = 0; j < size; ++j) {
        moments[i * size + j] =
            meanProduct(gram, c, c.slotOf[i], c.slotOf[j]) / (c.deviation[i] * c.deviation[j]);
      }
    }
  });
  return moments;
}

}  // namespace

Quadratic::Quadratic(const Context& context, const Gram& gram, const Coordinates& coordinates)
    : a(secondMoments(context, gram, coordinates)) {
  const size_t label = coordinates.slots;
  const double factor = coordinates.label.factor;
  for (size_t j = 0; j < coordinates.varying(); ++j) {
    b.push_back(meanProduct(gram, coordinates, coordinates.slotOf[j], label) * factor /
                coordinates.deviation[j]);
  }
  c = meanProduct(gram, coordinates, label, label) * factor * factor / 2;
}

double Quadratic::evaluate(const Context& context, const Coordinates& coordinates, std::span<const double> x,
                           std::span<double> gradient) const {
  const auto& algebra = context.kernels<AlgebraKernels>();
  const size_t size = b.size();
  context.forRanges(size, ceilDiv(size_t{1} << 17, size + 1), [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) gradient[i] = algebra.dot(&a[i * size], x.data(), size) - b[i];
  });
  // Centring has parted the intercept from the rest, and made zero its best. Without an intercept it stays
  // there.
  gradient[size] = x[size];
  const double loss =
      c + (algebra.dot(x.data(), gradient.data(), size + 1) - algebra.dot(x.data(), b.data(), size)) / 2;
  return loss + coordinates.addL2(x, gradient);
}

Metric buildMetric(const Context& context, const Coordinates& c, const Gram* gram, double bend,
                   std::span<const double> extra) {
  const size_t size = c.varying();
  const auto added = [&](size_t j) { return c.l2[j] + (extra.empty() ? 0 : bend * extra[j]); };
  Metric metric{std::vector<double>(c.size(), bend), nullptr};
  for (size_t j = 0; j < size; ++j) {
    const double offset = c.centred ? 0 : c.mean[j] / c.deviation[j];
    for (size_t k = 0; k < c.outputs; ++k)
      metric.diagonal[k * c.stride() + j] = bend * (1 + offset * offset) + added(j);
  }
  if (gram == nullptr) return metric;

  // Keeps the rounding noise along collinear columns from being blown up into steps.
  constexpr double kFloor = 1e-8;
  Buffer<double> hessian = secondMoments(context, *gram, c);
  for (double& entry : hessian) entry *= bend;
  for (size_t j = 0; j < size; ++j) hessian[j * size + j] += added(j) + kFloor * bend;
  const auto factor = std::make_shared<const Cholesky>(context, std::move(hessian), size);
  metric.solveWhole = [factor, size, bend, outputs = c.outputs](std::span<double> v) {
    for (size_t k = 0; k < outputs; ++k, v = v.subspan(size + 1)) {
      factor->solve(v.first(size));
      v[size] /= bend;
    }
    for (double& rest : v) rest /= bend;
  };
  return metric;
}

}  // namespace kindling
