// Sums of every slot over groups of rows, such as classes or clusters.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/matrix/segments.h"

namespace kindling {

// What is known about the rows of a tile. Null weights and factors are all 1.
struct GroupedRows {
  const int32_t* groups;  // each below the number of groups, in memory that JavaScript cannot overwrite
  const double* weights;
  const double* factors;  // what a row's cells are multiplied by, its weight included
  double cost = 0;        // anything else to add up over the tiles
};

class GroupSums {
 public:
  using Describe = std::function<GroupedRows(Range rows, size_t lane)>;

  // `describeCost` is what `describe` takes for a row, in cells.
  GroupSums(const Context& context, const Matrix& matrix, size_t groups, size_t describeCost = 0);

  // Wide sums are too large to keep one for each thread.
  size_t segments() const { return segments_.count(); }

  // Replaces the sums by those of one pass. A tile is summed while `describe` still has it in cache.
  void run(size_t tileRows, const Describe& describe);

  std::span<double> sumsOf(size_t group) { return totals_.subspan(group * matrix_.slots, matrix_.slots); }
  double weightOf(size_t group) const { return totals_[groups_ * matrix_.slots + group]; }
  double cost() const { return totals_.back(); }

 private:
  size_t width() const { return groups_ * (matrix_.slots + 1) + 1; }

  const Context& context_;
  const Matrix& matrix_;
  const size_t groups_;
  const Segments segments_;
  OrderedSums sums_;
  std::span<double> totals_;
};

// Numbers from JavaScript as groups, checked to lie below `count`.
template <class Number>
Buffer<int32_t> checkedGroups(const Context& context, std::span<const Number> numbers, size_t count) {
  Buffer<int32_t> groups(numbers.size());
  context.forRanges(numbers.size(), size_t{1} << 17, [&](size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) {
      const double number = numbers[row];
      require(number >= 0 && number < static_cast<double>(count), "every row in a group");
      groups[row] = static_cast<int32_t>(number);
    }
  });
  return groups;
}

// Rows whose groups are known in advance. Empty weights and factors are all 1.
struct Grouping {
  size_t count;
  std::span<const int32_t> groups;
  std::span<const double> weights;
  std::span<const double> factors;
};

struct GroupTotals {
  std::vector<double> weights;
  Buffer<double> values;  // groups by slots
};

GroupTotals sumByGroup(const Context& context, const Matrix& matrix, const Grouping& grouping);

// The sums over the weights, and zeros for a group that weighs nothing.
GroupTotals meanByGroup(const Context& context, const Matrix& matrix, const Grouping& grouping);

// The population variance of each group's slots, from their distances to `means`.
Buffer<double> varianceByGroup(const Context& context, const Matrix& matrix, const Grouping& grouping,
                               const GroupTotals& means);

// Calls visit(group, slot, position) for every value of a table of groups by slots, on the pool.
template <class Visit>
void forGroupSlots(const Context& context, size_t groups, size_t slots, const Visit& visit) {
  context.forRanges(groups * slots, size_t{1} << 15, [&](size_t begin, size_t end) {
    for (size_t at = begin, group = begin / slots, slot = begin % slots; at < end; ++at) {
      visit(group, slot, at);
      if (++slot < slots) continue;
      slot = 0;
      ++group;
    }
  });
}

}  // namespace kindling
