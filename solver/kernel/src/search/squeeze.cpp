#include "search/squeeze.hpp"

#include <algorithm>
#include <cmath>

#include "rules/cost.hpp"

namespace microtransit::search {
namespace {

// In legs' costs. Below twice the cost of a usual trip, whole duties would be given up.
constexpr double kFirstLevel = 16, kLowestLevel = 4;
constexpr double kUsualRise = 3, kLeastRise = 1.5;
// Where trips vie for room, the temperature must rise with the penalties for any to give way.
constexpr double kFirstHeat = 2, kPowerOfHeat = 0.75;
constexpr int kUpdatesInRound = 16;  // a round has a step for each trip
constexpr double kForgetting = 0.006;
// What being always left out adds to a penalty, as a factor: for one trip, and for all together.
constexpr double kMostWeightOfAbsence = 4, kWeightOfAllAbsences = 25;

}  // namespace

Squeeze::Squeeze(const Instance& instance, Plan& plan, double leg_cost)
    : instance_(instance),
      plan_(plan),
      last_level_(dearest_left_out()),
      first_level_(std::clamp(last_level_ / kUsualRise, kLowestLevel * leg_cost, kFirstLevel * leg_cost)),
      first_heat_(kFirstHeat * std::sqrt(first_level_ / (kFirstLevel * leg_cost))),
      is_needed_(last_level_ > kLeastRise * first_level_),
      absence_(instance.n) {}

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

double Squeeze::tighten(double done) {
    if (plan_.objective() < least_objective_) {
        least_objective_ = plan_.objective();
        plan_.write(cheapest_);
        if (dearest_left_out() < first_level_) {  // every trip has found room
            is_needed_ = false, heat_ = 1;
            plan_.reset_penalties();
        }
    }
    if (is_needed_ && steps_to_update_-- == 0) {
        steps_to_update_ = instance_.n / kUpdatesInRound;
        const double rise = std::pow(last_level_ / first_level_, done);
        set_penalties(first_level_ * rise);
        heat_ = first_heat_ * std::pow(rise, kPowerOfHeat);
    }
    return heat_;
}

void Squeeze::set_penalties(double level) {
    const double weight =
        std::min(kMostWeightOfAbsence, kWeightOfAllAbsences / (1 + plan_.unserved().size()));
    for (int trip = 0; trip < instance_.n; ++trip) {
        absence_[trip] += kForgetting * ((plan_.vehicle_of(trip) == kNoVehicle) - absence_[trip]);
        const double share = std::min(1.0, level * (1 + weight * absence_[trip]) / last_level_);
        plan_.penalties[trip] = share * instance_.trips[trip].unserved_cost;
    }
}

void Squeeze::release() {
    plan_.reset_penalties();
    if (least_objective_ < plan_.objective()) plan_.load(cheapest_);
}

}  // namespace microtransit::search
