#include "rules/breaks.hpp"

#include <algorithm>

namespace microtransit {

BreakRules::BreakRules(const VehicleType& type) : type_(type) {
    add_departure(type.earliest);
    for (const Break& missed : type.breaks) add_departure(missed.earliest + missed.duration);
    std::ranges::sort(departures, {}, &Departure::earliest);

    if (type.work_can_bind()) pauses.push_back({-kInfinity, kInfinity, type.break_min, 0, true});
    // Where windows overlap, one pause may settle several breaks.
    for (const Break& opening : type.breaks) {
        for (const Break& closing : type.breaks) {
            for (const Break& longest : type.breaks) {
                add_pause(opening.earliest, closing.latest, longest.duration);
            }
            if (type.work_can_bind()) add_pause(opening.earliest, closing.latest, type.break_min);
        }
    }
}

void BreakRules::add_departure(double earliest) {
    if (earliest < type_.earliest || earliest > type_.latest_start()) return;
    if (std::ranges::count(departures, earliest, &Departure::earliest)) return;
    BreakSet settles = 0;
    for (std::size_t k = 0; k < type_.breaks.size() && !type_.under_way; ++k) {
        if (earliest >= type_.breaks[k].earliest + type_.breaks[k].duration - kTimeTolerance)
            settles |= 1 << k;
    }
    departures.push_back({earliest, settles});
}

// Adds the least demanding pause that does all that this one does.
void BreakRules::add_pause(double earliest, double latest, double length) {
    if (earliest > latest) return;
    const bool ends_stretch = type_.work_can_bind() && length >= type_.break_min;
    Pause pause{-kInfinity, kInfinity, ends_stretch ? type_.break_min : 0, 0, ends_stretch};
    for (std::size_t k = 0; k < type_.breaks.size(); ++k) {
        const Break& due = type_.breaks[k];
        if (earliest < due.earliest || latest > due.latest || length < due.duration) continue;
        pause.earliest = std::max(pause.earliest, due.earliest);
        pause.latest = std::min(pause.latest, due.latest);
        pause.length = std::max(pause.length, due.duration);
        pause.settles |= 1 << k;
    }
    const auto is_same = [&](const Pause& other) {
        return other.settles == pause.settles && other.ends_stretch == ends_stretch;
    };
    if (pause.settles && std::ranges::none_of(pauses, is_same)) pauses.push_back(pause);
}

double BreakRules::return_by(BreakSet settled) const {
    double time = kInfinity;
    for (std::size_t k = 0; k < type_.breaks.size(); ++k) {
        if (!(settled >> k & 1)) time = std::min(time, type_.breaks[k].latest);
    }
    return time;
}

}  // namespace microtransit
