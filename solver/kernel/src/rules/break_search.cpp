#include "rules/break_search.hpp"

#include <algorithm>

namespace microtransit {
namespace {

constexpr double kCostTolerance = 1e-9;

}  // namespace

BreakSearch::BreakSearch(const Instance& instance, std::span<const Stop> stops)
    : timer(instance, stops),
      instance_(instance),
      stops_(stops),
      rules_by_type_(instance.vehicle_types.begin(), instance.vehicle_types.end()) {}

double BreakSearch::cheapest(int type, std::span<const int> nodes, double cutoff) {
    type_ = &instance_.vehicle_types[type], rules_ = &rules_by_type_[type];
    nodes_ = nodes, least_ = cutoff;
    pasts_.clear(), late_starts_.clear();
    for (const Departure& departure : rules_->departures) {
        plan_.leaves_from = departure.earliest;
        explore(departure.settles);
    }
    return least_ < cutoff ? least_ : kInfinity;
}

void BreakSearch::explore(BreakSet settled) {
    const double return_by = rules_->return_by(settled);
    double bound = timer.cheapest(*type_, nodes_, plan_);
    if (!is_strict() && !plan_.pauses.empty()) {  // a break whose window has closed by now will be late
        const double now = timer.chain.time(timer.positions[plan_.pauses.back().after].last_event);
        if (now > return_by + kTimeTolerance) bound += timer.overrun_cost * (now - return_by);
    }
    const auto is_hopeless = [&] { return bound >= least_ - kCostTolerance; };
    if (is_hopeless()) return;
    if (needs_no_pause(return_by)) return keep(bound, return_by);
    if (is_dominated(settled)) return;

    const std::size_t first = options_.size();
    list_options(settled);
    const std::size_t last = options_.size();
    const double end = timer.chain.time(timer.chain.last());
    if (!is_strict() || (end <= return_by + kTimeTolerance && may_end_stretch(end))) {
        plan_.return_by = return_by, plan_.is_whole = true;
        const double cost = timer.cheapest(*type_, nodes_, plan_);
        plan_.is_whole = false;
        if (cost < least_ - kCostTolerance) keep(cost, return_by);
    }
    // Late pauses come first, since fewer of them are needed.
    for (const bool is_idle : {true, false}) {
        for (std::size_t k = last; k-- > first && !is_hopeless();) {
            if (options_[k].is_idle != is_idle) continue;
            plan_.pauses.push_back(options_[k].placed);
            explore(settled | plan_.pauses.back().pause->settles);
            plan_.pauses.pop_back();
        }
    }
    options_.resize(first);
}

void BreakSearch::keep(double cost, double return_by) {
    least_ = cost, best = plan_;
    best.return_by = return_by, best.is_whole = true;
}

// Whether the present timing keeps every rule, once the last stretch begins just in time.
bool BreakSearch::needs_no_pause(double return_by) const {
    const int first = timer.stretch_start;
    const double end = timer.time(timer.chain.last());
    double begin = timer.chain[first].driven + timer.waited(first + 1);
    if (first == 0)
        begin = type_->under_way ? type_->earliest - type_->worked : std::min(begin, timer.last_safe_start());
    return end <= return_by + kTimeTolerance && end - begin <= type_->max_work + kTimeTolerance;
}

// After `list_options`: false only if the last stretch cannot last until this time.
bool BreakSearch::may_end_stretch(double time) const {
    const int first = timer.stretch_start;
    return time - (timer.chain[first].driven + most_waited_[first]) <= type_->max_work + 2 * kTimeTolerance;
}

void BreakSearch::list_options(BreakSet settled) {
    const Chain& chain = timer.chain;
    most_waited_.assign(chain.last() + 2, kInfinity);
    for (int k = chain.last(); k >= 0; --k)
        most_waited_[k] = std::min(most_waited_[k + 1], chain[k].most_waited);

    const int first = !plan_.pauses.empty() ? plan_.pauses.back().after : type_->under_way ? 0 : 1;
    for (int position = first; position <= std::ssize(nodes_); ++position) {
        const auto [own_event, event, riders] = timer.positions[position];
        if (riders > 0) continue;
        const bool follows_pause = event != own_event;
        const double service = follows_pause || position == 0 ? 0 : stops_[nodes_[position - 1]].service;
        const double busy = chain[event].driven + service;
        for (const Pause& pause : rules_->pauses) {
            if (!pause.is_of_use(settled, follows_pause)) continue;
            const double begin = std::max(busy + chain[event].waited, pause.earliest);
            const double last_begin = std::min({pause.latest, rules_->return_by(settled | pause.settles),
                                                busy + most_waited_[event + 1] - pause.length});
            if (is_strict() && (begin > last_begin + kTimeTolerance || !may_end_stretch(begin))) continue;
            const double end = std::max(begin, busy + timer.waited(event)) + pause.length;
            options_.push_back({{position, &pause}, end <= busy + timer.waited(event + 1)});
        }
    }
}

// Without this, the search would grow exponentially with the number of pauses.
bool BreakSearch::is_dominated(BreakSet settled) {
    if (plan_.pauses.size() < 2) return false;
    const auto [position, pause] = plan_.pauses.back();
    if (type_->work_can_bind() && !pause->ends_stretch) return false;
    const int event = timer.positions[position].last_event;
    Past past{position,
              settled,
              timer.chain[0].waited,
              timer.latest_start(),
              timer.chain[event].driven,
              timer.chain[event].waited,
              0,
              late_starts_.size(),
              0};
    past.lateness = timer.list_late_starts(nodes_, position, past.last_start, late_starts_);
    if (!is_strict()) past.lateness += timer.overrun * timer.overrun_cost;
    if (instance_.is_cautious()) {
        const auto& [clock, overdue] = timer.safe[position];
        past.safe = clock;
        if (overdue > 0) past.lateness += overdue * timer.overdue_cost;
    }
    past.last_late_start = late_starts_.size();
    if (std::ranges::any_of(pasts_, [&](const Past& other) { return dominates(other, past); })) {
        late_starts_.resize(past.first_late_start);
        return true;
    }
    pasts_.push_back(past);
    return false;
}

// Whenever `b` leaves the depot, `a` can leave then too, and is ready no later and no dearer.
bool BreakSearch::dominates(const Past& a, const Past& b) const {
    if (a.position != b.position || (b.settled & ~a.settled) || a.last_start < b.last_start - kCostTolerance)
        return false;
    const auto holds_at = [&](double start) {
        return a.driven + std::max(a.waited, start) <=
                   b.driven + std::max(b.waited, start) + kCostTolerance &&
               a.safe.leaving_at(start) <= b.safe.leaving_at(start) + kCostTolerance &&
               lateness(a, start) <= lateness(b, start) + kCostTolerance;
    };
    return holds_at(b.first_start) && holds_at(b.last_start) &&
           std::ranges::all_of(late_starts(b), holds_at, &LateStart::from);
}

double BreakSearch::lateness(const Past& past, double start) const {
    double cost = past.lateness;
    for (const LateStart& stop : late_starts(past)) cost += stop.cost(start);
    return cost;
}

std::span<const LateStart> BreakSearch::late_starts(const Past& past) const {
    return {late_starts_.data() + past.first_late_start, past.last_late_start - past.first_late_start};
}

}  // namespace microtransit
