// Reads the dataclasses of `solver.model.problem`, field by field.
#include "bindings/bindings.hpp"
#include "rules/breaks.hpp"

namespace microtransit {
namespace {

double number(nb::handle owner, const char* name) { return nb::cast<double>(owner.attr(name)); }
int integer(nb::handle owner, const char* name) { return nb::cast<int>(owner.attr(name)); }
bool flag(nb::handle owner, const char* name) { return nb::cast<bool>(owner.attr(name)); }
int index_or(int none, nb::handle owner, const char* name) {
    return nb::cast<std::optional<int>>(owner.attr(name)).value_or(none);
}

struct Places {
    nb::object row;
    std::size_t size;

    int read(nb::handle owner, const char* name) const {
        const int place = nb::cast<int>(row(owner.attr(name)));
        require_indices({&place, 1}, size);
        return place;
    }
};

Stop read_stop(nb::handle stop, const Places& places) {
    return {
        .place = places.read(stop, "place"),
        .earliest = number(stop, "earliest"),
        .latest = number(stop, "latest"),
        .deadline = number(stop, "deadline"),
        .service = number(stop, "service"),
        .late_cost = number(stop, "late_cost"),
    };
}

Caution read_caution(nb::handle problem) {
    const auto factor = nb::cast<std::optional<double>>(problem.attr("safe_factor"));
    if (!factor) return {};
    Caution caution{*factor, {}};
    for (nb::handle stop : problem.attr("stops")) {
        const nb::object window = stop.attr("safe");
        caution.windows.push_back({number(window, "opens"), number(window, "due")});
    }
    return caution;
}

Trip read_trip(nb::handle trip, int index, int party) {
    std::vector<int> barred;
    for (nb::handle type : trip.attr("barred_types")) barred.push_back(nb::cast<int>(type));
    std::ranges::sort(barred);
    return {
        .party = party,
        .wheelchairs = integer(trip, "wheelchairs"),
        .ride = number(trip.attr("pickup"), "service") + number(trip, "max_ride"),
        .unserved_cost = number(trip, "unserved_cost"),
        .only_type = index_or(kAnyType, trip, "only_type"),
        .aboard = flag(trip, "aboard"),
        .current_type = index_or(kAnyType, trip, "current_type"),
        .barred_types = std::move(barred),
        .is_private = flag(trip, "private"),
        .outward = index_or(index, trip, "return_of"),
    };
}

VehicleType read_vehicle_type(nb::handle type, const Places& places) {
    std::vector<Break> breaks;
    for (nb::handle due : type.attr("breaks")) {
        breaks.push_back({number(due, "earliest"), number(due, "latest"), number(due, "duration")});
    }
    if (breaks.size() > kMostBreaks) throw nb::value_error("a vehicle type has too many breaks");
    return {
        .count = integer(type, "count"),
        .seats = nb::cast<std::vector<int>>(type.attr("seats_by_wheelchairs")),
        .start = places.read(type, "start"),
        .end = places.read(type, "end"),
        .earliest = number(type, "earliest"),
        .latest = number(type, "latest"),
        .max_duration = number(type, "max_duration"),
        .fixed_cost = number(type, "fixed_cost"),
        .duty_cost = number(type, "duty_cost"),
        .breaks = std::move(breaks),
        .max_work = number(type, "max_work"),
        .break_min = number(type, "break_min"),
        .max_wait = number(type, "max_wait"),
        .under_way = flag(type, "under_way"),
        .worked = number(type, "worked"),
    };
}

}  // namespace

Instance read_problem(nb::handle problem, const Table& minutes, const Table& costs, nb::handle seating,
                      const SoftLimits* soft) {
    const std::size_t size = minutes.shape(0);
    if (minutes.shape(1) != size || costs.shape(0) != size || costs.shape(1) != size) {
        throw nb::value_error("the tables must be square and of one size");
    }
    const Places places{problem.attr("row"), size};
    std::vector<Stop> stops;
    for (nb::handle stop : problem.attr("stops")) stops.push_back(read_stop(stop, places));
    std::vector<VehicleType> types;
    for (nb::handle type : problem.attr("vehicle_types")) types.push_back(read_vehicle_type(type, places));

    std::vector<Trip> trips;
    std::vector<Party> parties;
    const nb::object number_party = nb::dict().attr("setdefault");  // equal parties share a number
    for (nb::handle trip : problem.attr("trips")) {
        const int party = nb::cast<int>(number_party(trip.attr("party"), parties.size()));
        if (party == std::ssize(parties))
            parties.push_back(nb::cast<Party>(seating.attr("party")(trip.attr("party"))));
        trips.push_back(read_trip(trip, static_cast<int>(trips.size()), party));
    }
    for (const Trip& trip : trips) {
        require_indices({&trip.outward, 1}, trips.size());
        if (trips[trip.outward].outward != trip.outward)
            throw nb::value_error("a return cannot have a return");
    }

    return Instance(
        std::move(stops), std::move(trips), std::move(types), std::move(parties),
        nb::cast<RiskRule>(seating.attr("rule")),
        {number(problem, "move_cost"), number(problem, "extra_ride_cost"), soft}, read_caution(problem),
        {minutes.data(), costs.data(), number(problem, "cost_scale"), size, flag(problem, "metric")});
}

}  // namespace microtransit
