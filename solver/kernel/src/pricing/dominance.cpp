// When one label makes another needless.
#include <algorithm>

#include "pricing/label.hpp"

namespace microtransit {
namespace {

constexpr double kRounding = 1e-11;

}  // namespace

bool LabelRules::is_as_rested(const Label& a, const Label& b) const {
    constexpr double kShareOverlooked = 0.1;
    if (b.settled & ~a.settled) return false;
    const int from_end = own_clocks_ - work_clock_;
    return work_clock_ == kNone ||
           a.limit(a.clocks - from_end) >= b.limit(b.clocks - from_end) - kShareOverlooked * type_.max_work;
}

// The most that the debts of `a` cost beyond those of `b`: as much as their thresholds are lower. The duty
// clock of a paid `a` stops `later` than that of `b`, but not before `least`.
inline double LabelRules::debts_beyond(const Label& a, const Label& b, std::uint64_t clocks, double later,
                                       double least) const {
    double cost = 0;
    for (int debt = 0; debt < a.debts; ++debt) {
        const int twin = static_cast<int>(std::find(b.names, b.names + b.debts, a.names[debt]) - b.names);
        const double* theirs = twin < b.debts ? b.thresholds(twin) : b.numbers + b.clocks;
        const double* ours = a.thresholds(debt);
        double lower_by = 0;
        for (std::uint64_t rest = clocks; rest; rest &= rest - 1) {
            lower_by = std::max(lower_by, theirs[std::countr_zero(rest)] - *ours++);
        }
        if (is_paid_) lower_by = std::max(lower_by, std::max(theirs[b.clocks - 1] + later, least) - *ours);
        cost += lower_by * prices_.stops[a.names[debt]].late_cost;
    }
    return cost;
}

// How much later than `b` the label `a` may leave its depot, and be no later by the safe clock. Infinite
// where it has waited for so long that its start no longer matters, and −∞ where it cannot match `b`.
double LabelRules::safe_lead(const Label& a, const Label& b) const {
    const SafeClock ours = a.safe_clock(), theirs = b.safe_clock();
    if (ours.time > theirs.time + kRounding) return -kInfinity;
    if (ours.last_start + ours.busy <= ours.time + kRounding) return kInfinity;
    const double lead = std::max(theirs.busy, theirs.time - theirs.last_start) - ours.busy;
    // A limit on time since the depot may make it leave as late as `b` does, or later if `b` has rested.
    const bool is_unrested = work_clock_ != kNone && !a.has_rested;
    if (is_unrested && b.has_rested) return -kInfinity;
    return (is_unrested || type_.duration_can_bind()) && lead < -kRounding ? -kInfinity : lead;
}

double LabelRules::spare(const Label& a, const Label& b, std::uint64_t riders, double margin) const {
    constexpr double kCannot = -1;
    if (a.time > b.time + kRounding) return kCannot;
    const std::uint64_t clocks = riders | ((std::uint64_t{1} << (own_clocks_ - is_paid_)) - 1)
                                              << (b.clocks - own_clocks_);
    int clock = 0;
    for (std::uint64_t rest = clocks; rest; rest &= rest - 1, ++clock) {
        const int same = std::countr_zero(rest);
        if (a.slack(clock) < b.slack(same) - kRounding || a.limit(clock) < b.limit(same) - kRounding)
            return kCannot;
    }
    if (b.settled & ~a.settled) return kCannot;
    const double lead = is_cautious_ ? safe_lead(a, b) : kInfinity;
    if (lead == -kInfinity) return kCannot;

    // However `b` goes on, `a` can leave the depot so much later, and saves the pay for it.
    double later = 0, least = -kInfinity;
    if (is_paid_) {
        const double ours = a.time + a.slack(clock), theirs = b.time + b.slack(b.clocks - 1);
        later = std::min({a.limit(clock) - b.limit(b.clocks - 1),
                          std::min(a.limit(clock), b.time + a.slack(clock)) - theirs, lead});
        if (later < -kRounding && type_.duration_can_bind()) {
            if (ours < type_.latest || lead < kInfinity) return kCannot;
            least = type_.latest;
        }
        margin += prices_.duty_cost * (theirs + later - ours);
    }

    margin -= prices_.cut_penalty([&](int word) { return a.cuts.words[word] & ~b.cuts.words[word]; });
    if (margin < 0) return kCannot;
    double left = a.debts ? margin - debts_beyond(a, b, clocks, later, least) : margin;
    if (left < 0 && later > 0)
        left = margin - prices_.duty_cost * later - debts_beyond(a, b, clocks, 0, least);

    const auto is_past = [&](int trip) {
        return !can_board_again(trip, b.state->node, b.time) ||
               std::ranges::count(b.delivered_trips(), trip) || std::ranges::count(b.state->open, trip);
    };
    return left >= 0 && std::ranges::all_of(a.delivered_trips(), is_past) ? left : kCannot;
}

}  // namespace microtransit
