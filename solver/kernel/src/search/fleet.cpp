#include "search/fleet.hpp"

#include <algorithm>
#include <cmath>

namespace microtransit::search {
namespace {

// In legs' costs. A penalty grows so much with each step for which its trip is left out.
constexpr double kDearVehicle = 7;
constexpr double kShrinkingPenalty = 20, kShrinkingGrowth = 3, kLoosePenalty = 8, kLooseGrowth = 0.2;
constexpr double kForgetting = 0.02;                                  // in as many steps as there are trips
constexpr double kPatienceToShrink = 0.2, kPatienceWhenLoose = 0.04;  // shares of the cooling

}  // namespace

bool FleetMinimiser::has_dear_vehicle() const {
    const int vehicle = vehicle_to_spare();
    return vehicle != kNoVehicle &&
           instance_.vehicle_types[plan_.route(vehicle).type].fixed_cost > kDearVehicle * leg_cost_;
}

// The one whose fixed cost is shared by the fewest trips.
int FleetMinimiser::vehicle_to_spare() const {
    int best = kNoVehicle;
    double most = 0;
    for (int vehicle : plan_.choices()) {
        const Route& route = plan_.route(vehicle);
        if (!route.used() || instance_.is_past(route.nodes.front())) continue;
        const double for_each = instance_.vehicle_types[route.type].fixed_cost / std::ssize(route.trips);
        if (for_each > most) best = vehicle, most = for_each;
    }
    return best;
}

bool FleetMinimiser::shrink(double done) {
    if (keep_if_cheapest()) {
        if (!has_dear_vehicle()) return false;
        plan_.set(vehicle_to_spare(), {});
        plan_.drop_half_served();
        plan_.commit();
        begin(kShrinkingPenalty * leg_cost_, done);
    }
    if (plan_.unserved().size() < fewest_unserved_)
        fewest_unserved_ = plan_.unserved().size(), last_gain_ = done;
    count_absences(kShrinkingGrowth);
    return done < last_gain_ + kPatienceToShrink;
}

void FleetMinimiser::loosen(double done) {
    if (!plan_.is_fleet_fixed()) begin(kLoosePenalty * leg_cost_, done);
    keep_if_cheapest();
    if (plan_.unserved().size() <= fewest_unserved_) last_gain_ = done;
    if (done > last_gain_ + kPatienceWhenLoose) {  // it has strayed too far to find its way back
        release();
        begin(2 * least_penalty_, done);
    }
    count_absences(kLooseGrowth * least_penalty_ / (kLoosePenalty * leg_cost_));
}

void FleetMinimiser::release() {
    plan_.fix_fleet(false);
    plan_.reset_penalties();
    if (least_objective_ < plan_.objective()) plan_.load(cheapest_);
}

bool FleetMinimiser::keep_if_cheapest() {
    if (plan_.objective() >= least_objective_) return false;
    least_objective_ = plan_.objective();
    plan_.write(cheapest_);
    return true;
}

void FleetMinimiser::begin(double penalty, double done) {
    plan_.fix_fleet(true);
    least_penalty_ = penalty, last_gain_ = done, fewest_unserved_ = plan_.unserved().size();
    for (int trip = 0; trip < instance_.n; ++trip) set_penalty(trip, penalty);
}

void FleetMinimiser::count_absences(double growth) {
    for (int trip : plan_.unserved()) set_penalty(trip, plan_.penalties[trip] + growth * leg_cost_);
    const int trip = steps_++ % instance_.n;
    set_penalty(trip, std::lerp(plan_.penalties[trip], least_penalty_, kForgetting));
}

void FleetMinimiser::set_penalty(int trip, double penalty) {
    plan_.penalties[trip] = std::min(penalty, instance_.trips[trip].unserved_cost);
}

}  // namespace microtransit::search
