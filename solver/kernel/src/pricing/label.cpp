#include "pricing/label.hpp"

#include <algorithm>

namespace microtransit {

LabelRules::LabelRules(const Network& network, const Prices& prices)
    : network_(network),
      prices_(prices),
      has_duration_clock_(prices.type.duration_can_bind()),
      depot_{network.depot, {}, 0, false, {}, {}} {}

const Label& LabelRules::start() {
    const VehicleType& type = prices_.type;
    numbers_ = {type.max_duration, type.latest};
    label_ = {0, type.earliest, nullptr, &depot_, numbers_.data(), nullptr, has_duration_clock_, 0, 0, {}};
    return label_;
}

const Label* LabelRules::extend(const Label& from, State& state, double step, double cost, double time) {
    const int n = network_.n, node = state.node;
    const bool boarding = node < n;
    const int trip = boarding ? node : node - n;
    const Stop& stop = prices_.stops[node];
    const int changed =
        static_cast<int>(std::ranges::lower_bound(from.state->open, trip) - from.state->open.begin());
    const int clocks = from.clocks + (boarding ? 1 : -1);
    const double last = boarding ? stop.deadline : std::min(stop.deadline, from.limit(changed));

    numbers_.resize(std::max(numbers_.size(), std::size_t{1} * clocks * (3 + from.debts)));
    names_.resize(std::max(names_.size(), from.all_names().size() + 2));
    Label& to = label_;
    to = {cost, time, &from,    &state, numbers_.data(), names_.data(), static_cast<std::uint16_t>(clocks),
          0,    0,    from.cuts};

    double *slacks = numbers_.data(), *limits = slacks + clocks;
    for (int clock = 0; clock < clocks; ++clock) {
        const int before = clock < changed ? clock : clock + (boarding ? -1 : 1);
        const bool is_new = boarding && clock == changed;
        const double slack = is_new ? network_.instance.trips[trip].ride : from.slack(before) - step;
        limits[clock] =
            std::min(is_new ? prices_.stops[n + trip].deadline : from.limit(before), last + slack);
        slacks[clock] = std::min(slack, limits[clock] - time);
        const double needed =
            clock < std::ssize(state.open) ? network_.reach(node, n + state.open[clock]) : 0;
        if (slacks[clock] < needed - kTimeTolerance) return nullptr;
    }

    carry_debts(from, changed, boarding, to);
    if (const double free_until = std::max(time, stop.latest); stop.late_cost > 0 && free_until < last) {
        double* thresholds = numbers_.data() + (2 + to.debts) * clocks;
        bool can_fall_due = false;
        for (int clock = 0; clock < clocks; ++clock) {
            thresholds[clock] = std::min(free_until + slacks[clock], limits[clock]);
            can_fall_due |= thresholds[clock] < limits[clock] - kTimeTolerance;
        }
        if (can_fall_due) names_[to.debts++] = node;
    }

    const auto remember = [&](int delivered) {
        if (can_board_again(delivered, node, time)) names_[to.debts + to.delivered++] = delivered;
    };
    std::ranges::for_each(from.delivered_trips(), remember);
    if (!boarding) remember(trip);
    prices_.pass(to.cuts, node, time);
    return &to;
}

void LabelRules::carry_debts(const Label& from, int changed, bool boarding, Label& to) {
    for (int debt = 0; debt < from.debts; ++debt) {
        const double* before = from.thresholds(debt);
        double* after = numbers_.data() + (2 + to.debts) * to.clocks;
        // A drop-off stops its clock, and the other clocks can now push the stop through it.
        const double paid = boarding ? 0 : std::max(0.0, to.time - before[changed]);
        to.cost += paid * prices_.stops[from.names[debt]].late_cost;
        bool can_fall_due = false;
        for (int clock = 0; clock < to.clocks; ++clock) {
            double threshold = kInfinity;
            if (!boarding) {
                threshold =
                    paid + std::min(before[clock + (clock >= changed)], before[changed] + to.slack(clock));
            } else if (clock != changed) {
                threshold = before[clock - (clock > changed)];
            }
            after[clock] = std::min(threshold, to.limit(clock));
            can_fall_due |= after[clock] < to.limit(clock) - kTimeTolerance;
        }
        if (can_fall_due) names_[to.debts++] = from.names[debt];
    }
}

double LabelRules::finish(const Label& label) const {
    const int node = label.state->node;
    const Stop& stop = prices_.stops[node];
    const double step = stop.service + network_.instance.minutes(stop.place, prices_.type.end);
    const double time = label.time + step;
    if (time > prices_.type.latest + kTimeTolerance) return kInfinity;
    if (has_duration_clock_ && label.slack(0) < step - kTimeTolerance) return kInfinity;
    double cost = label.cost + prices_.leg(node, network_.depot);
    for (int debt = 0; debt < label.debts; ++debt) {
        cost += prices_.stops[label.names[debt]].late_cost * std::max(0.0, time - label.thresholds(debt)[0]);
    }
    return cost;
}

bool LabelRules::can_board_again(int trip, int node, double time) const {
    return time + network_.reach(node, trip) <= prices_.stops[trip].deadline + kTimeTolerance;
}

bool LabelRules::can_unload(const Label& label) const {
    constexpr std::size_t kMostToOrder = 6;  // a subset of the riders gives a valid test, and a quicker one
    const std::size_t riders = std::min(label.state->open.size(), kMostToOrder);
    return riders < 2 || can_unload(label, label.state->node, label.time, 0, (1u << riders) - 1);
}

bool LabelRules::can_unload(const Label& label, int node, double time, double driven, unsigned left) const {
    if (!left) return true;
    const auto dropoff = [&](int rider) { return network_.n + label.state->open[rider]; };
    for (unsigned rest = left; rest; rest &= rest - 1) {
        const int rider = std::countr_zero(rest);
        const double step = network_.reach(node, dropoff(rider)) - kTimeTolerance;
        if (driven + step > label.slack(rider) || time + step > label.limit(rider)) return false;
    }
    for (unsigned rest = left; rest; rest &= rest - 1) {
        const int rider = std::countr_zero(rest), next = dropoff(rider);
        const double step = network_.reach(node, next);
        const double then = std::max(time + step, prices_.stops[next].earliest);
        if (can_unload(label, next, then, driven + step, left & ~(1u << rider))) return true;
    }
    return false;
}

bool LabelRules::covers(const Label& a, const Label& b, std::uint64_t riders, double margin) const {
    if (has_duration_clock_) riders |= std::uint64_t{1} << (b.clocks - 1);
    constexpr double kRounding = 1e-11;
    int clock = 0;
    for (std::uint64_t rest = riders; rest; rest &= rest - 1, ++clock) {
        const int same = std::countr_zero(rest);
        if (a.slack(clock) < b.slack(same) - kRounding || a.limit(clock) < b.limit(same) - kRounding)
            return false;
    }

    margin -= prices_.cut_penalty([&](int word) { return a.cuts.words[word] & ~b.cuts.words[word]; });
    if (margin < 0) return false;

    // A debt of `a` can cost more than the same debt of `b` only by as much as its thresholds are lower.
    for (int debt = 0; debt < a.debts; ++debt) {
        const int twin = static_cast<int>(std::find(b.names, b.names + b.debts, a.names[debt]) - b.names);
        const double* theirs = twin < b.debts ? b.thresholds(twin) : b.numbers + b.clocks;
        const double* ours = a.thresholds(debt);
        double lower_by = 0;
        for (std::uint64_t rest = riders; rest; rest &= rest - 1) {
            lower_by = std::max(lower_by, theirs[std::countr_zero(rest)] - *ours++);
        }
        margin -= lower_by * prices_.stops[a.names[debt]].late_cost;
        if (margin < 0) return false;
    }

    return std::ranges::all_of(a.delivered_trips(), [&](int trip) {
        return !can_board_again(trip, b.state->node, b.time) ||
               std::ranges::count(b.delivered_trips(), trip) || std::ranges::count(b.state->open, trip);
    });
}

}  // namespace microtransit
