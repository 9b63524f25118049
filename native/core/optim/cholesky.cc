#include "core/optim/cholesky.h"

#include <cmath>
#include <limits>
#include <numeric>

#include "core/matrix/strips.h"

namespace kindling {
namespace {

// This many rows are worked out one by one, and then taken off the rest in one matrix product.
constexpr size_t kBlock = Strips::kBlockColumns;

// A column keeps its turn if it is within this factor of the best pivot. The rank shows just as well, and
// a well-conditioned matrix needs few exchanges, each of which misses the cache on every row.
constexpr double kGoodEnough = 0.25;

}  // namespace

// A column's square, and how much of it the pivots so far leave unexplained.
struct Cholesky::Square {
  double share() const { return whole > 0 ? remaining / whole : 0; }

  double whole;
  double remaining;
};

Cholesky::Cholesky(const Context& context, Buffer<double> matrix, size_t size)
    : algebra_(context.kernels<AlgebraKernels>()), size_(size), order_(size), upper_(std::move(matrix)) {
  std::iota(order_.begin(), order_.end(), size_t{0});
  factor(context);
  if (isSingular()) findNullSpace(context);
}

void Cholesky::factor(const Context& context) {
  std::vector<Square> squares(size_);
  for (size_t i = 0; i < size_; ++i) squares[i] = {row(i)[i], row(i)[i]};
  for (size_t blockStart = 0; blockStart < size_; blockStart += kBlock) {
    for (; rank_ < std::min(size_, blockStart + kBlock); ++rank_) {
      context.checkStop();
      if (!choosePivot(squares)) return;
      eliminate(blockStart, squares);
    }
    if (rank_ < size_) updateRest(context, blockStart);
  }
}

// Brings a pivot to position `rank_`, unless all the columns left are combinations of the others.
bool Cholesky::choosePivot(std::span<Square> squares) {
  // What rounding leaves of a column that is an exact combination of others.
  const double noise = 1e-13 + 16 * static_cast<double>(size_) * std::numeric_limits<double>::epsilon();
  size_t best = rank_;
  double bestShare = 0;
  for (size_t position = rank_; position < size_; ++position) {
    if (const double share = squares[position].share(); share > bestShare) {
      best = position;
      bestShare = share;
    }
  }
  if (!(bestShare > noise)) return false;
  if (!(squares[rank_].share() > std::max(noise, kGoodEnough * bestShare))) {
    swapPositions(rank_, best);
    std::swap(squares[rank_], squares[best]);
  }
  smallestPivot_ = std::min(smallestPivot_, squares[rank_].share());
  return true;
}

// Exchanges two rows and the same two columns, but for the diagonal, which `squares` stands in for.
void Cholesky::swapPositions(size_t first, size_t second) {
  std::swap(order_[first], order_[second]);
  for (size_t k = 0; k < first; ++k) std::swap(row(k)[first], row(k)[second]);
  for (size_t k = first + 1; k < second; ++k) std::swap(row(first)[k], row(k)[second]);
  std::swap_ranges(row(first) + second + 1, row(first) + size_, row(second) + second + 1);
}

// Turns row `rank_` into one of U. The rows before its block have already been taken off it.
void Cholesky::eliminate(size_t blockStart, std::span<Square> squares) {
  CentredColumn earlier[kBlock];
  double factors[kBlock];
  for (size_t k = 0; k < rank_ - blockStart; ++k) {
    earlier[k] = {row(blockStart + k), 0, k};
    factors[k] = -row(blockStart + k)[rank_];
  }
  double* entries = row(rank_);
  const size_t next = rank_ + 1;
  algebra_.multiplyColumns(earlier, rank_ - blockStart, next, size_ - next, factors, entries + next);
  const double root = entries[rank_] = std::sqrt(squares[rank_].remaining);
  for (size_t i = next; i < size_; ++i) {
    entries[i] /= root;
    squares[i].remaining -= entries[i] * entries[i];
  }
}

// Takes the products of a finished block's columns off what is left of A.
void Cholesky::updateRest(const Context& context, size_t blockStart) {
  Strips strips(context, size_ - rank_, kBlock);
  context.forEach(strips.blocks(), [&](size_t block, size_t) {
    const double* first = row(blockStart) + rank_;
    strips.fill(block, kBlock,
                [first, stride = size_](size_t k, size_t column) { return first[k * stride + column]; });
  });

  std::vector<Buffer<double>> scratch(context.threads());
  context.forEach(strips.blocks() * strips.blocks(), [&](size_t pair, size_t lane) {
    const size_t top = pair / strips.blocks(), left = pair % strips.blocks();
    if (left < top) return;
    Buffer<double>& products = scratch[lane];
    if (products.empty()) products = Buffer<double>(kBlock * kBlock);
    std::ranges::fill(products, 0.0);
    strips.addProducts(top, left, kBlock, products.data(), kBlock);
    const size_t width = strips.columnsOf(left);
    for (size_t i = 0; i < strips.columnsOf(top); ++i) {
      double* entries = row(rank_ + top * kBlock + i) + rank_ + left * kBlock;
      // A block's products with itself are filled in below the diagonal.
      for (size_t j = i + 1; left == top && j < width; ++j) entries[j] -= products[j * kBlock + i];
      if (left > top) algebra_.addScaled(-1, &products[i * kBlock], width, entries);
    }
  });
}

// Each column left over is a combination of the pivots, which gives a vector that A takes to zero.
void Cholesky::findNullSpace(const Context& context) {
  const size_t count = size_ - rank_;
  nullSpace_ = Buffer<double>(count * size_, 0.0);
  context.forEach(count, [&](size_t k, size_t) {
    double* vector = nullSpace_.data() + k * size_;
    for (size_t i = 0; i < rank_; ++i) vector[i] = row(i)[rank_ + k];
    backward(vector);
    vector[rank_ + k] = -1;
  });
  Buffer<double> products(count * count);
  context.forEach(count, [&](size_t i, size_t) {
    for (size_t j = i; j < count; ++j) {
      products[i * count + j] =
          algebra_.dot(&nullSpace_[i * size_], &nullSpace_[j * size_], rank_) + (i == j ? 1 : 0);
    }
  });
  // A matrix of NaNs has no pivot at all, and neither would these products.
  if (rank_ > 0) nullProducts_ = std::make_unique<Cholesky>(context, std::move(products), count);
}

void Cholesky::forward(double* b) const {
  for (size_t k = 0; k < rank_; ++k) {
    b[k] /= row(k)[k];
    algebra_.addScaled(-b[k], row(k) + k + 1, rank_ - k - 1, b + k + 1);
  }
}

void Cholesky::backward(double* y) const {
  for (size_t k = rank_; k-- > 0;)
    y[k] = (y[k] - algebra_.dot(row(k) + k + 1, y + k + 1, rank_ - k - 1)) / row(k)[k];
}

void Cholesky::solve(std::span<double> b) const {
  std::vector<double> x(size_);
  for (size_t k = 0; k < rank_; ++k) x[k] = b[order_[k]];
  forward(x.data());
  backward(x.data());
  if (nullProducts_) {
    std::vector<double> parts(size_ - rank_);
    for (size_t k = 0; k < parts.size(); ++k)
      parts[k] = algebra_.dot(&nullSpace_[k * size_], x.data(), size_);
    nullProducts_->solve(parts);
    for (size_t k = 0; k < parts.size(); ++k)
      algebra_.addScaled(-parts[k], &nullSpace_[k * size_], size_, x.data());
  }
  for (size_t k = 0; k < size_; ++k) b[order_[k]] = x[k];
}

double Cholesky::inverseForm(std::span<const double> v) const {
  std::vector<double> y(size_);
  for (size_t k = 0; k < size_; ++k) y[k] = v[order_[k]];
  forward(y.data());
  return algebra_.dot(y.data(), y.data(), size_);
}

}  // namespace kindling
