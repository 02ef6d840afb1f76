#include "rules/timetable.hpp"

#include <algorithm>

#include "rules/break_search.hpp"

namespace microtransit {
namespace {

// Leaves the timer at the plan that remains.
void drop_needless_pauses(Timer& timer, const VehicleType& type, std::span<const int> nodes,
                          BreakPlan& plan) {
    const double cost = timer.cheapest(type, nodes, plan);
    for (std::size_t k = plan.pauses.size(); k-- > 0;) {
        if (plan.pauses[k].pause->settles) continue;
        BreakPlan fewer = plan;
        fewer.pauses.erase(fewer.pauses.begin() + k);
        if (timer.cheapest(type, nodes, fewer) <= cost + 1e-9) plan = fewer;
    }
    timer.cheapest(type, nodes, plan);
}

// Each run of stops between two moments at which the vehicle is empty starts as late as it can without
// ending later, or making a stop later than its window. That holds at the safe clock's pace too.
void wait_while_empty(const Timer& timer, const Instance& instance, std::span<const int> nodes,
                      std::vector<double>& waited) {
    int first = timer.positions[1].event;
    double most = timer.positions[0].riders ? -kInfinity : kInfinity;
    for (std::size_t k = 1; k <= nodes.size(); ++k) {
        const Stop& stop = instance.stated_stops[nodes[k - 1]];
        const int event = timer.positions[k].event;
        const double driven = timer.chain[event].driven;
        const double in_hand = (instance.caution.factor - 1) * (driven - timer.chain[first].driven);
        const double due = instance.is_cautious() ? instance.caution.windows[nodes[k - 1]].due : kInfinity;
        const double on_time = std::min({stop.latest, stop.deadline, due}) - driven;
        most = std::min(most, std::max(waited[event], on_time) - in_hand);
        if (timer.positions[k].riders) continue;
        most = std::min(most, waited[event] - in_hand);
        for (; first < event; ++first) waited[first] = std::max(waited[first], most);
        first = timer.positions[k + 1].event, most = kInfinity;
    }
}

}  // namespace

Timetable timetable(const Instance& instance, int type, std::span<const int> nodes) {
    const VehicleType& vehicle = instance.vehicle_types[type];
    BreakSearch search(instance, instance.stated_stops);
    Timer& timer = search.timer;
    bool is_timed = search.cheapest(type, nodes) < kInfinity;
    if (!is_timed && instance.is_cautious()) {
        timer.overdue_cost = kOverdueCost;
        is_timed = search.cheapest(type, nodes) < kInfinity;
    }
    if (!is_timed) {
        timer.overrun_cost = kOverrunCost;
        search.cheapest(type, nodes);
    }
    drop_needless_pauses(timer, vehicle, nodes, search.best);

    std::vector<double> waited;
    for (int event = 0; event <= timer.chain.last(); ++event) waited.push_back(timer.waited(event));
    wait_while_empty(timer, instance, nodes, waited);
    if (!vehicle.under_way) waited[0] = std::min(waited[1], timer.last_safe_start());

    Timetable table{{}, {}, timer.chain.worst};
    const auto time = [&](int event) { return timer.chain[event].driven + waited[event]; };
    for (const auto [event, last_event, riders] : timer.positions) {
        for (int begin = event + 1; begin < last_event; begin += 2) {
            table.breaks.emplace_back(std::ssize(table.times), time(begin), time(begin + 1));
        }
        table.times.emplace_back(timer.chain[event].driven + waited[std::max(event - 1, 0)], time(event));
    }
    return table;
}

}  // namespace microtransit
