#include "core/matrix/gram.h"

#include <cmath>
#include <optional>
#include <utility>

#include "core/matrix/lifted_slots.h"
#include "core/matrix/segments.h"
#include "core/matrix/strips.h"
#include "kernels/algebra.h"

namespace kindling {
namespace {

// A column is packed once for each other panel, so panels are wide; the kernel keeps its part of them in L2.
constexpr size_t kPanelColumns = 192;

// A narrow table's rows stay in L2 with those that are being fetched. A wide one's cannot, and longer columns
// then waste less on starting and ending each sum.
size_t panelRowsFor(size_t columns) { return columns <= 96 ? 256 : 512; }

// From this many columns on, a tile has pairs of blocks enough for dozens of threads, and its packing is
// shared.
constexpr size_t kLeastStripColumns = 8 * Strips::kBlockColumns;
// A column's share of a tile is then a page, and two blocks of it fit in a 1 MB L2.
constexpr size_t kStripRows = 512;

size_t roundUp(size_t value, size_t multiple) { return ceilDiv(value, multiple) * multiple; }

// Sums raw products into the lower triangle of a square whose positions are: the slots of full blocks,
// the lifted slots, a column of ones (whose products are the plain sums), padding, and then the other slots.
class RawProducts {
 public:
  RawProducts(const Context& context, const Matrix& matrix, std::span<const double> weights)
      : context_(context),
        algebra_(context.kernels<AlgebraKernels>()),
        rows_(matrix.rows),
        weights_(weights),
        centres_(chooseCentres(matrix, weights)),
        positions_(matrix.slots),
        lifted_(context, matrix, weights) {
    for (const Block& block : matrix.blocks) {
      for (size_t j = 0; block.isFull() && j < block.size; ++j) addFull(block.firstSlot + j, block, j);
    }
    const Matrix lifted = lifted_.matrix();
    const std::vector<double> liftedCentres = chooseCentres(lifted, weights);
    for (size_t j = 0; j < lifted.slots; ++j) {
      centres_[lifted_.slots()[j]] = liftedCentres[j];
      addFull(lifted_.slots()[j], lifted.blocks[0], j);
    }
    side_ = padded_ = roundUp(
        full_.size() + 1, goesByTiles() ? AlgebraKernels::kMostStripColumns : AlgebraKernels::kPaddedColumns);
    panelRows_ = panelRowsFor(padded_);
    for (const Block& block : matrix.blocks) {
      if (block.isFull()) continue;
      sparse_.push_back(block);
      for (size_t slot = block.firstSlot; slot < block.firstSlot + block.size; ++slot) {
        if (!std::ranges::binary_search(lifted_.slots(), slot)) positions_[slot] = side_++;
      }
    }
  }

  size_t side() const { return side_; }
  size_t positionOf(size_t slot) const { return positions_[slot]; }
  size_t positionOfOnes() const { return full_.size(); }
  double centreOf(size_t slot) const { return centres_[slot]; }

  // The square stays for as long as this does.
  const double* sum(const Matrix& matrix) {
    if (goesByTiles()) {
      OrderedSums& one = sums_.emplace(context_, 1, side_ * side_);
      return one.sum([&](size_t, size_t, double* square) { addByTiles(square); }).data();
    }
    const Segments segments(matrix.rows, matrix.cellsPerRow() * (1 + matrix.cellsPerRow() / 16),
                            side_ * side_);
    return sumBySegments(segments, sums_.emplace(context_, segments.count(), side_ * side_));
  }

 private:
  bool goesByTiles() const { return full_.size() >= kLeastStripColumns; }

  // All threads work on one tile of rows at a time, and add to one square.
  void addByTiles(double* square) const {
    constexpr size_t kSide = Strips::kBlockColumns;
    Strips strips(context_, full_.size() + 1, std::min(rows_, kStripRows));
    const size_t blocks = strips.blocks();
    std::vector<double> roots(kStripRows, 1.0);
    for (size_t begin = 0; begin < rows_; begin += kStripRows) {
      const Range rows{begin, std::min(rows_, begin + kStripRows)};
      for (size_t k = 0; !weights_.empty() && k < rows.size(); ++k) roots[k] = std::sqrt(weights_[begin + k]);
      context_.forEach(blocks, [&](size_t block, size_t) { fillBlock(strips, block, rows, roots.data()); });
      // The sparse rows may be the longest task, so they go first.
      context_.forEach(1 + blocks * blocks, [&](size_t task, size_t) {
        if (task == 0) return sparse_.empty() ? void() : addSparse(rows, square);
        const size_t top = (task - 1) / blocks, left = (task - 1) % blocks;
        if (left <= top)
          strips.addProducts(top, left, rows.size(), square + (top * side_ + left) * kSide, side_);
      });
    }
  }

  void fillBlock(Strips& strips, size_t block, Range rows, const double* roots) const {
    const std::span<const FullSlot> slots = full_;
    const size_t first = std::min(slots.size(), block * Strips::kBlockColumns);
    const auto own = slots.subspan(first, std::min(Strips::kBlockColumns, slots.size() - first));
    if (std::ranges::any_of(own, [](const FullSlot& slot) { return slot.stride > 1; })) {
      return strips.fill(block, rows.size(), [=](size_t k, size_t c) {
        return c < slots.size() ? slots[c].at(rows.begin + k) * roots[k] : roots[k];
      });
    }
    static constexpr double kZeros[kStripRows] = {};
    const auto columnOf = [&](size_t c) -> CentredColumn {
      if (c < slots.size()) return {slots[c].values + rows.begin, slots[c].centre, c};
      return {kZeros, c == positionOfOnes() ? -1.0 : 0.0, c};
    };
    strips.pack(block, rows.size(), columnOf, roots);
  }

  // Threads take different rows, and each segment has a square of its own.
  const double* sumBySegments(const Segments& segments, OrderedSums& sums) const {
    // Each task of a segment writes its own part of the square: a pair of panels, or the sparse rows.
    std::vector<std::pair<size_t, size_t>> pairs;
    for (size_t i = 0; i < padded_; i += kPanelColumns) {
      for (size_t j = 0; j <= i; j += kPanelColumns) pairs.emplace_back(i, j);
    }
    const size_t parts = pairs.size() + (sparse_.empty() ? 0 : 1);
    std::vector<Buffer<double>> scratch(context_.threads());
    const auto addPart = [&](size_t segment, size_t part, size_t lane, double* square) {
      if (part == pairs.size()) {
        segments.forTiles(context_, segment, panelRows_,
                          [&](size_t begin, size_t end) { addSparse({begin, end}, square); });
        return;
      }
      if (scratch[lane].empty())
        scratch[lane] = Buffer<double>((2 * std::min(padded_, kPanelColumns) + 1) * panelStride());
      segments.forTiles(context_, segment, panelRows_, [&](size_t begin, size_t end) {
        addPanels({begin, end}, pairs[part].first, pairs[part].second, scratch[lane].data(), square);
      });
    };
    return sums.sumInParts(parts, addPart).data();
  }

  struct FullSlot {
    double at(size_t row) const { return values[row * stride] - centre; }

    const double* values;
    size_t stride;
    double centre;
  };

  void addFull(size_t slot, const Block& block, size_t j) {
    positions_[slot] = full_.size();
    full_.push_back({block.values.data() + j, block.size, centres_[slot]});
  }

  // A cache line more than a power of two, or the columns would all compete for the same few sets of L1.
  size_t panelStride() const { return panelRows_ + 8; }
  size_t panelWidth(size_t first) const { return std::min(kPanelColumns, padded_ - first); }

  // Both sides of a product are scaled by the root of the weight, so one packed panel serves as either.
  void pack(Range rows, size_t first, const double* roots, double* panel) const {
    for (size_t c = first; c < first + panelWidth(first); ++c, panel += panelStride()) {
      if (c < full_.size() && full_[c].stride == 1) {
        algebra_.centre(full_[c].values + rows.begin, rows.size(), full_[c].centre, roots, panel);
      } else {
        const double constant = c == positionOfOnes() ? 1 : 0;
        for (size_t i = 0; i < rows.size(); ++i)
          panel[i] = c < full_.size() ? full_[c].at(rows.begin + i) : constant;
        if (roots != nullptr) algebra_.centre(panel, rows.size(), 0, roots, panel);
      }
      std::fill(panel + rows.size(), panel + roundUp(rows.size(), AlgebraKernels::kPaddedRows), 0.0);
    }
  }

  void addPanels(Range rows, size_t i, size_t j, double* scratch, double* square) const {
    double* roots = weights_.empty() ? nullptr : scratch;
    for (size_t k = 0; roots != nullptr && k < rows.size(); ++k)
      roots[k] = std::sqrt(weights_[rows.begin + k]);
    double* left = scratch + panelStride();
    double* right = i == j ? left : left + kPanelColumns * panelStride();
    pack(rows, i, roots, left);
    if (i != j) pack(rows, j, roots, right);

    // The multipliers leave memory idle, so the next tile is fetched while this one is multiplied.
    const double* next[2 * kPanelColumns];
    size_t count = 0;
    const auto expect = [&](size_t first) {
      for (size_t c = first; c < std::min(full_.size(), first + kPanelColumns); ++c) {
        if (full_[c].stride == 1) next[count++] = full_[c].values + rows.end;
      }
    };
    if (rows.end + panelRows_ <= rows_) {
      expect(i);
      if (i != j) expect(j);
    }
    algebra_.crossProducts({left, panelWidth(i)}, {right, panelWidth(j)}, panelStride(),
                           roundUp(rows.size(), AlgebraKernels::kPaddedRows), {next, count},
                           square + i * side_ + j, side_);
  }

  void addSparse(Range rows, double* square) const {
    std::vector<double> fullCells(full_.size() + 1, 1.0);
    std::vector<std::pair<size_t, double>> earlier;
    for (size_t row = rows.begin; row < rows.end; ++row) {
      context_.checkStop();
      for (size_t c = 0; c < full_.size(); ++c) fullCells[c] = full_[c].at(row);
      earlier.clear();
      for (const Block& block : sparse_) {
        block.forCells(row, row + 1, [&](size_t, size_t slot, double value) {
          if (positions_[slot] < padded_) return;
          const double weighted = weights_.empty() ? value : weights_[row] * value;
          double* line = square + positions_[slot] * side_;
          for (size_t c = 0; c < fullCells.size(); ++c) line[c] += weighted * fullCells[c];
          earlier.emplace_back(positions_[slot], value);
          for (const auto& [position, other] : earlier) line[position] += weighted * other;
        });
      }
    }
  }

  const Context& context_;
  const AlgebraKernels& algebra_;
  size_t rows_;
  std::span<const double> weights_;
  std::vector<double> centres_;
  std::vector<size_t> positions_;
  LiftedSlots lifted_;
  std::vector<FullSlot> full_;
  std::vector<Block> sparse_;
  size_t padded_ = 0;
  size_t panelRows_ = 0;
  size_t side_ = 0;
  std::optional<OrderedSums> sums_;
};

}  // namespace

Gram computeGram(const Context& context, const Matrix& matrix, std::span<const double> weights) {
  const size_t slots = matrix.slots;
  RawProducts raw(context, matrix, weights);
  const double* square = raw.sum(matrix);
  const auto product = [&](size_t a, size_t b) {
    return square[std::max(a, b) * raw.side() + std::min(a, b)];
  };

  const std::vector<double> zeros(slots);
  Gram gram{{totalWeights(matrix.rows, weights), zeros, zeros, {}}, Buffer<double>(slots * slots)};
  std::vector<double> sums(slots);
  for (size_t i = 0; i < slots; ++i) {
    sums[i] = product(raw.positionOf(i), raw.positionOfOnes());
    gram.moments.setFromSums(i, raw.centreOf(i), sums[i], product(raw.positionOf(i), raw.positionOf(i)));
  }

  // Dividing last keeps the counts of one-hot slots exact, so that those which sum to one are found to be
  // collinear. The power of two changes no digit, and keeps the products in range.
  const double unit = std::ldexp(1.0, -std::max(std::ilogb(gram.moments.weight.sum), -1000));
  const double weight = gram.moments.weight.sum * unit;
  context.forRanges(slots, 64, [&](size_t begin, size_t end) {
    // Above the diagonal the square is read downwards, so a few rows go along together and share its cache
    // lines.
    for (size_t first = 0; first < slots; first += 64) {
      for (size_t i = begin; i < end; ++i) {
        for (size_t j = first; j < std::min(slots, first + 64); ++j) {
          const double uncentred = product(raw.positionOf(i), raw.positionOf(j));
          gram.products[i * slots + j] = (weight * uncentred - unit * sums[i] * sums[j]) / weight;
        }
      }
    }
  });
  return gram;
}

}  // namespace kindling
