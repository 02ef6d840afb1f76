#include "pricing/label.hpp"

#include <algorithm>
#include <array>

namespace microtransit {
namespace {

double last_return(const Network& network, const Prices& prices) {
    double last = prices.type.earliest;
    for (int node = network.n; node < network.depot; ++node) {
        const Stop& stop = prices.stops[node];
        last = std::max(last,
                        stop.deadline + stop.service + network.instance.minutes(stop.place, prices.type.end));
    }
    return last + 2 * kTimeTolerance;
}

}  // namespace

LabelRules::LabelRules(const Network& network, const Prices& prices)
    : network_(network),
      prices_(prices),
      type_(prices.type),
      is_paid_(type_.duty_cost > 0 && !type_.under_way),
      is_cautious_(network.instance.is_cautious()),
      depot_{network.depot, {}, 0, false, {}, {}} {
    if (type_.max_wait < kInfinity) wait_clock_ = own_clocks_++;
    if (type_.work_can_bind()) work_clock_ = own_clocks_++;
    if (is_paid_ || type_.duration_can_bind()) ++own_clocks_;
}

const Label& LabelRules::start(const Departure& departure) {
    const double time = departure.earliest;
    scratch_.numbers.assign(2 * own_clocks_, 0);
    for (int clock = 0; clock < own_clocks_; ++clock) {
        double slack = longest_duty(), limit = type_.latest;
        if (clock == wait_clock_) {
            slack = kInfinity;
        } else if (clock == work_clock_) {
            slack = type_.max_work - type_.worked;
            limit = std::min(limit, type_.latest_start() + slack);
        } else if (is_paid_) {
            limit += slack;
        } else if (!type_.takes_breaks()) {
            // So that labels are alike once they have left too late for their duty to be too long.
            limit = std::min(limit, last_return(network_, prices_));
        }
        scratch_.numbers[clock] = std::min(slack, limit - time);
        scratch_.numbers[own_clocks_ + clock] = limit;
    }
    scratch_.label = {-prices_.duty_cost * time,
                      time,
                      nullptr,
                      &depot_,
                      scratch_.numbers.data(),
                      nullptr,
                      static_cast<std::uint16_t>(own_clocks_),
                      0,
                      0,
                      departure.settles,
                      {}};
    return is_cautious_ ? *with_safe_clock({time, 0, type_.latest_start()}) : scratch_.label;
}

inline double LabelRules::run_clocks(const Label& from, State& state, const Event& event, double cost,
                                     Scratch& to) const {
    const int n = network_.n, riders = static_cast<int>(state.open.size()), clocks = riders + own_clocks_;
    const int restarted = event.restarted == kNone ? kNone : riders + event.restarted;
    double last = event.change < 0 ? std::min(event.deadline, from.limit(event.rider)) : event.deadline;
    if (restarted != kNone) {
        const int before = restarted - event.change;
        last = std::min(last, from.limit(before) + event.early);
        if (from.slack(before) + event.early < event.step - kTimeTolerance ||
            event.time > last + kTimeTolerance) {
            return -kInfinity;
        }
    }

    to.numbers.resize(std::max(to.numbers.size(), std::size_t{1} * clocks * (3 + from.debts)));
    to.names.resize(std::max(to.names.size(), from.all_names().size() + 2));
    double *slacks = to.numbers.data(), *limits = slacks + clocks;
    for (int clock = 0; clock < clocks; ++clock) {
        double slack, limit;
        if (clock == restarted) {
            slack = event.slack, limit = type_.latest;
        } else if (event.change > 0 && clock == event.rider) {
            slack = network_.instance.trips[state.node].ride, limit = prices_.stops[n + state.node].deadline;
        } else {
            const int before = clock < event.rider ? clock : clock - event.change;
            slack = from.slack(before) - event.step, limit = from.limit(before);
        }
        limits[clock] = std::min(limit, last + slack);
        slacks[clock] = std::min(slack, limits[clock] - event.time);
        const double needed = clock < riders ? network_.reach(state.node, n + state.open[clock]) : 0;
        if (slacks[clock] < needed - kTimeTolerance) return -kInfinity;
    }
    to.label = {cost,
                event.time,
                &from,
                &state,
                to.numbers.data(),
                to.names.data(),
                static_cast<std::uint16_t>(clocks),
                0,
                0,
                from.settled,
                from.cuts};
    if (from.debts) carry_debts(from, event, to);
    return last;
}

void LabelRules::carry_debts(const Label& from, const Event& event, Scratch& scratch) const {
    Label& to = scratch.label;
    const int restarted = event.restarted == kNone ? kNone : to.clocks - own_clocks_ + event.restarted;
    const int boarded = event.change > 0 ? event.rider : kNone;
    for (int debt = 0; debt < from.debts; ++debt) {
        const double* before = from.thresholds(debt);
        double* after = scratch.numbers.data() + (2 + to.debts) * to.clocks;
        // The clocks that stop here make the stop late if the event is after `due`. The other clocks can now
        // push the stop through them.
        double due = event.change < 0 ? before[event.rider] : kInfinity;
        if (restarted != kNone) due = std::min(due, before[restarted - event.change] + event.early);
        const double paid = std::max(0.0, to.time - due);
        to.cost += paid * prices_.stops[from.names[debt]].late_cost;
        bool can_fall_due = false;
        for (int clock = 0; clock < to.clocks; ++clock) {
            double threshold = due + to.slack(clock);
            if (clock != boarded && clock != restarted) {
                threshold = std::min(threshold, before[clock < event.rider ? clock : clock - event.change]);
            }
            after[clock] = std::min(paid + threshold, to.limit(clock));
            can_fall_due |= after[clock] < to.limit(clock) - kTimeTolerance;
        }
        if (can_fall_due) scratch.names[to.debts++] = from.names[debt];
    }
}

const Label* LabelRules::extend(const Label& from, State& state, double step, double cost, double time) {
    const int node = state.node, trip = network_.instance.trip_of(node);
    const bool boarding = node == trip;
    const Stop& stop = prices_.stops[node];
    const auto rider =
        static_cast<int>(std::ranges::lower_bound(from.state->open, trip) - from.state->open.begin());
    SafeClock safe{};
    if (is_cautious_ && !is_safe(from, state, safe)) return nullptr;
    const double wait = state.open.empty() ? kInfinity : type_.max_wait;
    const Event event{step, time, stop.deadline, rider, boarding ? 1 : -1, wait_clock_, step, wait};
    const double last = run_clocks(from, state, event, cost, scratch_);
    if (last == -kInfinity) return nullptr;

    Label& to = scratch_.label;
    to.has_rested = from.has_rested;
    if (is_cautious_ && !limit_start(safe.last_start)) return nullptr;
    if (const double free_until = std::max(time, stop.latest); stop.late_cost > 0 && free_until < last) {
        double* thresholds = scratch_.numbers.data() + (2 + to.debts) * to.clocks;
        bool can_fall_due = false;
        for (int clock = 0; clock < to.clocks; ++clock) {
            thresholds[clock] = std::min(free_until + to.slack(clock), to.limit(clock));
            can_fall_due |= thresholds[clock] < to.limit(clock) - kTimeTolerance;
        }
        if (can_fall_due) scratch_.names[to.debts++] = node;
    }

    const auto remember = [&](int delivered) {
        if (can_board_again(delivered, node, time)) scratch_.names[to.debts + to.delivered++] = delivered;
    };
    std::ranges::for_each(from.delivered_trips(), remember);
    if (!boarding) remember(trip);
    prices_.pass(to.cuts, node, time);
    return is_cautious_ ? with_safe_clock(safe) : &to;
}

// Runs the safe clock on to the state's stop. Is that in time, and can each rider's drop-off still be?
bool LabelRules::is_safe(const Label& from, const State& state, SafeClock& clock) const {
    const Instance& instance = network_.instance;
    const int place = from.state == &depot_ ? type_.start : instance.stops[from.state->node].place;
    clock = from.safe_clock();
    if (clock.serve(instance, place, state.node) > 0) return false;
    return std::ranges::all_of(state.open, [&](int trip) {
        const int dropoff = network_.n + trip;
        const double drive = network_.reach(state.node, dropoff) - instance.stops[state.node].service;
        return clock.time + instance.caution.factor * drive <=
               instance.caution.windows[dropoff].due + 2 * kTimeTolerance;
    });
}

// Makes the label in scratch space leave its depot by this time. False where it cannot.
bool LabelRules::limit_start(double last_start) {
    if (type_.under_way) return true;
    Label& label = scratch_.label;
    const int first = label.clocks - own_clocks_;
    for (int own = 0; own < own_clocks_; ++own) {
        if (own == wait_clock_ || (own == work_clock_ && label.has_rested)) continue;
        double &slack = scratch_.numbers[first + own], &limit = scratch_.numbers[label.clocks + first + own];
        limit = std::min(limit, last_start + (own == work_clock_ ? type_.max_work : longest_duty()));
        const double lost = std::max(0.0, slack - (limit - label.time));
        if ((slack -= lost) < -kTimeTolerance) return false;
        if (own != work_clock_) label.cost += prices_.duty_cost * lost;
    }
    return true;
}

// Completes the label in scratch space, once its debts are known.
const Label* LabelRules::with_safe_clock(const SafeClock& clock) {
    Label& label = scratch_.label;
    const std::size_t size = label.all_numbers().size();
    scratch_.numbers.resize(std::max(scratch_.numbers.size(), size + Label::kSafeNumbers));
    std::ranges::copy(std::array{clock.time, clock.busy, clock.last_start}, &scratch_.numbers[size]);
    label.numbers = scratch_.numbers.data(), label.is_cautious = true;
    return &label;
}

const Label* LabelRules::pause(const Label& from, const Pause& pause, double cost) {
    const double served = service(from), time = resumes(from, pause);
    const int clock = pause.ends_stretch ? work_clock_ : kNone;
    const Event begin{served, time + served - pause.length, pause.latest, 0, 0, clock};
    const Event end{pause.length - served, time, kInfinity, 0, 0, clock, 0, type_.max_work + served};
    if (begin.time > pause.latest + kTimeTolerance) return nullptr;
    if (run_clocks(from, *from.state, begin, cost, pause_start_) == -kInfinity) return nullptr;
    const Label& begun = pause_start_.label;
    if (run_clocks(begun, *from.state, end, begun.cost, scratch_) == -kInfinity) return nullptr;

    Label& to = scratch_.label;
    to.parent = &from, to.settled |= pause.settles;
    scratch_.names.resize(std::max<std::size_t>(scratch_.names.size(), to.debts + from.delivered));
    to.names = scratch_.names.data();
    for (int trip : from.delivered_trips()) {
        if (can_board_again(trip, to.state->node, time)) scratch_.names[to.debts + to.delivered++] = trip;
    }
    if (!is_cautious_) return &to;
    SafeClock safe = from.safe_clock();
    to.has_rested = from.has_rested || pause.ends_stretch;
    // The first stretch of work cannot have begun sooner than this.
    if (to.has_rested && !from.has_rested && !type_.under_way)
        safe.time = safe.leaving_at(begin.time - type_.max_work);
    safe.pause(pause.earliest, pause.length);
    return with_safe_clock(safe);
}

double LabelRules::service(const Label& label) const {
    return label.state == &depot_ ? 0 : prices_.stops[label.state->node].service;
}

double LabelRules::finish(const Label& label) {
    const int node = label.state->node, duty_clock = label.clocks - 1;
    const Stop& stop = prices_.stops[node];
    const double step = stop.service + network_.instance.minutes(stop.place, type_.end);
    const double time = label.time + step;
    if (time > std::min(type_.latest, prices_.breaks.return_by(label.settled)) + kTimeTolerance)
        return kInfinity;
    for (int clock = 0; clock < label.clocks; ++clock) {
        if (label.slack(clock) < step - kTimeTolerance) return kInfinity;
    }
    double cost = label.cost + prices_.leg(node, network_.depot) + prices_.duty_cost * time;
    late_starts_.clear();
    for (int debt = 0; debt < label.debts; ++debt) {
        const double *thresholds = label.thresholds(debt), rate = prices_.stops[label.names[debt]].late_cost;
        const double paid = std::max(0.0, time - *std::min_element(thresholds, thresholds + label.clocks));
        cost += rate * paid;
        if (is_paid_) late_starts_.push_back({thresholds[duty_clock] + paid, rate});
    }
    if (late_starts_.empty()) return cost;
    const double last = label.time + label.slack(duty_clock);
    const double start = cheapest_start(prices_.duty_cost, last, late_starts_);
    for (const LateStart& late : late_starts_) cost += late.cost(start);
    return cost + prices_.duty_cost * (last - start);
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

}  // namespace microtransit
