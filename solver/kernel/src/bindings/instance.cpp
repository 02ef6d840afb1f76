#include <nanobind/stl/string.h>

#include <map>

#include "bindings/bindings.hpp"
#include "bounds/leg_bound.hpp"
#include "rules/cost.hpp"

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
               Table minutes, Table costs, double cost_scale, bool metric) {
    const std::size_t size = minutes.shape(0);
    if (minutes.shape(1) != size || costs.shape(0) != size || costs.shape(1) != size) {
        throw nb::value_error("the tables must be square and of one size");
    }
    if (stops.size() != 2 * trips.size()) throw nb::value_error("each trip needs two stops");
    for (const Stop& stop : stops) require_indices({&stop.place, 1}, size);
    for (const Trip& trip : trips) require_indices({&trip.party, 1}, parties.size());
    for (const VehicleType& type : vehicle_types) require_indices(std::vector{type.start, type.end}, size);
    const Travel travel{minutes.data(), costs.data(), cost_scale, size, metric};
    new (self) OwnedInstance(Instance(std::move(stops), std::move(trips), std::move(vehicle_types),
                                      std::move(parties), risk, travel),
                             minutes, costs);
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

std::optional<std::vector<double>> timing(OwnedInstance& self, int type, const std::vector<int>& nodes) {
    require_tour(self, type, nodes);
    std::vector<int> open(self.n);
    for (int node : nodes) {
        if ((open[self.trip_of(node)] += self.is_pickup(node) ? 1 : -1) < 0) return std::nullopt;
    }
    Timer& timer = self.appraiser.timer;
    if (!timer.solve(self.vehicle_types[type], nodes)) return std::nullopt;
    std::vector<double> times(nodes.size() + 2);
    for (std::size_t k = 0; k < times.size(); ++k) times[k] = timer.time(static_cast<int>(k));
    return times;
}

}  // namespace

void bind_instance(nb::module_& module) {
    nb::class_<Stop>(module, "Stop").def(nb::init<int, double, double, double, double, double>());
    nb::class_<Trip>(module, "Trip").def(nb::init<int, int, double, double, int, bool>());
    nb::class_<VehicleType>(module, "VehicleType")
        .def(nb::init<int, int, int, int, int, double, double, double, double>());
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
        .def("timing", &timing, "vehicle_type"_a, "nodes"_a)
        .def("tour_cost", &tour_cost, "vehicle_type"_a, "nodes"_a);
}

}  // namespace microtransit
