// A label is a path from the depot, reduced to what its future depends on.
//
// Each trip on board has a clock. If the vehicle moves on at time t, a clock stops by min(t + slack, limit):
// waiting here can be made up for by boarding later, until some window forbids it. Boarding later also delays
// soft stops already passed. Each such stop is a debt, with a threshold for each clock: it costs its late
// rate for each minute by which the worst clock stops past its threshold.
//
// After the riders' clocks come those of the rules that the vehicle type has, in this order:
//   wait  runs from each stop to the next, without the driving, while anyone is on board
//   work  runs from the depot or the end of a pause to the next pause or the depot
//   duty  runs from depot to depot. Where duty is paid, leaving later is like stopping this clock later
//
// A label's cost holds no pay until the tour ends. It is less the pay that is saved by leaving the depot at
// the last time that does not delay this stop.
//
// Where the instance is cautious, a label has a safe clock too. That puts a last time on leaving the depot,
// and so lowers the limits of the clocks that started there.
#pragma once

#include <span>
#include <vector>

#include "pricing/prices.hpp"
#include "pricing/states.hpp"
#include "rules/duty.hpp"
#include "rules/safe_clock.hpp"

namespace microtransit {

struct Label {
    double cost;
    double time;  // the earliest start of service here
    const Label* parent;
    State* state;
    const double* numbers;  // slacks, limits, each debt's thresholds, then any safe clock
    const int* names;       // each debt's node, then the delivered trips that could board again in time
    std::uint16_t clocks, debts, delivered;
    BreakSet settled;
    CutBits cuts;
    std::uint32_t number = 0;  // its place among the labels kept
    bool is_cautious = false;
    bool has_rested = false;  // a pause has ended its first stretch of work

    // After a pause, `time` is that at which service would have to start to end with the pause.
    bool is_pause() const { return parent && parent->state == state; }
    double slack(int clock) const { return numbers[clock]; }
    double limit(int clock) const { return numbers[clocks + clock]; }
    const double* thresholds(int debt) const { return numbers + (2 + debt) * clocks; }
    static constexpr std::size_t kSafeNumbers = 3;
    SafeClock safe_clock() const {
        const double* safe = thresholds(debts);
        return {safe[0], safe[1], safe[2]};
    }
    std::span<const double> all_numbers() const {
        return {numbers, std::size_t{clocks} * (2 + debts) + is_cautious * kSafeNumbers};
    }
    std::span<const int> all_names() const { return {names, std::size_t{debts} + delivered}; }
    std::span<const int> delivered_trips() const { return {names + debts, delivered}; }
};

// The resource extension and the dominance test, under one vehicle type's prices.
class LabelRules {
  public:
    LabelRules(const Network& network, const Prices& prices);

    // A label from `start`, `extend` or `pause` lives in scratch space until the next call of any.
    const Label& start(const Departure& departure);
    // Null where no timing exists. `cost` and `time` are those on arrival, before debts are called in.
    const Label* extend(const Label& from, State& state, double step, double cost, double time);
    const Label* pause(const Label& from, const Pause& pause, double cost);
    // The time of the label after a pause.
    double resumes(const Label& from, const Pause& pause) const {
        return std::max(from.time, pause.earliest - service(from)) + pause.length;
    }
    // What extra riding and a later start add to a label's cost over a step that ends at `time`.
    double cost_of_time(const Label& from, double step, double time) const {
        double cost = prices_.ride_cost * static_cast<double>(from.state->open.size()) * step;
        if (!is_paid_) return cost;
        const double room = from.limit(from.clocks - 1) - from.time - from.slack(from.clocks - 1);
        return cost - prices_.duty_cost * std::min(time - from.time - step, room);
    }
    // The reduced cost of going home from a label with nobody on board; infinite where it cannot.
    double finish(const Label& label);

    bool can_board_again(int trip, int node, double time) const {
        return time + network_.reach(node, trip) <= prices_.stops[trip].deadline + kTimeTolerance;
    }
    // Whether the riders can still leave in some order, by shortest paths.
    bool can_unload(const Label& label) const;

    // What is left of `margin` if `a` matches any completion of `b`, and pays from it what that costs more.
    // Negative where it cannot. `riders` marks the positions in `b` of the trips on board in `a`.
    double spare(const Label& a, const Label& b, std::uint64_t riders, double margin) const;
    // For the quick stages: whether `a` has settled the breaks that `b` has, and may work about as long.
    bool is_as_rested(const Label& a, const Label& b) const;

  private:
    static constexpr int kNone = -1;
    // A moment at which clocks stop and start.
    struct Event {
        double step, time, deadline;
        int rider = 0;   // the position on board of whoever boards or leaves
        int change = 0;  // 1 for boarding, and −1 for leaving
        // One of the vehicle's clocks may stop, `early` minutes before the event, and start again with
        // `slack`.
        int restarted = kNone;  // counted from the first of the vehicle's clocks
        double early = 0, slack = kInfinity;
    };
    struct Scratch {
        Label label;
        std::vector<double> numbers;
        std::vector<int> names;
    };

    // Returns the last time at which the event can be, and −∞ where there is none.
    double run_clocks(const Label& from, State& state, const Event& event, double cost, Scratch& to) const;
    void carry_debts(const Label& from, const Event& event, Scratch& to) const;
    bool is_safe(const Label& from, const State& state, SafeClock& clock) const;
    bool limit_start(double last_start);
    const Label* with_safe_clock(const SafeClock& clock);
    double safe_lead(const Label& a, const Label& b) const;
    double longest_duty() const { return std::min(type_.max_duration, type_.latest - type_.earliest); }
    double service(const Label& label) const;
    bool can_unload(const Label& label, int node, double time, double driven, unsigned left) const;
    double debts_beyond(const Label& a, const Label& b, std::uint64_t clocks, double later,
                        double least) const;

    const Network& network_;
    const Prices& prices_;
    const VehicleType& type_;
    int own_clocks_ = 0;
    int wait_clock_ = kNone, work_clock_ = kNone;
    bool is_paid_;  // and free to choose when it leaves
    bool is_cautious_;
    State depot_;
    Scratch scratch_, pause_start_;
    std::vector<LateStart> late_starts_;
};

}  // namespace microtransit
