#include <ranges>

#include "bindings/bindings.hpp"
#include "bounds/leg_bound.hpp"
#include "rules/cost.hpp"
#include "rules/timetable.hpp"
#include "search/tidy.hpp"

namespace microtransit {
namespace {

// Keeps the tables alive, and answers Python's questions; the GIL guards the appraiser's scratch space.
struct OwnedInstance : Instance {
    OwnedInstance(nb::handle problem, Table minutes_, Table costs_, nb::handle seating,
                  const SoftLimits* soft)
        : Instance(read_problem(problem, minutes_, costs_, seating, soft)),
          tables{std::move(minutes_), std::move(costs_)},
          appraiser(*this) {}
    Table tables[2];
    Appraiser appraiser;
};

std::vector<int> counts(const OwnedInstance& self) {
    const auto each = self.vehicle_types | std::views::transform(&VehicleType::count);
    return {each.begin(), each.end()};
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

std::vector<int> tidy(OwnedInstance& self, int type, std::vector<int> nodes, const Halt& halt, int trip) {
    require_tour(self, type, nodes);
    search::Tidier(self, self.appraiser).tidy(type, nodes, halt, trip);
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

void bind_seats(nb::module_& module) {
    nb::enum_<Overflow>(module, "Overflow")
        .value("MOMENTS", Overflow::kMoments)
        .value("ANY_DEPENDENCE", Overflow::kAnyDependence)
        .value("INDEPENDENT", Overflow::kIndependent)
        .value("EXACT", Overflow::kExact);
    nb::class_<Party>(module, "Party")
        .def(nb::init<double, double, double, int, int, decltype(Party::law)>());
    nb::class_<RiskRule>(module, "RiskRule")
        .def(nb::init<Overflow, double, double, double>())
        .def("fits",
             [](const RiskRule& self, const Parties& parties, int seats) {
                 return is_seated(self, load_of(parties), seats,
                                  [&] { return overflow_risk(self, parties, seats); });
             })
        .def("overflow_risk", &overflow_risk)
        .def("deviation", [](const RiskRule& self, const Parties& x) { return deviation(self, load_of(x)); });
    module.def("hoeffding", [](const Parties& x, int seats) { return Seats::hoeffding(load_of(x), seats); });
}

}  // namespace

void bind_instance(nb::module_& module) {
    bind_seats(module);
    nb::class_<Timetable>(module, "Timetable")
        .def_ro("times", &Timetable::times)
        .def_ro("breaks", &Timetable::breaks)
        .def_ro("worst_overrun", &Timetable::worst_overrun);
    nb::class_<Instance>(module, "_Instance");
    nb::class_<SoftLimits>(module, "SoftLimits")
        .def(nb::init<const Instance*, std::vector<double>, std::vector<double>>(), nb::keep_alive<1, 2>());
    module.attr("OVERRUN_COST") = kOverrunCost;
    nb::class_<OwnedInstance, Instance>(module, "Instance")
        .def(nb::init<nb::handle, Table, Table, nb::handle, const SoftLimits*>(), "problem"_a, "minutes"_a,
             "costs"_a, "seating"_a, "soft"_a.none(), nb::keep_alive<1, 6>())
        .def_prop_ro("counts", &counts)
        .def("fits", &fits, "vehicle_type"_a, "trips"_a)
        .def(
            "leg_bound", [](const OwnedInstance& self, const Halt& halt) { return leg_bound(self, halt); },
            WithoutGil())
        .def("timetable", &checked_timetable, "vehicle_type"_a, "nodes"_a)
        .def("tidy", &tidy, "vehicle_type"_a, "nodes"_a, "halt"_a, "trip"_a = search::Tidier::kAnyTrip)
        .def("tour_cost", &tour_cost, "vehicle_type"_a, "nodes"_a);
}

}  // namespace microtransit
