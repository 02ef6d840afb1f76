// The moves that labeling has yet to make, earliest first and then cheapest first.
#pragma once

#include <algorithm>
#include <vector>

#include "prefetch.hpp"
#include "pricing/label.hpp"

namespace microtransit {

// A label is only built, and tested, when its time comes.
struct Arrival {
    double time, cost;
    const Label* from;
    Move* move;
};

// Time is cut into buckets. Each is sorted when its turn comes, and what joins it after that is kept as a
// heap.
class Agenda {
  public:
    void reset(double earliest, double latest) {
        for (std::vector<Arrival>& bucket : buckets_) release(bucket);
        earliest_ = earliest;
        buckets_per_minute_ = kBuckets / std::max(latest - earliest, 1.0);
        latecomers_.clear();
        current_ = size_ = 0;
    }

    bool empty() const { return size_ == 0; }
    std::size_t bytes() const { return 2 * size_ * sizeof(Arrival); }

    // No earlier than the last one popped.
    void push(const Arrival& arrival) {
        const double place =
            std::clamp((arrival.time - earliest_) * buckets_per_minute_, 0.0, kBuckets - 1.0);
        const std::size_t bucket = std::max(current_, static_cast<std::size_t>(place));
        (bucket == current_ ? latecomers_ : buckets_[bucket]).push_back(arrival);
        if (bucket == current_) std::ranges::push_heap(latecomers_, later);
        ++size_;
    }

    Arrival pop() {
        while (buckets_[current_].empty() && latecomers_.empty()) {
            release(buckets_[current_]);
            std::ranges::sort(buckets_[++current_], later);
        }
        std::vector<Arrival>& sorted = buckets_[current_];
        fetch_ahead(sorted);
        const bool is_late = sorted.empty() || (!latecomers_.empty() && later(sorted.back(), latecomers_[0]));
        if (is_late) std::ranges::pop_heap(latecomers_, later);
        std::vector<Arrival>& source = is_late ? latecomers_ : sorted;
        const Arrival next = source.back();
        source.pop_back();
        --size_;
        return next;
    }

  private:
    static constexpr std::size_t kBuckets = 1024;
    static constexpr auto later = [](const Arrival& a, const Arrival& b) {
        return a.time != b.time ? a.time > b.time : a.cost > b.cost;
    };

    // Building a label waits mostly for memory. Each step here follows the pointers that the one before
    // fetched.
    static void fetch_ahead(const std::vector<Arrival>& sorted) {
        if (sorted.size() < 12) return;
        const Arrival &third = sorted.end()[-12], &second = sorted.end()[-8], &first = sorted.end()[-4];
        prefetch_address(third.from), prefetch_address(&third.from->cuts), prefetch_address(third.move);
        prefetch_address(second.from->state), prefetch_address(second.from->numbers);
        prefetch_address(second.from->names), prefetch_address(second.move->target);
        prefetch_address(first.from->state->open.data());
        if (const State* target = first.move->target) {
            prefetch_address(target->open.data()), prefetch_address(target->shelves);
        }
    }

    // Small buckets keep their memory for the next run.
    static void release(std::vector<Arrival>& bucket) {
        constexpr std::size_t kMostKept = 512;
        bucket.clear();
        if (bucket.capacity() > kMostKept) bucket.shrink_to_fit();
    }

    std::vector<std::vector<Arrival>> buckets_{kBuckets};
    std::vector<Arrival> latecomers_;
    double earliest_ = 0, buckets_per_minute_ = 1;
    std::size_t current_ = 0, size_ = 0;
};

}  // namespace microtransit
