#include "core/metrics/ranking.h"

#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/frame/radix.h"
#include "core/runtime/random.h"

namespace kindling {
namespace {

using namespace radix;

// 16,384 rows and their scratch copy fill half of a 1 MB L2. Past 1,024 buckets, the lines being written
// while rows are dealt out would no longer fit in L1.
constexpr size_t kBucketRows = size_t{1} << 14;
constexpr size_t kMostBuckets = 1024;
constexpr size_t kSamplesPerBucket = 16;
constexpr size_t kRowsPerTask = size_t{1} << 17;
constexpr unsigned kMostDigitBits = 14;
// Up to this many rows, insertion beats another pass.
constexpr size_t kFewRows = 24;

constexpr uint64_t kSign = uint64_t{1} << 63;

// Doubles order like their bits, but for the negative ones, which order in reverse. It is its own inverse.
uint64_t reorder(uint64_t bits) { return (bits & kSign) != 0 ? bits : ~bits & ~kSign; }

// Adding zero turns -0 into 0.
uint64_t keyOf(double score) { return reorder(std::bit_cast<uint64_t>(score + 0.0)); }

// Deals the rows out by the leading bits in which they differ, to about one row a pile. Piles that are
// still large are dealt again, and one pass of insertion finishes the rest.
void radixSort(const Context& context, std::span<RankedRow> rows, RankedRow* scratch) {
  if (rows.size() <= kFewRows) return insertionSort(rows);
  context.checkStop();
  const KeyRange range = rangeOf(rows);
  if (range.least == range.most) return;

  const Digit digit(range, std::min(kMostDigitBits, static_cast<unsigned>(std::bit_width(rows.size()))));
  std::vector<uint32_t> ends(digit.of(range.most) + 2);
  for (const RankedRow& row : rows) ++ends[digit.of(row.key) + 1];
  for (size_t pile = 1; pile < ends.size(); ++pile) ends[pile] += ends[pile - 1];
  for (const RankedRow& row : rows) scratch[ends[digit.of(row.key)]++] = row;
  std::copy_n(scratch, rows.size(), rows.begin());

  size_t begin = 0;
  for (const uint32_t end : ends) {
    if (end - begin > kFewRows) radixSort(context, rows.subspan(begin, end - begin), scratch);
    begin = end;
  }
  insertionSort(rows);
}

double scoreOf(uint64_t key) { return std::bit_cast<double>(reorder(key)); }

// Finds a score's bucket. An even grid over the scores gives the first bucket that it can be in, and a binary
// search without branches does the rest: a step or two, unless the scores crowd into a few cells.
class Splitters {
 public:
  Splitters(const ScoredRows& scored, size_t buckets) : last_(buckets - 1), keys_(2 * buckets, ~uint64_t{0}) {
    Random random(0);
    std::vector<uint64_t> sample(buckets > 1 ? buckets * kSamplesPerBucket : 0);
    for (uint64_t& key : sample)
      key = keyOf(scored.scores[random.below(scored.labels.size()) * scored.stride]);
    std::ranges::sort(sample);
    for (size_t b = 1; b < buckets; ++b) keys_[b] = sample[b * kSamplesPerBucket];

    firstOf_.resize(kCellsPerBucket * buckets + 1);
    lastCell_ = static_cast<double>(firstOf_.size() - 2);
    if (buckets > 2) {
      top_ = scoreOf(keys_[1]);
      const double scale = lastCell_ / (top_ - scoreOf(keys_[last_]));
      if (std::isfinite(scale)) scale_ = scale;
    }
    for (size_t b = 1; b < buckets; ++b) ++firstOf_[cellOf(scoreOf(keys_[b])) + 1];
    firstStep_ = std::bit_floor(size_t{std::ranges::max(firstOf_)});
    std::partial_sum(firstOf_.begin(), firstOf_.end(), firstOf_.begin());
  }

  // Several searches at once hide the wait for each step's load.
  static constexpr size_t kAtOnce = 8;
  std::array<size_t, kAtOnce> bucketsOf(const std::array<double, kAtOnce>& scores) const {
    std::array<size_t, kAtOnce> found{};
    std::array<uint64_t, kAtOnce> keys{};
    for (size_t i = 0; i < kAtOnce; ++i) {
      found[i] = firstOf_[cellOf(scores[i])];
      keys[i] = keyOf(scores[i]);
    }
    for (size_t step = firstStep_; step > 0; step /= 2) {
      for (size_t i = 0; i < kAtOnce; ++i)
        found[i] = std::min(last_, found[i] + static_cast<size_t>(keys[i] >= keys_[found[i] + step]) * step);
    }
    return found;
  }

 private:
  // The grid then takes at most 16 KB, and stays in L1 beside the keys.
  static constexpr size_t kCellsPerBucket = 8;

  // It never falls as the key rises. What is not a number, such as infinity times a scale of 0, goes in cell
  // 0.
  size_t cellOf(double score) const {
    const double cell = (top_ - score) * scale_;
    return static_cast<size_t>(static_cast<int>(std::min(lastCell_, cell > 0 ? cell : 0)));
  }

  size_t last_;
  std::vector<uint64_t> keys_;     // the least key of each bucket, and then padding
  std::vector<uint16_t> firstOf_;  // by cell
  double top_ = 0;
  double scale_ = 0;
  double lastCell_ = 0;
  size_t firstStep_ = 0;
};

}  // namespace

double RankedRow::score() const { return scoreOf(key); }

Ranking rank(const Context& context, const ScoredRows& scored) {
  const size_t count = scored.labels.size();
  const size_t buckets = std::min(kMostBuckets, std::bit_ceil(count / kBucketRows + 1));
  const Splitters splitters(scored, buckets);
  const auto scoreAt = [&](size_t row) { return scored.scores[row * scored.stride]; };

  Buffer<uint16_t> bucketOf(count);
  std::vector<size_t> cursors(ceilDiv(count, kRowsPerTask) * buckets);
  context.forRanges(count, kRowsPerTask, [&](size_t begin, size_t end) {
    size_t* sizes = &cursors[begin / kRowsPerTask * buckets];
    for (size_t first = begin; first < end; first += Splitters::kAtOnce) {
      std::array<double, Splitters::kAtOnce> scores{};
      for (size_t i = 0; i < scores.size(); ++i) scores[i] = scoreAt(std::min(first + i, end - 1));
      const auto found = splitters.bucketsOf(scores);
      for (size_t i = 0; i < scores.size() && first + i < end; ++i) ++sizes[bucketOf[first + i] = found[i]];
    }
  });

  Ranking ranking{Buffer<RankedRow>(count), {0}};
  for (size_t b = 0, placed = 0; b < buckets; ++b) {
    for (size_t at = b; at < cursors.size(); at += buckets) placed += std::exchange(cursors[at], placed);
    ranking.starts.push_back(placed);
  }
  context.forRanges(count, kRowsPerTask, [&](size_t begin, size_t end) {
    size_t* next = &cursors[begin / kRowsPerTask * buckets];
    for (size_t row = begin; row < end; ++row) {
      const double weight = scored.weights.empty() ? 1 : scored.weights[row];
      ranking.rows[next[bucketOf[row]]++] = {keyOf(scoreAt(row)),
                                             std::copysign(weight, scored.labels[row] > 0.5 ? 1.0 : -1.0)};
    }
  });

  std::vector<Buffer<RankedRow>> scratch(context.threads());
  context.forEach(buckets, [&](size_t b, size_t lane) {
    const size_t size = ranking.starts[b + 1] - ranking.starts[b];
    if (scratch[lane].size() < size) scratch[lane] = Buffer<RankedRow>(size);
    radixSort(context, {ranking.rows.data() + ranking.starts[b], size}, scratch[lane].data());
  });
  return ranking;
}

}  // namespace kindling
