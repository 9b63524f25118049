// The hot loops that bin rows and send them down a tree, in learning and in scoring.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/isa.h"

namespace kindling {

// Equally wide buckets, numbered from 0 to `last`. The outer two take all that lies beyond them.
struct Buckets {
  double start;
  double scale;
  double last;
};

// The bin of an entry is at (entry & rowMask) * step, counted in bins.
struct BinColumn {
  const uint8_t* bins;
  bool wide;
  size_t step;
  uint32_t rowMask;
};

// The top of a tree, filled out to a complete one. The children of node i are 2i and 2i + 1, from 1.
struct TreeTop {
  static constexpr size_t kMostLevels = 6;
  static constexpr size_t kMostExits = size_t{1} << kMostLevels;

  size_t levels;
  uint32_t offsets[kMostExits];       // where a node's column of bins starts in the tile
  uint32_t lastLeftBins[kMostExits];  // repeated in all four bytes, which makes a broadcast a plain load
};

// A set of bytes, one bit for each.
struct ByteSet {
  uint8_t bits[32];
};

struct RoutingKernels {
  static const RoutingKernels& forIsa(Isa isa);

  // The three scoring kernels take a multiple of this many rows.
  static constexpr size_t kPaddedRows = 64;

  // The whole part of (value - start) * scale, kept within the buckets. NaN gets bucket 0. Returns
  // whether all the values were finite.
  bool (*findBuckets)(const Buckets& buckets, const double* values, size_t count, int32_t* out);

  // Moves the entries whose bin has a 1 in `goesLeft` to the front, and the others to `right`, which
  // has room for all. Both keep their order. Returns how many went left.
  size_t (*partition)(const BinColumn& column, const uint8_t* goesLeft, uint32_t* entries, size_t count,
                      uint32_t* right);

  // The position, from the left, at which each row leaves the top.
  void (*descend)(const TreeTop& top, const uint8_t* tile, size_t rows, uint8_t* exits);

  // out = 0 where a bin is in the set, and more where it is not.
  void (*markOutside)(const ByteSet& set, const uint8_t* bins, size_t rows, uint8_t* out);

  // sums[row] += values[exits[row]], where there are TreeTop::kMostExits values.
  void (*addExitValues)(const double* values, const uint8_t* exits, size_t rows, double* sums);
};

KINDLING_DECLARE_KERNELS(RoutingKernels, kRouting)

}  // namespace kindling
