#include "kernels/algebra.h"

#include "kernels/simd/doubles.h"
#include "kernels/simd/transpose.h"
#include "kernels/simd/words.h"

namespace kindling::KINDLING_ISA {
namespace {

// A multiply-add takes four cycles, so four independent sums keep the unit busy. Four columns at a
// time are also few enough streams for the hardware prefetcher to follow.
constexpr size_t kGroup = 4;
// The doubles in a cache line.
constexpr size_t kLineRows = 8;

double dot(const double* a, const double* b, size_t n) {
  Doubles sums[kGroup] = {};
  size_t i = 0;
  for (; i + kGroup * kLanes <= n; i += kGroup * kLanes) {
    for (size_t k = 0; k < kGroup; ++k)
      sums[k] = mulAdd(load(a + i + k * kLanes), load(b + i + k * kLanes), sums[k]);
  }
  Doubles total = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  forLanes(i, n, [&](auto lanes) { total = mulAdd(lanes.read(a), lanes.read(b), total); });
  return sum(total);
}

void addScaled(double factor, const double* x, size_t n, double* out) {
  forLanes(0, n,
           [&](auto lanes) { lanes.write(out, mulAdd(splat(factor), lanes.read(x), lanes.read(out))); });
}

// Some rows of a few columns. Among hundreds of columns the hardware finds each one too late, so a group
// can fetch the same rows of the next while it reads its own.
template <size_t kCount>
struct ColumnGroup {
  ColumnGroup(const CentredColumn* columns, size_t first, bool fetchesNext) : fetchesNext(fetchesNext) {
    for (size_t k = 0; k < kCount; ++k) {
      values[k] = columns[k].values + first;
      next[k] = fetchesNext ? columns[kCount + k].values + first : nullptr;
      centres[k] = splat(columns[k].centre);
    }
  }

  template <class Visit>
  void forRows(size_t rows, const Visit& visit) const {
    size_t row = 0;
    for (; fetchesNext && row + kLineRows <= rows; row += kLineRows) {
      for (size_t k = 0; k < kCount; ++k) prefetch(next[k] + row);
      for (size_t lane = 0; lane < kLineRows; lane += kLanes) visit(WholeLanes{row + lane});
    }
    forLanes(row, rows, visit);
  }

  const double* values[kCount];
  const double* next[kCount];
  Doubles centres[kCount];
  bool fetchesNext;
};

// Calls visit(group, its first column) over all the columns.
template <class Visit>
void forGroups(const CentredColumn* columns, size_t count, size_t first, const Visit& visit) {
  const bool areMany = count > AlgebraKernels::kFollowedColumns;
  size_t c = 0;
  for (; c + kGroup <= count; c += kGroup)
    visit(ColumnGroup<kGroup>(columns + c, first, areMany && c + 2 * kGroup <= count), columns + c);
  for (; c < count; ++c) visit(ColumnGroup<1>(columns + c, first, false), columns + c);
}

void multiplyColumns(const CentredColumn* all, size_t count, size_t first, size_t rows,
                     const double* coefficients, double* out) {
  forGroups(all, count, first, [=]<size_t kCount>(const ColumnGroup<kCount> group, const auto* columns) {
    Doubles factors[kCount];
    for (size_t k = 0; k < kCount; ++k) factors[k] = splat(coefficients[columns[k].slot]);
    group.forRows(rows, [&](auto lanes) {
      Doubles total = lanes.read(out);
      for (size_t k = 0; k < kCount; ++k)
        total = mulAdd(lanes.read(group.values[k]) - group.centres[k], factors[k], total);
      lanes.write(out, total);
    });
  });
}

void projectColumns(const CentredColumn* all, size_t count, size_t first, size_t rows, const double* factors,
                    double* out) {
  forGroups(all, count, first, [=]<size_t kCount>(const ColumnGroup<kCount> group, const auto* columns) {
    Doubles sums[kCount] = {};
    group.forRows(rows, [&](auto lanes) {
      const Doubles factor = lanes.read(factors);
      for (size_t k = 0; k < kCount; ++k)
        sums[k] = mulAdd(lanes.read(group.values[k]) - group.centres[k], factor, sums[k]);
    });
    for (size_t k = 0; k < kCount; ++k) out[columns[k].slot] += sum(sums[k]);
  });
}

void multiplyAndProject(const CentredColumn* multiplied, const CentredColumn* projected, size_t rows,
                        const double* factors, double* values, double* out) {
  constexpr size_t kCount = AlgebraKernels::kPairedColumns;
  // The hardware stops fetching at the end of each page.
  constexpr size_t kRowsAhead = 64;
  const ColumnGroup<kCount> old(multiplied, 0, false), fresh(projected, 0, false);
  Doubles coefficients[kCount], sums[kCount] = {};
  for (size_t k = 0; k < kCount; ++k) coefficients[k] = splat(values[multiplied[k].slot]);
  const auto visit = [&](auto lanes) {
    const Doubles factor = lanes.read(factors);
    Doubles total = lanes.read(out);
    for (size_t k = 0; k < kCount; ++k) {
      sums[k] = mulAdd(lanes.read(fresh.values[k]) - fresh.centres[k], factor, sums[k]);
      total = mulAdd(lanes.read(old.values[k]) - old.centres[k], coefficients[k], total);
    }
    lanes.write(out, total);
  };
  size_t row = 0;
  for (; row + kRowsAhead < rows; row += kLineRows) {
    for (size_t k = 0; k < kCount; ++k) prefetch(fresh.values[k] + row + kRowsAhead);
    for (size_t lane = 0; lane < kLineRows; lane += kLanes) visit(WholeLanes{row + lane});
  }
  forLanes(row, rows, visit);
  for (size_t k = 0; k < kCount; ++k) values[projected[k].slot] += sum(sums[k]);
}

void multiplyRows(const double* block, size_t width, size_t rows, const double* centres,
                  const double* coefficients, double* out) {
  for (size_t i = 0; i < rows; ++i, block += width) {
    Doubles total = splat(0);
    forLanes(0, width, [&](auto lanes) {
      total = mulAdd(lanes.read(block) - lanes.read(centres), lanes.read(coefficients), total);
    });
    out[i] += sum(total);
  }
}

void projectRows(const double* block, size_t width, size_t rows, const double* centres, const double* factors,
                 double* out) {
  for (size_t i = 0; i < rows; ++i, block += width) {
    const Doubles factor = splat(factors[i]);
    forLanes(0, width, [&](auto lanes) {
      lanes.write(out, mulAdd(lanes.read(block) - lanes.read(centres), factor, lanes.read(out)));
    });
  }
}

void centre(const double* x, size_t n, double centre, const double* factors, double* out) {
  forLanes(0, n, [&](auto lanes) {
    const Doubles centred = lanes.read(x) - splat(centre);
    lanes.write(out, factors != nullptr ? centred * lanes.read(factors) : centred);
  });
}

Spread spread(const double* x, size_t n, double centre, const double* weights) {
  Doubles total = splat(0), squares = splat(0), low = splat(0), high = splat(0);
  forLanes(0, n, [&](auto lanes) {
    const Doubles centred = lanes.keep(lanes.read(x) - splat(centre));
    const Doubles weighted = weights != nullptr ? centred * lanes.read(weights) : centred;
    total = total + weighted;
    squares = mulAdd(weighted, centred, squares);
    low = min(low, centred);
    high = max(high, centred);
  });
  double lows[kLanes], highs[kLanes];
  store(lows, low);
  store(highs, high);
  Spread result{sum(total), sum(squares), 0, 0};
  for (size_t i = 0; i < kLanes; ++i) {
    if (lows[i] < result.min) result.min = lows[i];
    if (highs[i] > result.max) result.max = highs[i];
  }
  return result;
}

// A patch of sums and the columns that feed it fill the registers: 4 x 4 + 5 of 32, or 4 x 3 + 4 of 16.
constexpr size_t kPatchHeight = 4;
constexpr size_t kPatchWidth = kRegisters == 32 ? 4 : 3;

template <size_t kWidth>
void crossPatch(const double* a, const double* b, size_t stride, size_t rows, const double* next, double* out,
                size_t outStride) {
  // GCC would clear `= {}` in memory, with a string instruction that takes as long as a tenth of the patch.
  Doubles sums[kPatchHeight][kWidth];
  for (size_t i = 0; i < kPatchHeight; ++i) {
    for (size_t j = 0; j < kWidth; ++j) sums[i][j] = splat(0);
  }
  for (size_t row = 0; row < rows; row += kLanes) {
    prefetch(next + row);
    Doubles right[kWidth];
    for (size_t j = 0; j < kWidth; ++j) right[j] = load(b + j * stride + row);
    for (size_t i = 0; i < kPatchHeight; ++i) {
      const Doubles left = load(a + i * stride + row);
      for (size_t j = 0; j < kWidth; ++j) sums[i][j] = mulAdd(left, right[j], sums[i][j]);
    }
  }
  for (size_t i = 0; i < kPatchHeight; ++i) {
    for (size_t j = 0; j < kWidth; ++j) out[i * outStride + j] += sum(sums[i][j]);
  }
}

void crossProducts(Panel a, Panel b, size_t stride, size_t rows, Upcoming next, double* out,
                   size_t outStride) {
  // All of `a` passes by a band of `b`. At 512 rows that is 200 KB, and stays in a 512 KB L2.
  constexpr size_t kBandColumns = 48;
  const bool isSquare = a.values == b.values;
  for (size_t band = 0; band < b.count; band += kBandColumns) {
    for (size_t i = isSquare ? band : 0; i < a.count; i += kPatchHeight) {
      const double* left = a.values + i * stride;
      const size_t wanted = isSquare ? i + kPatchHeight : b.count;
      const size_t end = wanted < band + kBandColumns ? wanted : band + kBandColumns;
      // Patches of two take what full ones would leave over, as a single column would wait on its own sums.
      for (size_t j = band; j < end;) {
        const bool isFull = end - j == kPatchWidth || end - j >= kPatchWidth + 2;
        const double* fetched = next.count > 0 ? next.columns[--next.count] : left;
        (isFull ? crossPatch<kPatchWidth> : crossPatch<2>)(left, b.values + j * stride, stride, rows, fetched,
                                                           out + i * outStride + j, outStride);
        j += isFull ? kPatchWidth : 2;
      }
    }
  }
}

// A row of a strip is three registers. The sums of a few columns with it take 9 to 12 of 16 registers, or 24
// of 32.
constexpr size_t kStripRegisters = 3;
constexpr size_t kStripColumns = kStripRegisters * kLanes;
constexpr size_t kOuterHeight = kLanes > 2 ? kLanes : 3;

void outerPatch(const double* a, const double* b, size_t rows, const double* next, double* out,
                size_t outStride) {
  Doubles sums[kOuterHeight][kStripRegisters];
  for (size_t i = 0; i < kOuterHeight; ++i) {
    // The sums of a wide table are in no cache, and arrive while the products are taken.
    for (size_t j = 0; j < kStripColumns; j += kLineRows) prefetch(out + i * outStride + j);
    prefetch(out + i * outStride + kStripColumns - 1);
    for (size_t j = 0; j < kStripRegisters; ++j) sums[i][j] = splat(0);
  }
  for (size_t row = 0; row < rows; ++row, a += kStripColumns, b += kStripColumns) {
    prefetch(next + row * kOuterHeight);
    Doubles right[kStripRegisters];
    for (size_t j = 0; j < kStripRegisters; ++j) right[j] = load(b + j * kLanes);
    for (size_t i = 0; i < kOuterHeight; ++i) {
      for (size_t j = 0; j < kStripRegisters; ++j) sums[i][j] = mulAdd(splat(a[i]), right[j], sums[i][j]);
    }
  }
  for (size_t i = 0; i < kOuterHeight; ++i, out += outStride) {
    for (size_t j = 0; j < kStripRegisters; ++j) store(out + j * kLanes, load(out + j * kLanes) + sums[i][j]);
  }
}

void outerProducts(Panel a, Panel b, size_t stripRows, size_t rows, double* out, size_t outStride) {
  // So many rows of two strips are 24 KB, and stay in L1.
  constexpr size_t kDepth = 1536 / kStripColumns;
  for (size_t first = 0; first < rows; first += kDepth) {
    const size_t depth = rows - first < kDepth ? rows - first : kDepth;
    const auto stripAt = [&](Panel panel, size_t column) {
      return panel.values + column * stripRows + first * kStripColumns;
    };
    for (size_t i = 0; i < a.count; i += kStripColumns) {
      const size_t end = a.values == b.values ? i + 1 : b.count;
      for (size_t j = 0; j < end; j += kStripColumns) {
        // The patches of one pair of strips fetch the strip that comes next, a share each.
        const double* next = j + kStripColumns < end       ? stripAt(b, j + kStripColumns)
                             : i + kStripColumns < a.count ? stripAt(a, i + kStripColumns)
                                                           : stripAt(b, 0);
        for (size_t k = 0; k < kStripColumns; k += kOuterHeight)
          outerPatch(stripAt(a, i) + k, stripAt(b, j), depth, next + k * depth, out + (i + k) * outStride + j,
                     outStride);
      }
    }
  }
}

void packStrip(const CentredColumn* columns, size_t rows, const double* factors, double* strip) {
  const size_t whole = rows - rows % kLanes;
  for (size_t c = 0; c < kStripColumns; c += kLanes) {
    const ColumnGroup<kLanes> group(columns + c, 0, c + kLanes < kStripColumns);
    group.forRows(whole, [&](auto lanes) {
      Doubles square[kLanes];
      for (size_t k = 0; k < kLanes; ++k)
        square[k] = (lanes.read(group.values[k]) - group.centres[k]) * lanes.read(factors);
      transpose(square);
      for (size_t k = 0; k < kLanes; ++k) store(strip + (lanes.at + k) * kStripColumns + c, square[k]);
    });
  }
  for (size_t row = whole; row < rows; ++row) {
    for (size_t c = 0; c < kStripColumns; ++c)
      strip[row * kStripColumns + c] = (columns[c].values[row] - columns[c].centre) * factors[row];
  }
}

}  // namespace

const AlgebraKernels kAlgebra = {
    dot,    addScaled, multiplyColumns, projectColumns, multiplyAndProject, multiplyRows, projectRows,
    centre, spread,    crossProducts,   outerProducts,  packStrip,          kStripColumns};

}  // namespace kindling::KINDLING_ISA
