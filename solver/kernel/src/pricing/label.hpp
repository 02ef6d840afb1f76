// A label is a path from the depot, reduced to what its future depends on.
//
// Each trip on board has a clock, and so has the vehicle where its duration limit can bind. If the vehicle
// moves on at time t, a clock stops by min(t + slack, limit): waiting here can be made up for by boarding
// later, until some window forbids it. Boarding later also delays soft stops already passed. Each such stop
// is a debt, with a threshold for each clock: it costs its late rate for each minute by which the worst
// clock stops past its threshold.
#pragma once

#include <span>
#include <vector>

#include "pricing/prices.hpp"
#include "pricing/states.hpp"

namespace microtransit {

struct Label {
    double cost;
    double time;  // the earliest start of service here
    const Label* parent;
    State* state;
    const double* numbers;  // slacks, limits, then each debt's thresholds
    const int* names;       // each debt's node, then the delivered trips that could board again in time
    std::uint16_t clocks, debts, delivered;
    CutBits cuts;
    std::uint32_t number = 0;  // its place among the labels kept

    double slack(int clock) const { return numbers[clock]; }
    double limit(int clock) const { return numbers[clocks + clock]; }
    const double* thresholds(int debt) const { return numbers + (2 + debt) * clocks; }
    std::span<const double> all_numbers() const { return {numbers, std::size_t{clocks} * (2 + debts)}; }
    std::span<const int> all_names() const { return {names, std::size_t{debts} + delivered}; }
    std::span<const int> delivered_trips() const { return {names + debts, delivered}; }
};

// The resource extension and the dominance test, under one vehicle type's prices.
class LabelRules {
  public:
    LabelRules(const Network& network, const Prices& prices);

    // A label from `start` or `extend` lives in scratch space until the next call of either.
    const Label& start();
    // Null where no timing exists. `cost` and `time` are those on arrival, before debts are called in.
    const Label* extend(const Label& from, State& state, double step, double cost, double time);
    // The reduced cost of going home from a label with nobody on board; infinite where it cannot.
    double finish(const Label& label) const;

    bool can_board_again(int trip, int node, double time) const;
    // Whether the riders can still leave in some order, by shortest paths.
    bool can_unload(const Label& label) const;

    // Whether `a`, which is no later, can match every completion of `b` and pay at most `margin` more for it.
    // `riders` marks the positions in `b` of the trips on board in `a`.
    bool covers(const Label& a, const Label& b, std::uint64_t riders, double margin) const;

  private:
    void carry_debts(const Label& from, int changed, bool boarding, Label& to);
    bool can_unload(const Label& label, int node, double time, double driven, unsigned left) const;

    const Network& network_;
    const Prices& prices_;
    bool has_duration_clock_;
    State depot_;
    Label label_;
    std::vector<double> numbers_;
    std::vector<int> names_;
};

}  // namespace microtransit
