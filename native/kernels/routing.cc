#include "kernels/routing.h"

#include "kernels/simd/byte_lanes.h"
#include "kernels/simd/words.h"

namespace kindling::KINDLING_ISA {
namespace {

bool findBuckets(const Buckets& buckets, const double* values, size_t count, int32_t* out) {
  const Doubles start = splat(buckets.start);
  const Doubles scale = splat(buckets.scale);
  const Doubles last = splat(buckets.last);
  // The next kilobytes of the column arrive while the caller searches these.
  constexpr size_t kValuesAhead = 256;
  Doubles zeros = splat(0);
  const auto positionOf = [&](Doubles value) {
    zeros = mulAdd(value, splat(0), zeros);
    const Doubles position = (value - start) * scale;
    return min(ifLess(splat(0), position, position, splat(0)), last);
  };
  size_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    prefetch(reinterpret_cast<const char*>(values + i) + kValuesAhead * sizeof(double));
    storeWholeParts(out + i, positionOf(load(values + i)));
  }
  for (; i < count; ++i) {
    int32_t lanes[kLanes];
    storeWholeParts(lanes, positionOf(splat(values[i])));
    out[i] = lanes[0];
  }
  return sum(zeros) == 0;
}

// An entry takes under a nanosecond, so a miss to memory has to be started this far ahead.
constexpr size_t kEntriesAhead = 96;

// Each entry is written to both sides and kept on one, so there is no branch to mispredict.
template <class Bin, bool kStrided>
size_t partitionOf(const BinColumn column, const uint8_t* goesLeft, uint32_t* entries, size_t count,
                   uint32_t* right) {
  const Bin* bins = reinterpret_cast<const Bin*>(column.bins);
  const auto binOf = [=](uint32_t entry) {
    return bins + (entry & column.rowMask) * (kStrided ? column.step : 1);
  };
  size_t lefts = 0;
  const auto place = [&](size_t i, uint32_t entry, size_t isLeft) {
    entries[lefts] = right[i - lefts] = entry;
    lefts += isLeft;
  };
  // A few entries are looked up before any is written; see "Loads first" in isa.h.
  constexpr size_t kAtOnce = 8;
  size_t i = 0;
  for (; i + kAtOnce <= count; i += kAtOnce) {
    if (i + kEntriesAhead + kAtOnce <= count) {
      prefetch(binOf(entries[i + kEntriesAhead]));
      prefetch(binOf(entries[i + kEntriesAhead + kAtOnce / 2]));
    }
    uint32_t some[kAtOnce];
    uint8_t isLeft[kAtOnce];
    for (size_t k = 0; k < kAtOnce; ++k) isLeft[k] = goesLeft[*binOf(some[k] = entries[i + k])];
    for (size_t k = 0; k < kAtOnce; ++k) place(i + k, some[k], isLeft[k]);
  }
  for (; i < count; ++i) place(i, entries[i], goesLeft[*binOf(entries[i])]);
  return lefts;
}

size_t partition(const BinColumn& column, const uint8_t* goesLeft, uint32_t* entries, size_t count,
                 uint32_t* right) {
  if (column.wide) return partitionOf<uint16_t, true>(column, goesLeft, entries, count, right);
  if (column.step > 1) return partitionOf<uint8_t, true>(column, goesLeft, entries, count, right);
  return partitionOf<uint8_t, false>(column, goesLeft, entries, count, right);
}

#ifdef KINDLING_BYTE_MASKS

// Each row makes only its own tests: a level's bins are picked by one blend a node, and its thresholds by
// look-up. That is half the instructions of testing every node.

// Each row's bin at its node of level kLevel, among those whose turns from level kTurn on are kLater.
template <size_t kLevel, size_t kTurn = kLevel, size_t kLater = 0>
inline ByteLanes binsAt(const TreeTop& top, const uint8_t* tile, const ByteMask* wentLeft) {
  if constexpr (kTurn == 0) {
    return loadByteLanes(tile + top.offsets[(size_t{1} << kLevel) + kLater]);
  } else {
    constexpr size_t kRight = size_t{1} << (kLevel - kTurn);
    return pick(wentLeft[kTurn - 1], binsAt<kLevel, kTurn - 1, kLater>(top, tile, wentLeft),
                binsAt<kLevel, kTurn - 1, kLater + kRight>(top, tile, wentLeft));
  }
}

// `position` is counted from the left of level kLevel.
template <size_t kLevels, size_t kLevel = 0>
inline ByteLanes exitsFrom(const TreeTop& top, const uint8_t* thresholds, const uint8_t* tile,
                           ByteLanes position, ByteMask* wentLeft) {
  if constexpr (kLevel == kLevels) {
    return position;
  } else {
    const uint8_t* ofLevel = thresholds + (size_t{1} << kLevel);
    ByteLanes threshold = lookUp(ofLevel, position);
    if constexpr (kLevel == 5) threshold = pick(wentLeft[0], threshold, lookUp(ofLevel + 16, position));
    wentLeft[kLevel] = atMost(binsAt<kLevel>(top, tile, wentLeft), threshold);
    const ByteLanes right = position + position + splatByte(1);
    return exitsFrom<kLevels, kLevel + 1>(top, thresholds, tile, lessOneWhere(wentLeft[kLevel], right),
                                          wentLeft);
  }
}

template <size_t kLevels>
void descendLevels(const TreeTop& top, const uint8_t* tile, size_t rows, uint8_t* exits) {
  uint8_t thresholds[TreeTop::kMostExits];
  for (size_t node = 0; node < TreeTop::kMostExits; ++node)
    thresholds[node] = static_cast<uint8_t>(top.lastLeftBins[node]);
  for (size_t row = 0; row < rows; row += sizeof(ByteLanes)) {
    ByteMask wentLeft[TreeTop::kMostLevels];
    store(exits + row, exitsFrom<kLevels>(top, thresholds, tile + row, splatByte(0), wentLeft));
  }
}

#else

// Every node is tested for every row, bottom up: the exit within a subtree is the exit within its
// left half, or that within its right half plus the size of the left.
template <size_t kLevels, size_t kNode>
inline ByteLanes exitsBelow(const TreeTop& top, const uint8_t* tile) {
  if constexpr (kLevels == 0) {
    return splatByte(0);
  } else {
    const ByteLanes left = exitsBelow<kLevels - 1, 2 * kNode>(top, tile);
    const ByteLanes right = exitsBelow<kLevels - 1, 2 * kNode + 1>(top, tile);
    return ifAbove(loadByteLanes(tile + top.offsets[kNode]), splatBytes(top.lastLeftBins[kNode]), right,
                   splatByte(1 << (kLevels - 1)), left);
  }
}

template <size_t kLevels>
void descendLevels(const TreeTop& top, const uint8_t* tile, size_t rows, uint8_t* exits) {
  for (size_t row = 0; row < rows; row += sizeof(ByteLanes))
    store(exits + row, exitsBelow<kLevels, 1>(top, tile + row));
}

#endif

template <size_t kLevels = TreeTop::kMostLevels>
void descend(const TreeTop& top, const uint8_t* tile, size_t rows, uint8_t* exits) {
  if constexpr (kLevels > 0) {
    if (top.levels < kLevels) return descend<kLevels - 1>(top, tile, rows, exits);
  }
  descendLevels<kLevels>(top, tile, rows, exits);
}

void markOutside(const ByteSet& set, const uint8_t* bins, size_t rows, uint8_t* out) {
#ifdef KINDLING_BYTE_TABLES
  constexpr uint8_t kBits[16] = {1, 2, 4, 8, 16, 32, 64, 128};
  const ByteLanes zero = splatByte(0);
  for (size_t row = 0; row < rows; row += sizeof(ByteLanes)) {
    const ByteLanes bin = loadByteLanes(bins + row);
    const ByteLanes index = shiftRight<3>(bin) & splatByte(15);
    const ByteLanes eight =
        ifAbove(bin, splatByte(127), lookUp(set.bits + 16, index), zero, lookUp(set.bits, index));
    store(out + row, ifAbove(eight & lookUp(kBits, bin & splatByte(7)), zero, zero, zero, splatByte(1)));
  }
#else
  for (size_t row = 0; row < rows; ++row) out[row] = ~(set.bits[bins[row] / 8] >> bins[row] % 8) & 1;
#endif
}

void addExitValues(const double* values, const uint8_t* exits, size_t rows, double* sums) {
#ifdef KINDLING_AVX512
  // The 64 values sit in eight registers. A permute picks from two of them, and blends do the rest.
  Doubles table[8];
  for (size_t k = 0; k < 8; ++k) table[k] = load(values + k * kLanes);
  for (size_t row = 0; row < rows; row += kLanes) {
    const __m512i exit =
        _mm512_maskz_cvtepu8_epi64(kAllLanes, _mm_loadl_epi64(reinterpret_cast<const __m128i*>(exits + row)));
    const auto pick = [&](size_t k) { return _mm512_permutex2var_pd(table[k].raw, exit, table[k + 1].raw); };
    const __mmask8 oddSixteen = _mm512_test_epi64_mask(exit, splatWord(16).raw);
    const __m512d value = _mm512_mask_blend_pd(_mm512_test_epi64_mask(exit, splatWord(32).raw),
                                               _mm512_mask_blend_pd(oddSixteen, pick(0), pick(2)),
                                               _mm512_mask_blend_pd(oddSixteen, pick(4), pick(6)));
    store(sums + row, load(sums + row) + Doubles{value});
  }
#else
  for (size_t row = 0; row < rows; row += kLanes) {
    double picked[kLanes];
    for (size_t k = 0; k < kLanes; ++k) picked[k] = values[exits[row + k]];
    store(sums + row, load(sums + row) + load(picked));
  }
#endif
}

}  // namespace

const RoutingKernels kRouting = {findBuckets, partition, descend<>, markOutside, addExitValues};

}  // namespace kindling::KINDLING_ISA
