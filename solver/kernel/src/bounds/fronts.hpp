// The labels of a sweep, filed by their riders so that each can be compared with its rivals.
//
// A beats B if it carries only riders of B's, and could drive to B's stop no later and no dearer, after
// paying for the cuts that it alone has open: whatever B goes on to do, A can do too, passing over the riders
// that it lacks.
#pragma once

#include <memory>
#include <vector>

#include "bounds/moves.hpp"
#include "bounds/prices.hpp"
#include "prefetch.hpp"

namespace microtransit::bounds {

// What another label costs at a stop.
struct Rival {
    double cost = kInfinity;
    int node = 0;
};

struct Label {
    State state;
    double cost;
    Rival bypass;         // at the stop before this one; it has no need to come here
    std::uint32_t trail;  // that of the label before
    enum : std::uint8_t { kWaiting, kBeaten, kExtended } status = kWaiting;
    bool has_paused = false;  // on the way here
};

class Fronts {
  public:
    using Rivals = std::array<Rival, kMostRiders>;

    Fronts(const Moves& moves, const Prices& prices);

    Label& operator[](std::uint32_t id) { return (*blocks_[id / kBlock])[id % kBlock]; }
    const Label& operator[](std::uint32_t id) const { return (*blocks_[id / kBlock])[id % kBlock]; }
    std::size_t bytes() const;

    void prefetch_label(std::uint32_t id) const {
        prefetch_address(&(*this)[id].state), prefetch_address(&(*this)[id].status);
    }
    // Each test below waits mostly for memory, so these fetch its fronts ahead.
    void prefetch(const State& state, std::uint64_t key, unsigned without = 0) const {
        if (const Front* front = find(state, key, without)) prefetch_address(front->entries.data());
    }
    void prefetch_emptier(const State& state, std::uint64_t key) const {
        for (int k = 0; k < state.count; ++k) prefetch(state, key - scatter(state.riders[k]), 1u << k);
    }

    // By labels with the same riders, which cost at most `cost`.
    bool is_beaten(const State& state, std::uint64_t key, double cost) const;
    // By labels with a rider less. If `rivals` is given, also by those with two less; and it gets the best
    // label without each rider.
    bool is_beaten_by_emptier(const Label& label, std::uint64_t key, Rivals* rivals) const;

    // Marks the waiting labels that it beats. They are to be released when their turn comes.
    std::uint32_t add(const Label& label, std::uint64_t key);
    void release(std::uint32_t id) { free_.push_back(id); }
    // Releases the labels that can meet no rival from this time on.
    void close_before(Ticks time);

  private:
    static constexpr std::uint32_t kBlock = 256;

    struct Entry {
        double cost;
        std::uint64_t rides;  // as RoughRides packs them
        CutBits cuts;
        Ticks leaves, pause_by;
        std::uint32_t id : 31;
        std::uint32_t is_pressed : 1;  // a ride limit comes before some rider's deadline
        std::uint16_t site;
        Memory delivered;
    };
    struct Front {
        double least;                // as the first entry's cost, which most look-ups then need not fetch
        std::vector<Entry> entries;  // by cost
    };

    // Labels are filed under their first rider, or if empty under their last. `without` has a bit for each
    // rider to leave aside.
    int shelf(const State& state, unsigned without) const {
        const int first = std::countr_one(without);
        return first < state.count ? state.riders[first] : std::max<int>(state.node, relaxation_.n);
    }
    const Front* find(const State& state, std::uint64_t key, unsigned without) const {
        const KeyTable<Front>& table = tables_[shelf(state, without)];
        const auto found = table.find(key);
        return found != table.end() ? &found->second : nullptr;
    }
    // By the safe clock, could `a` be at the stop of `b`, a drive away, by when `b` leaves it?
    bool is_as_safe(const State& a, const State& b, Ticks drive) const {
        return relaxation_.safely_after(a.safe_leaves, drive) + (drive > 0) <= b.safe_leaves;
    }
    // By the front of the state's other riders, whose key is given.
    bool beats(const State& state, std::uint64_t key, unsigned without, double cost, Rival* best) const;

    const Moves& moves_;
    const Prices& prices_;
    const Relaxation& relaxation_;
    std::vector<KeyTable<Front>> tables_;  // for each node
    std::vector<int> closing_;             // trips, the last to close first
    std::vector<std::unique_ptr<std::array<Label, kBlock>>> blocks_;
    std::vector<std::uint32_t> free_;
    std::uint32_t used_ = 0;
};

}  // namespace microtransit::bounds
