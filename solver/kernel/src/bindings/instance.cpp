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
    OwnedInstance(nb::handle problem, Table minutes_, Table costs_, double reserve_factor)
        : Instance(read_problem(problem, minutes_, costs_, reserve_factor)),
          tables{std::move(minutes_), std::move(costs_)},
          appraiser(*this) {}
    Table tables[2];
    Appraiser appraiser;
};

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
    nb::class_<Timetable>(module, "Timetable")
        .def_ro("times", &Timetable::times)
        .def_ro("breaks", &Timetable::breaks);
    nb::class_<Instance>(module, "_Instance");
    nb::class_<OwnedInstance, Instance>(module, "Instance")
        .def(nb::init<nb::handle, Table, Table, double>())
        .def("fits", &fits, "vehicle_type"_a, "trips"_a)
        .def(
            "leg_bound", [](const OwnedInstance& self, const Halt& halt) { return leg_bound(self, halt); },
            WithoutGil())
        .def("timetable", &checked_timetable, "vehicle_type"_a, "nodes"_a)
        .def("tidy", &tidy)
        .def("tour_cost", &tour_cost, "vehicle_type"_a, "nodes"_a);
}

}  // namespace microtransit
