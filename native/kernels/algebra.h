// Vector and matrix arithmetic. No pointer needs to be aligned.
#pragma once

#include <cstddef>

#include "kernels/isa.h"

namespace kindling {

// A column of a table. Kernels read `values[row] - centre`, which is free in a loop that waits for
// memory, and keeps the digits of a column whose mean dwarfs its spread.
struct CentredColumn {
  const double* values;
  double centre;
  size_t slot;  // its position among the coefficients
};

struct Spread {
  double sum;
  double squares;
  double min;
  double max;
};

// Columns that lie evenly apart.
struct Panel {
  const double* values;
  size_t count;
};

// Columns that will be read soon.
struct Upcoming {
  const double* const* columns;
  size_t count;
};

struct AlgebraKernels {
  static const AlgebraKernels& forIsa(Isa isa);

  double (*dot)(const double* a, const double* b, size_t n);

  // out += factor * x
  void (*addScaled)(double factor, const double* x, size_t n, double* out);

  // out[i] += sum over columns of column[first + i] * coefficients[column.slot], for i < rows.
  void (*multiplyColumns)(const CentredColumn* columns, size_t count, size_t first, size_t rows,
                          const double* coefficients, double* out);

  // out[column.slot] += sum over i < rows of column[first + i] * factors[i].
  void (*projectColumns)(const CentredColumn* columns, size_t count, size_t first, size_t rows,
                         const double* factors, double* out);

  // Multiplies kPairedColumns whole columns by `values` into `out`, and meanwhile projects as many others by
  // `factors` into `values`. The work on those in cache then hides in the wait for those in memory.
  void (*multiplyAndProject)(const CentredColumn* multiplied, const CentredColumn* projected, size_t rows,
                             const double* factors, double* values, double* out);

  // The first two for a row-major block with `width` slots, less `centres`.
  void (*multiplyRows)(const double* block, size_t width, size_t rows, const double* centres,
                       const double* coefficients, double* out);
  void (*projectRows)(const double* block, size_t width, size_t rows, const double* centres,
                      const double* factors, double* out);

  // out = (x - centre) * factors; `factors` may be null.
  void (*centre)(const double* x, size_t n, double centre, const double* factors, double* out);

  // Weighted sums of x - centre and of its square; `weights` may be null. The extremes are those of
  // x - centre too, over all rows, and include zero.
  Spread (*spread)(const double* x, size_t n, double centre, const double* weights);

  // out[i * outStride + j] += dot(a[i], b[j]) for columns of `rows` values that lie `stride` apart.
  // `rows` is a multiple of kPaddedRows, and both counts are multiples of kPaddedColumns. With a == b,
  // entries above the diagonal may be left out. `rows` values of each column of `next` are fetched meanwhile.
  void (*crossProducts)(Panel a, Panel b, size_t stride, size_t rows, Upcoming next, double* out,
                        size_t outStride);

  // The same for columns that are packed in strips. A strip holds `stripColumns` of them, row after row, and
  // has room for `stripRows` rows. Counts are rounded up to whole strips, in `out` too. Packing takes longer
  // than for crossProducts, and the products less, so this pays where a column is used hundreds of times.
  void (*outerProducts)(Panel a, Panel b, size_t stripRows, size_t rows, double* out, size_t outStride);

  // Makes a strip of (column[i] - centre) * factors[i], for `stripColumns` columns and i < rows.
  void (*packStrip)(const CentredColumn* columns, size_t rows, const double* factors, double* strip);
  size_t stripColumns;

  // About as many separate columns as the hardware prefetches from one tile of rows to the next.
  static constexpr size_t kFollowedColumns = 64;
  // Memory gives six streams a little faster than four, and their sums and factors still fit 16 registers.
  static constexpr size_t kPairedColumns = 6;
  // Every instruction set's `stripColumns` divides this.
  static constexpr size_t kMostStripColumns = 24;
  static constexpr size_t kPaddedRows = 8;
  static constexpr size_t kPaddedColumns = 4;
};

KINDLING_DECLARE_KERNELS(AlgebraKernels, kAlgebra)

}  // namespace kindling
