#include "kernels/algebra.h"

#include <algorithm>

namespace kindling {
namespace reference {
namespace {

double dot(const double* a, const double* b, size_t n) {
  double total = 0;
  for (size_t i = 0; i < n; ++i) total += a[i] * b[i];
  return total;
}

void addScaled(double factor, const double* x, size_t n, double* out) {
  for (size_t i = 0; i < n; ++i) out[i] += factor * x[i];
}

void multiplyColumns(const CentredColumn* columns, size_t count, size_t first, size_t rows,
                     const double* coefficients, double* out) {
  for (const CentredColumn* column = columns; column != columns + count; ++column) {
    for (size_t i = 0; i < rows; ++i)
      out[i] += (column->values[first + i] - column->centre) * coefficients[column->slot];
  }
}

void projectColumns(const CentredColumn* columns, size_t count, size_t first, size_t rows,
                    const double* factors, double* out) {
  for (const CentredColumn* column = columns; column != columns + count; ++column) {
    for (size_t i = 0; i < rows; ++i)
      out[column->slot] += (column->values[first + i] - column->centre) * factors[i];
  }
}

void multiplyAndProject(const CentredColumn* multiplied, const CentredColumn* projected, size_t rows,
                        const double* factors, double* values, double* out) {
  multiplyColumns(multiplied, AlgebraKernels::kPairedColumns, 0, rows, values, out);
  projectColumns(projected, AlgebraKernels::kPairedColumns, 0, rows, factors, values);
}

void multiplyRows(const double* block, size_t width, size_t rows, const double* centres,
                  const double* coefficients, double* out) {
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < width; ++j) out[i] += (block[i * width + j] - centres[j]) * coefficients[j];
  }
}

void projectRows(const double* block, size_t width, size_t rows, const double* centres, const double* factors,
                 double* out) {
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < width; ++j) out[j] += (block[i * width + j] - centres[j]) * factors[i];
  }
}

void centre(const double* x, size_t n, double centre, const double* factors, double* out) {
  for (size_t i = 0; i < n; ++i) out[i] = (x[i] - centre) * (factors != nullptr ? factors[i] : 1);
}

Spread spread(const double* x, size_t n, double centre, const double* weights) {
  Spread result{};
  for (size_t i = 0; i < n; ++i) {
    const double centred = x[i] - centre;
    const double weight = weights != nullptr ? weights[i] : 1;
    result.sum += weight * centred;
    result.squares += weight * centred * centred;
    result.min = std::min(result.min, centred);
    result.max = std::max(result.max, centred);
  }
  return result;
}

void crossProducts(Panel a, Panel b, size_t stride, size_t rows, Upcoming /*next*/, double* out,
                   size_t outStride) {
  for (size_t i = 0; i < a.count; ++i) {
    for (size_t j = 0; j < b.count; ++j)
      out[i * outStride + j] += dot(a.values + i * stride, b.values + j * stride, rows);
  }
}

// A strip is one column.
void outerProducts(Panel a, Panel b, size_t stripRows, size_t rows, double* out, size_t outStride) {
  crossProducts(a, b, stripRows, rows, {}, out, outStride);
}

void packStrip(const CentredColumn* columns, size_t rows, const double* factors, double* strip) {
  centre(columns->values, rows, columns->centre, factors, strip);
}

}  // namespace

const AlgebraKernels kAlgebra = {dot,
                                 addScaled,
                                 multiplyColumns,
                                 projectColumns,
                                 multiplyAndProject,
                                 multiplyRows,
                                 projectRows,
                                 centre,
                                 spread,
                                 crossProducts,
                                 outerProducts,
                                 packStrip,
                                 1};

}  // namespace reference

KINDLING_DISPATCH_KERNELS(AlgebraKernels, kAlgebra)

}  // namespace kindling
