#include "search/tidy.hpp"

#include <algorithm>
#include <utility>

#include "rules/timetable.hpp"

namespace microtransit::search {
namespace {

constexpr int kLongestRun = 10;
constexpr double kRounding = 1e-7;
constexpr double kMinutesForLeg = 1e-3;  // so that even a stop that takes no time is better not sat through

}  // namespace

void Tidier::tidy(int type, std::vector<int>& nodes, const Halt& halt, int trip) {
    const auto cost = appraiser_.cost(type, nodes);
    if (!cost) return;
    most_cost_ = *cost + kRounding;
    const int size = static_cast<int>(nodes.size());
    const auto may_move = [&](int first, int last) {
        return trip == kAnyTrip || (last == first + 1 && instance_.trip_of(nodes[first]) == trip);
    };
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (int middle = 1; middle < size && !halt.due(); ++middle) {
            halt.spend(work::kSwap * std::min(middle, kLongestRun) * std::min(size - middle, kLongestRun));
            for (int first = middle - 1; first >= std::max(0, middle - kLongestRun); --first) {
                for (int last = middle + 1; last <= std::min(size, middle + kLongestRun); ++last) {
                    if (!may_move(first, middle) && !may_move(middle, last)) continue;
                    has_changed |= try_swap(type, nodes, first, middle, last);
                }
            }
        }
    }
}

// The tests come cheapest first.
bool Tidier::try_swap(int type, std::vector<int>& nodes, int first, int middle, int last) {
    if (added_driving(type, nodes, first, middle, last) > kRounding) return false;
    swapped_ = nodes;
    std::rotate(swapped_.begin() + first, swapped_.begin() + middle, swapped_.begin() + last);
    if (riding(swapped_) > riding(nodes) - kRounding) return false;
    if (appraiser_.cost(type, swapped_).value_or(kInfinity) > most_cost_) return false;
    if (riding_and_waiting(type, swapped_) > riding_and_waiting(type, nodes) + kRounding) return false;
    nodes.swap(swapped_);
    return true;
}

double Tidier::added_driving(int type, std::span<const int> nodes, int first, int middle, int last) const {
    const VehicleType& vehicle = instance_.vehicle_types[type];
    const auto place = [&](int k) {
        return k < 0 ? vehicle.start : k == std::ssize(nodes) ? vehicle.end : instance_.stops[nodes[k]].place;
    };
    const auto leg = [&](int from, int to) { return instance_.cost(place(from), place(to)); };
    return leg(first - 1, middle) + leg(last - 1, first) + leg(middle - 1, last) -
           (leg(first - 1, first) + leg(middle - 1, middle) + leg(last - 1, last));
}

double Tidier::riding(std::span<const int> nodes) const {
    double minutes = 0;
    int riders = 0;
    for (std::size_t k = 1; k < nodes.size(); ++k) {
        riders += instance_.is_pickup(nodes[k - 1]) ? 1 : -1;
        minutes += riders * (instance_.step(nodes[k - 1], nodes[k]) + kMinutesForLeg);
    }
    return minutes;
}

double Tidier::riding_and_waiting(int type, std::span<const int> nodes) const {
    const Timetable table = timetable(instance_, type, nodes);
    double minutes = 0;
    for (int position = 0; int node : nodes) {
        minutes += (instance_.is_pickup(node) ? -1 : 1) * table.times[++position].second;
    }
    return minutes;
}

}  // namespace microtransit::search
