#include "rules/chain.hpp"

namespace microtransit {

double Chain::solve() {
    double overrun = worst = 0;
    const auto count = [&](double minutes) {
        if (minutes > kTimeTolerance) overrun += minutes, worst = std::max(worst, minutes);
    };
    // Delaying a limit's first event moves no event from its last one on, so one backward pass settles all.
    for (auto limit = limits_.rbegin(); limit != limits_.rend(); ++limit) {
        count(-limit->slack);
        const double waited = events_[limit->last].waited - std::max(limit->slack, 0.0);
        for (int k = limit->first; events_[k].waited < waited; ++k) events_[k].waited = waited;
    }
    for (const Event& event : events_) count(event.waited - event.most_waited);
    return overrun;
}

}  // namespace microtransit
