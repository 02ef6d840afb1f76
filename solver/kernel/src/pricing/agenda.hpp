// The moves that labeling has yet to make, earliest first and then cheapest first.
#pragma once

#include <algorithm>
#include <vector>

#include "pricing/label.hpp"

namespace microtransit {

// A label is only built, and tested, when its time comes.
struct Arrival {
    double time, cost;
    const Label* from;
    Move* move;
};

// Time is cut into buckets, and only the current one is kept as a heap, which is small enough to be quick.
class Agenda {
  public:
    void reset(double earliest, double latest) {
        for (std::vector<Arrival>& bucket : buckets_) release(bucket);
        earliest_ = earliest;
        buckets_per_minute_ = kBuckets / std::max(latest - earliest, 1.0);
        current_ = size_ = 0;
    }

    bool empty() const { return size_ == 0; }
    std::size_t bytes() const { return 2 * size_ * sizeof(Arrival); }

    // No earlier than the last one popped.
    void push(const Arrival& arrival) {
        const double place =
            std::clamp((arrival.time - earliest_) * buckets_per_minute_, 0.0, kBuckets - 1.0);
        const std::size_t bucket = std::max(current_, static_cast<std::size_t>(place));
        buckets_[bucket].push_back(arrival);
        if (bucket == current_) std::ranges::push_heap(buckets_[bucket], later);
        ++size_;
    }

    Arrival pop() {
        while (buckets_[current_].empty()) {
            release(buckets_[current_]);
            std::ranges::make_heap(buckets_[++current_], later);
        }
        std::vector<Arrival>& heap = buckets_[current_];
        std::ranges::pop_heap(heap, later);
        const Arrival next = heap.back();
        heap.pop_back();
        --size_;
        return next;
    }

  private:
    static constexpr std::size_t kBuckets = 1024;
    static constexpr auto later = [](const Arrival& a, const Arrival& b) {
        return a.time != b.time ? a.time > b.time : a.cost > b.cost;
    };

    // Small buckets keep their memory for the next run.
    static void release(std::vector<Arrival>& bucket) {
        constexpr std::size_t kMostKept = 512;
        bucket.clear();
        if (bucket.capacity() > kMostKept) bucket.shrink_to_fit();
    }

    std::vector<std::vector<Arrival>> buckets_{kBuckets};
    double earliest_ = 0, buckets_per_minute_ = 1;
    std::size_t current_ = 0, size_ = 0;
};

}  // namespace microtransit
