// The plan that a search changes: a route for each vehicle, and a way back from changes that did not pay.
#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "search/route.hpp"

namespace microtransit::search {

inline constexpr int kNoVehicle = -1;

// A smaller saving may be no more than the same costs summed in another order.
inline bool is_cheaper(double objective, double than) {
    return objective < than - 1e-9 - 1e-14 * std::abs(than);
}

class Plan {
  public:
    explicit Plan(const Instance& instance);

    const Route& route(int vehicle) const { return routes_[vehicle]; }
    int vehicles() const { return static_cast<int>(routes_.size()); }
    int vehicle_of(int trip) const { return vehicle_of_[trip]; }
    // An unused vehicle of the vehicle type, or kNoVehicle.
    int spare(int type) const;
    // The used vehicles, and one spare of each vehicle type that has one.
    const std::vector<int>& choices();
    // While the fleet is fixed, no vehicle is spare.
    void fix_fleet(bool is_fixed) { is_fleet_fixed_ = is_fixed, choices_are_stale_ = true; }
    bool is_fleet_fixed() const { return is_fleet_fixed_; }
    // The vehicles whose routes were set since the last commit.
    const std::vector<int>& changed() const { return changed_; }
    bool is_changed(int vehicle) const { return is_changed_[vehicle]; }
    // As of the last commit.
    const std::vector<int>& unserved() const { return unserved_; }
    double objective() const { return objective_; }
    // What the changes since then add to the objective, with unserved trips charged their `penalties`.
    double change() const { return route_change_ + unserved_change_; }
    // Each trip's unserved cost, unless a search has set another. Not to be set between changes.
    std::vector<double> penalties;
    void reset_penalties(double factor = 1);

    // Gives a vehicle these stops, unless they break a rule. Trips that it loses become unserved.
    bool set(int vehicle, std::span<const int> nodes);
    // The same for two vehicles that trade trips: both or neither.
    bool set(int vehicle, std::span<const int> nodes, int other, std::span<const int> other_nodes);
    // A trip that is served while one linked to it is not. A plan is whole only if there is none.
    std::optional<int> half_served() const;
    void drop_half_served();
    void commit();
    void undo();

    // Starts afresh from these tours. A tour that breaks a rule loses trips, the cheapest to leave first.
    void load(std::span<const Tour> tours);
    void write(std::vector<Tour>& tours) const;

  private:
    void adopt(int vehicle, Route& draft);
    void swap_in(int vehicle, Route& route);
    void salvage(int vehicle, std::span<const int> nodes);

    const Instance& instance_;
    RouteBuilder builder_;
    std::vector<Route> routes_;
    std::vector<int> first_vehicle_;  // of each vehicle type, and one past the last
    std::vector<int> vehicle_of_;
    std::vector<int> unserved_;
    std::vector<int> choices_;
    bool choices_are_stale_ = true, is_fleet_fixed_ = false;
    double objective_ = 0;

    std::vector<int> changed_;
    std::vector<Route> committed_;  // by vehicle; meaningful for those in `changed_`
    std::vector<char> is_changed_;
    double route_change_ = 0, unserved_change_ = 0;
    Route draft_, other_draft_;
};

}  // namespace microtransit::search
