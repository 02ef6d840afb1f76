#include "search/squeeze.hpp"

#include <algorithm>
#include <cmath>

#include "rules/cost.hpp"

namespace microtransit::search {
namespace {

constexpr double kFirstLevel = 16, kDearVehicle = 7;  // in legs' costs
constexpr double kLeastRise = 3;
constexpr double kShareForTrips = 0.6, kShareForVehicles = 0.3;
// Where trips vie for room, the temperature must rise with the penalties for any to give way.
constexpr double kFirstHeat = 2, kPowerOfHeat = 0.75, kHeatForVehicles = 0.7;
constexpr int kUpdatesInRound = 16;  // a round has a step for each trip
constexpr double kForgetting = 0.006;
// What being always left out adds to a penalty, as a factor: for one trip, and for all together.
constexpr double kMostWeightOfAbsence = 4, kWeightOfAllAbsences = 25;

}  // namespace

Squeeze::Squeeze(const Instance& instance, Plan& plan, double leg_cost)
    : instance_(instance), plan_(plan), first_level_(kFirstLevel * leg_cost), absence_(instance.n) {
    if (const double dearest = dearest_left_out(); dearest > kLeastRise * first_level_) {
        aim_ = Aim::kMoreTrips, last_level_ = usual_cost_ = dearest;
    } else if (const int vehicle = vehicle_to_spare(); vehicle != kNoVehicle) {
        const Route& route = plan.route(vehicle);
        last_level_ = instance.vehicle_types[route.type].fixed_cost;
        first_level_ = std::min(first_level_, last_level_ / kLeastRise);
        usual_cost_ = instance.trips[route.trips.front()].unserved_cost;
        if (last_level_ > kDearVehicle * leg_cost && usual_cost_ > first_level_) aim_ = Aim::kFewerVehicles;
    }
}

double Squeeze::share() const {
    return aim_ == Aim::kMoreTrips ? kShareForTrips : aim_ == Aim::kFewerVehicles ? kShareForVehicles : 0;
}

// Of the trips that an empty vehicle could serve, with those linked to them.
double Squeeze::dearest_left_out() const {
    Appraiser appraiser(instance_);
    const auto can_be_served = [&](int trip) {
        const int nodes[] = {trip, instance_.n + trip};
        for (int type = 0; type < std::ssize(instance_.vehicle_types); ++type) {
            if (instance_.vehicle_types[type].count > 0 && appraiser.cost(type, nodes)) return true;
        }
        return false;
    };
    double dearest = 0;
    for (int trip : plan_.unserved()) {
        if (instance_.trips[trip].unserved_cost <= dearest) continue;
        int linked = trip;
        while (can_be_served(linked)) {
            if ((linked = instance_.next_linked[linked]) != trip) continue;
            dearest = instance_.trips[trip].unserved_cost;
            break;
        }
    }
    return dearest;
}

// The one whose fixed cost is shared by the fewest trips.
int Squeeze::vehicle_to_spare() {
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

double Squeeze::tighten(double done) {
    if (plan_.objective() < least_objective_) {
        least_objective_ = plan_.objective();
        plan_.write(cheapest_);
        if (dearest_left_out() < first_level_) go_further();
    }
    if (aim_ != Aim::kNone && steps_to_update_-- == 0) {
        steps_to_update_ = instance_.n / kUpdatesInRound;
        const double rise = std::pow(last_level_ / first_level_, done);
        set_penalties(first_level_ * rise);
        heat_ = aim_ == Aim::kMoreTrips ? kFirstHeat * std::pow(rise, kPowerOfHeat) : kHeatForVehicles;
    }
    return heat_;
}

// Every trip has found room.
void Squeeze::go_further() {
    if (const int vehicle = vehicle_to_spare(); aim_ == Aim::kFewerVehicles && vehicle != kNoVehicle) {
        plan_.set(vehicle, {});
        plan_.drop_half_served();
        plan_.commit();
    } else {
        aim_ = Aim::kNone, heat_ = 1;
        set_penalties(usual_cost_);
    }
}

void Squeeze::set_penalties(double level) {
    const double weight =
        std::min(kMostWeightOfAbsence, kWeightOfAllAbsences / (1 + plan_.unserved().size()));
    for (int trip = 0; trip < instance_.n; ++trip) {
        absence_[trip] += kForgetting * ((plan_.vehicle_of(trip) == kNoVehicle) - absence_[trip]);
        const double share = std::min(1.0, level * (1 + weight * absence_[trip]) / usual_cost_);
        plan_.penalties[trip] = share * instance_.trips[trip].unserved_cost;
    }
}

void Squeeze::release() {
    set_penalties(usual_cost_);
    if (least_objective_ < plan_.objective()) plan_.load(cheapest_);
}

}  // namespace microtransit::search
