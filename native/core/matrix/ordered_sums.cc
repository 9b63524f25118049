#include "core/matrix/ordered_sums.h"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "kernels/algebra.h"

namespace kindling {
namespace {

// A thread can then start on another segment while its last one waits for its turn.
constexpr size_t kRoomsPerThread = 2;
// Narrow sums get more rooms, up to 128 KB.
constexpr size_t kSpareValues = size_t{1} << 14;

// Which segments have joined the total.
class Turns {
 public:
  Turns(size_t segments, size_t parts) : partsLeft_(segments, parts) {}

  // False if that will never be, since another task has failed.
  bool waitUntilJoined(const Context& context, size_t segment) {
    std::unique_lock lock(mutex_);
    // A task that is stopped before it starts tells nobody. Waiting by the steady clock needs glibc 2.30.
    const auto soon = [] { return std::chrono::system_clock::now() + std::chrono::milliseconds(1); };
    while (!moved_.wait_until(lock, soon(), [&] { return joined_ > segment || failed_; }))
      context.checkStop();
    return joined_ > segment;
  }

  // One thread at a time calls join(segment), for each segment whose turn has come.
  template <class Join>
  void finishPart(size_t segment, const Join& join) {
    std::unique_lock lock(mutex_);
    --partsLeft_[segment];
    while (!joining_ && joined_ < partsLeft_.size() && partsLeft_[joined_] == 0) {
      const size_t next = joined_;
      joining_ = true;
      lock.unlock();
      join(next);
      lock.lock();
      joining_ = false;
      ++joined_;
      moved_.notify_all();
    }
  }

  void fail() {
    const std::lock_guard lock(mutex_);
    failed_ = true;
    moved_.notify_all();
  }

 private:
  std::mutex mutex_;
  std::condition_variable moved_;
  std::vector<size_t> partsLeft_;
  size_t joined_ = 0;
  bool joining_ = false;
  bool failed_ = false;
};

}  // namespace

OrderedSums::OrderedSums(const Context& context, size_t segments, size_t width)
    : context_(context),
      segments_(segments),
      width_(width),
      // Rooms start on their own cache lines, so that threads do not share one.
      stride_(ceilDiv(width, 8) * 8),
      rooms_(std::min(segments - 1,
                      std::max(kRoomsPerThread * context.threads(), kSpareValues / (stride_ + 1)))) {}

std::span<double> OrderedSums::sum(const Add& add) {
  return run(1, false, [&](size_t segment, size_t, size_t lane, double* sums) { add(segment, lane, sums); });
}

std::span<double> OrderedSums::sumInParts(size_t parts, const AddPart& add) { return run(parts, false, add); }

std::span<double> OrderedSums::sumToAndFro(const Add& add) {
  backwards_ = !backwards_ && rooms_ == segments_ - 1;
  return run(1, backwards_,
             [&](size_t segment, size_t, size_t lane, double* sums) { add(segment, lane, sums); });
}

// Tasks start in order, so the one whose room a task waits for is already running.
std::span<double> OrderedSums::run(size_t parts, bool backwards, const AddPart& add) {
  const bool isFirst = sums_.empty();
  if (isFirst) sums_ = Buffer<double>((1 + rooms_) * stride_);
  clear(sums_.data(), isFirst ? sums_.size() : width_);
  Turns turns(segments_, parts);
  context_.forEach(segments_ * parts, [&](size_t task, size_t lane) {
    const size_t segment = backwards ? segments_ - 1 - task / parts : task / parts;
    if (segment > rooms_ && !turns.waitUntilJoined(context_, segment - rooms_)) return;
    try {
      add(segment, task % parts, lane, roomOf(segment));
    } catch (...) {
      turns.fail();
      throw;
    }
    turns.finishPart(segment, [&](size_t next) { join(next); });
  });
  return {sums_.data(), width_};
}

// In pieces small enough to stop between.
void OrderedSums::clear(double* sums, size_t count) const {
  context_.forRanges(count, size_t{1} << 17,
                     [&](size_t begin, size_t end) { std::fill(sums + begin, sums + end, 0.0); });
}

// Leaves the room at zero for its next segment, a piece at a time while that is in L1.
void OrderedSums::join(size_t segment) {
  constexpr size_t kPiece = 1024;
  double* room = roomOf(segment);
  for (size_t begin = 0; segment > 0 && begin < width_; begin += kPiece) {
    const size_t count = std::min(kPiece, width_ - begin);
    context_.kernels<AlgebraKernels>().addScaled(1, room + begin, count, &sums_[begin]);
    std::fill_n(room + begin, count, 0.0);
  }
}

double* OrderedSums::roomOf(size_t segment) {
  return sums_.data() + (segment == 0 ? 0 : 1 + (segment - 1) % rooms_) * stride_;
}

}  // namespace kindling
