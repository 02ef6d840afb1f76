#include <nanobind/stl/string.h>

#include <map>
#include <ranges>

#include "bindings/bindings.hpp"
#include "bounds/leg_bound.hpp"
#include "rules/cost.hpp"
#include "rules/timetable.hpp"
#include "search/tidy.hpp"

namespace microtransit {
namespace {

using Table = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

const std::map<std::string, RiskModel> kRiskModels = {
    {"deterministic", RiskModel::kDeterministic},
    {"bounded_support", RiskModel::kBoundedSupport},
    {"normal", RiskModel::kNormal},
    {"mean_variance", RiskModel::kMeanVariance},
    {"tight", RiskModel::kTight},
    {"tight_independent", RiskModel::kTightIndependent},
    {"histogram", RiskModel::kHistogram},
};

// Keeps the tables alive, and answers Python's questions; the GIL guards the appraiser's scratch space.
struct OwnedInstance : Instance {
    OwnedInstance(Instance instance, Table minutes_, Table costs_)
        : Instance(std::move(instance)), tables{std::move(minutes_), std::move(costs_)}, appraiser(*this) {}
    Table tables[2];
    Appraiser appraiser;
};

void construct(OwnedInstance* self, std::vector<Stop> stops, std::vector<Trip> trips,
               std::vector<VehicleType> vehicle_types, std::vector<Party> parties, RiskRule risk,
               Policy policy, Table minutes, Table costs, double cost_scale, bool metric) {
    const std::size_t size = minutes.shape(0);
    if (minutes.shape(1) != size || costs.shape(0) != size || costs.shape(1) != size) {
        throw nb::value_error("the tables must be square and of one size");
    }
    if (stops.size() != 2 * trips.size()) throw nb::value_error("each trip needs two stops");
    for (const Stop& stop : stops) require_indices({&stop.place, 1}, size);
    for (const Trip& trip : trips) {
        require_indices({&trip.party, 1}, parties.size());
        require_indices({&trip.outward, 1}, trips.size());
        if (trips[trip.outward].outward != trip.outward)
            throw nb::value_error("a return cannot have a return");
    }
    for (const VehicleType& type : vehicle_types) {
        require_indices(std::vector{type.start, type.end}, size);
        if (type.breaks.size() > kMostBreaks) throw nb::value_error("a vehicle type has too many breaks");
    }
    const Travel travel{minutes.data(), costs.data(), cost_scale, size, metric};
    new (self) OwnedInstance(Instance(std::move(stops), std::move(trips), std::move(vehicle_types),
                                      std::move(parties), risk, policy, travel),
                             minutes, costs);
}

void construct_type(VehicleType* self, int count, int seats, int wheelchairs, int start, int end,
                    double earliest, double latest, double max_duration, double fixed_cost, double duty_cost,
                    const std::vector<std::pair<int, int>>& layouts,
                    const std::vector<std::tuple<double, double, double>>& breaks, double max_work,
                    double break_min, double max_wait, bool under_way, double worked) {
    new (self) VehicleType{count,        {seats, wheelchairs},
                           start,        end,
                           earliest,     latest,
                           max_duration, fixed_cost,
                           duty_cost,    {},
                           {},           max_work,
                           break_min,    max_wait,
                           under_way,    worked};
    for (const auto& [its_seats, its_wheelchairs] : layouts)
        self->layouts.push_back({its_seats, its_wheelchairs});
    for (const auto& [opens, closes, duration] : breaks) self->breaks.push_back({opens, closes, duration});
}

bool fits(OwnedInstance& self, int type, const std::vector<int>& trips) {
    require_indices({&type, 1}, self.vehicle_types.size());
    require_indices(trips, self.trips.size());
    return self.appraiser.seats.fits(self.vehicle_types[type], trips);
}

std::optional<double> tour_cost(OwnedInstance& self, int type, const std::vector<int>& nodes) {
    require_tour(self, type, nodes);
    return self.appraiser.cost(type, nodes);
}

std::vector<int> tidy(OwnedInstance& self, int type, std::vector<int> nodes, const Halt& halt) {
    require_tour(self, type, nodes);
    search::Tidier(self, self.appraiser).tidy(type, nodes, halt);
    return nodes;
}

Timetable checked_timetable(const OwnedInstance& self, int type, const std::vector<int>& nodes) {
    require_tour(self, type, nodes);
    std::vector<char> is_ahead(self.stops.size());
    for (int node : nodes | std::views::reverse) {
        const bool is_paired = self.is_pickup(node) ? is_ahead[self.n + node] : !is_ahead[node - self.n];
        if (!is_paired || std::exchange(is_ahead[node], true)) {
            throw nb::value_error("each stop must come once, and each pickup before its drop-off");
        }
    }
    return timetable(self, type, nodes);
}

}  // namespace

void bind_instance(nb::module_& module) {
    nb::class_<Stop>(module, "Stop").def(nb::init<int, double, double, double, double, double>());
    nb::class_<Trip>(module, "Trip")
        .def(nb::init<int, int, double, double, int, bool, int, std::vector<int>, bool, int>());
    nb::class_<VehicleType>(module, "VehicleType").def("__init__", &construct_type);
    nb::class_<Policy>(module, "Policy").def(nb::init<double, double>());
    nb::class_<Timetable>(module, "Timetable")
        .def_ro("times", &Timetable::times)
        .def_ro("breaks", &Timetable::breaks);
    nb::class_<Party>(module, "Party")
        .def(nb::init<int, double, int, int, double, std::vector<std::pair<int, double>>>());
    nb::class_<RiskRule>(module, "RiskRule")
        .def("__init__",
             [](RiskRule* self, const std::string& model, double psi, double correlation, double factor) {
                 new (self) RiskRule{kRiskModels.at(model), psi, correlation, factor};
             });

    nb::class_<Instance>(module, "_Instance");
    nb::class_<OwnedInstance, Instance>(module, "Instance")
        .def("__init__", &construct)
        .def("fits", &fits, "vehicle_type"_a, "trips"_a)
        .def(
            "leg_bound", [](const OwnedInstance& self, const Halt& halt) { return leg_bound(self, halt); },
            WithoutGil())
        .def("timetable", &checked_timetable, "vehicle_type"_a, "nodes"_a)
        .def("tidy", &tidy)
        .def("tour_cost", &tour_cost, "vehicle_type"_a, "nodes"_a);
}

}  // namespace microtransit
