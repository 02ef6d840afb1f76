#include "search/plan.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace microtransit::search {
namespace {

// The nodes of those trips that are free, and that the tour picks up once and then drops off once.
std::vector<int> whole_trips(const Instance& instance, const Tour& tour, std::span<const int> vehicle_of) {
    enum Stage : char { kWaiting, kRiding, kArrived, kMuddled };
    std::vector<Stage> stages(instance.n, kWaiting);
    for (int node : tour.nodes) {
        Stage& stage = stages[instance.trip_of(node)];
        if (instance.is_pickup(node)) {
            stage = stage == kWaiting ? kRiding : kMuddled;
        } else {
            stage = stage == kRiding ? kArrived : kMuddled;
        }
    }
    std::vector<int> nodes = tour.nodes;
    std::erase_if(nodes, [&](int node) {
        const int trip = instance.trip_of(node);
        return stages[trip] != kArrived || vehicle_of[trip] != kNoVehicle;
    });
    return nodes;
}

}  // namespace

Plan::Plan(const Instance& instance)
    : instance_(instance), builder_(instance), first_vehicle_{0}, vehicle_of_(instance.n, kNoVehicle) {
    for (int type = 0; type < std::ssize(instance.vehicle_types); ++type) {
        builder_.build(type, {}, draft_);
        routes_.insert(routes_.end(), std::clamp(instance.vehicle_types[type].count, 0, instance.n), draft_);
        first_vehicle_.push_back(vehicles());
    }
    reset_penalties();
    committed_.resize(routes_.size());
    is_changed_.resize(routes_.size());
    load({});
}

void Plan::reset_penalties(double factor) {
    penalties.clear();
    for (const Trip& trip : instance_.trips) penalties.push_back(factor * trip.unserved_cost);
}

int Plan::spare(int type) const {
    if (is_fleet_fixed_) return kNoVehicle;
    for (int vehicle = first_vehicle_[type]; vehicle < first_vehicle_[type + 1]; ++vehicle) {
        if (!routes_[vehicle].used()) return vehicle;
    }
    return kNoVehicle;
}

const std::vector<int>& Plan::choices() {
    if (!choices_are_stale_) return choices_;
    choices_are_stale_ = false;
    choices_.clear();
    for (int vehicle = 0; vehicle < vehicles(); ++vehicle) {
        if (routes_[vehicle].used()) choices_.push_back(vehicle);
    }
    for (int type = 0; type < std::ssize(instance_.vehicle_types); ++type) {
        if (const int vehicle = spare(type); vehicle != kNoVehicle) choices_.push_back(vehicle);
    }
    return choices_;
}

bool Plan::set(int vehicle, std::span<const int> nodes) {
    if (!builder_.build(routes_[vehicle].type, nodes, draft_)) return false;
    adopt(vehicle, draft_);
    return true;
}

bool Plan::set(int vehicle, std::span<const int> nodes, int other, std::span<const int> other_nodes) {
    if (!builder_.build(routes_[other].type, other_nodes, other_draft_) || !set(vehicle, nodes)) return false;
    adopt(other, other_draft_);
    return true;
}

std::optional<int> Plan::half_served() const {
    for (int trip : instance_.linked_trips) {
        if (vehicle_of_[trip] != kNoVehicle && vehicle_of_[instance_.next_linked[trip]] == kNoVehicle)
            return trip;
    }
    return std::nullopt;
}

void Plan::drop_half_served() {
    while (const auto trip = half_served()) {
        const int vehicle = vehicle_of_[*trip];
        std::vector<int> nodes = routes_[vehicle].nodes;
        std::erase_if(nodes, [&](int node) { return instance_.trip_of(node) == *trip; });
        if (!set(vehicle, nodes)) salvage(vehicle, nodes);
    }
}

void Plan::adopt(int vehicle, Route& draft) {
    swap_in(vehicle, draft);
    if (is_changed_[vehicle]) return;
    is_changed_[vehicle] = true;
    changed_.push_back(vehicle);
    std::swap(committed_[vehicle], draft);
}

void Plan::swap_in(int vehicle, Route& route) {
    constexpr int kLeaving = -2;
    std::swap(routes_[vehicle], route);
    const Route &now = routes_[vehicle], &before = route;
    route_change_ += now.cost - before.cost;
    choices_are_stale_ |= now.used() != before.used();
    for (int trip : before.trips) {
        if (vehicle_of_[trip] == vehicle) vehicle_of_[trip] = kLeaving;
    }
    for (int trip : now.trips) {
        if (vehicle_of_[trip] == kNoVehicle) unserved_change_ -= penalties[trip];
        vehicle_of_[trip] = vehicle;
    }
    for (int trip : before.trips) {
        if (vehicle_of_[trip] != kLeaving) continue;
        vehicle_of_[trip] = kNoVehicle;
        unserved_change_ += penalties[trip];
    }
}

void Plan::commit() {
    std::erase_if(unserved_, [&](int trip) { return vehicle_of_[trip] != kNoVehicle; });
    for (int vehicle : changed_) {
        is_changed_[vehicle] = false;
        for (int trip : committed_[vehicle].trips) {
            if (vehicle_of_[trip] == kNoVehicle) unserved_.push_back(trip);
        }
    }
    changed_.clear();
    // Summed afresh, so that rounding does not build up.
    objective_ = route_change_ = unserved_change_ = 0;
    for (int vehicle : choices()) objective_ += routes_[vehicle].cost;
    for (int trip : unserved_) objective_ += instance_.trips[trip].unserved_cost;
}

void Plan::undo() {
    for (int vehicle : changed_) {
        swap_in(vehicle, committed_[vehicle]);
        is_changed_[vehicle] = false;
    }
    changed_.clear();
    route_change_ = unserved_change_ = 0;
}

void Plan::load(std::span<const Tour> tours) {
    for (int vehicle = 0; vehicle < vehicles(); ++vehicle) set(vehicle, {});
    commit();
    unserved_.resize(instance_.n);
    std::iota(unserved_.begin(), unserved_.end(), 0);
    for (const Tour& tour : tours) {
        const int vehicle = spare(tour.type);
        if (vehicle == kNoVehicle) continue;
        const std::vector<int> nodes = whole_trips(instance_, tour, vehicle_of_);
        if (!set(vehicle, nodes)) salvage(vehicle, nodes);
    }
    commit();
}

// Takes the trips back, dearest to leave first, in runs that double while they fit and halve when not.
void Plan::salvage(int vehicle, std::span<const int> nodes) {
    set(vehicle, {});
    std::vector<int> trips, kept;
    std::ranges::copy_if(nodes, std::back_inserter(trips),
                         [&](int node) { return instance_.is_pickup(node); });
    std::ranges::stable_sort(trips, std::greater{},
                             [&](int trip) { return instance_.trips[trip].unserved_cost; });
    std::vector<char> is_kept(instance_.n);
    std::span<const int> left = trips;
    for (std::size_t length = 1; !left.empty();) {
        const auto run = left.first(std::min(length, left.size()));
        for (int trip : run) is_kept[trip] = true;
        kept.clear();
        std::ranges::copy_if(nodes, std::back_inserter(kept),
                             [&](int node) { return is_kept[instance_.trip_of(node)]; });
        const bool fits = set(vehicle, kept);
        for (int trip : run) is_kept[trip] = fits;
        if (fits || run.size() == 1) left = left.subspan(run.size());
        length = fits ? 2 * run.size() : (run.size() + 1) / 2;
    }
}

void Plan::write(std::vector<Tour>& tours) const {
    tours.resize(std::ranges::count_if(routes_, &Route::used));
    auto tour = tours.begin();
    for (const Route& route : routes_) {
        if (!route.used()) continue;
        tour->type = route.type;
        tour++->nodes = route.nodes;
    }
}

}  // namespace microtransit::search
