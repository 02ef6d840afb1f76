#include "search/search.hpp"

#include "bindings/bindings.hpp"
#include "search/dispatcher.hpp"
#include "search/overruns.hpp"

namespace microtransit {
namespace {

using search::Dispatcher;
using search::Harm;
using search::Overruns;
using search::Search;
using Pairs = std::vector<std::pair<int, std::vector<int>>>;

std::vector<Tour> to_tours(const Instance& instance, const Pairs& pairs) {
    std::vector<Tour> tours;
    for (const auto& [type, nodes] : pairs) {
        require_tour(instance, type, nodes);
        tours.push_back({type, nodes});
    }
    return tours;
}

Pairs to_pairs(std::vector<Tour> tours) {
    Pairs pairs;
    for (Tour& tour : tours) pairs.emplace_back(tour.type, std::move(tour.nodes));
    return pairs;
}

int waiting_trip(const Dispatcher& dispatcher, int trip) {
    require_indices({&trip, 1}, dispatcher.instance().trips.size());
    if (dispatcher.serves(trip)) throw nb::value_error("the trip is on a tour already");
    return trip;
}

}  // namespace

void bind_search(nb::module_& module) {
    nb::class_<Search>(module, "Search")
        .def(nb::init<const Instance&, std::uint64_t>(), "instance"_a, "seed"_a, nb::keep_alive<1, 2>())
        .def(
            "construct",
            [](Search& self, const Pairs& start, const Halt& halt) {
                self.construct(to_tours(self.instance(), start), halt);
            },
            "start"_a, "halt"_a, WithoutGil())
        .def("improve", &Search::improve, "iterations"_a, "halt"_a, WithoutGil())
        .def("improve_for", &Search::improve_for, "seconds"_a, "halt"_a, WithoutGil())
        .def("_best",
             [](const Search& self) {
                 auto [tours, objective] = self.best();
                 return std::pair(to_pairs(std::move(tours)), objective);
             })
        .def(
            "offer", [](Search& self, const Pairs& tours) { self.offer(to_tours(self.instance(), tours)); },
            "tours"_a, WithoutGil())
        .def(
            "_take_tours", [](Search& self, std::size_t most) { return to_pairs(self.take_tours(most)); },
            "most"_a)
        .def_prop_ro("best_objective", &Search::best_objective)
        .def_prop_ro("iterations", &Search::iterations);

    nb::class_<Harm>(module, "Harm")
        .def_ro("overrun", &Harm::overrun)
        .def_ro("worst", &Harm::worst)
        .def_ro("cost", &Harm::cost);

    nb::class_<Overruns>(module, "Overruns")
        .def(
            "__init__",
            [](Overruns* self, const Instance& instance, std::vector<double> later_limits) {
                if (later_limits.size() != instance.stops.size() + instance.vehicle_types.size()) {
                    throw nb::value_error("each stop and each vehicle type needs a later limit");
                }
                new (self) Overruns(instance, std::move(later_limits));
            },
            "instance"_a, "later_limits"_a, nb::keep_alive<1, 2>())
        .def("harm",
             [](Overruns& self, int type, const std::vector<int>& nodes) {
                 require_tour(self.instance(), type, nodes);
                 return self.harm(type, nodes);
             })
        .def("insertion", [](Overruns& self, int type, const std::vector<int>& nodes, int trip, double worst,
                             double most) {
            require_tour(self.instance(), type, nodes);
            require_indices({&trip, 1}, self.instance().trips.size());
            return self.insertion(type, nodes, trip, worst, most);
        });

    nb::class_<Dispatcher>(module, "Inserter")
        .def(
            "__init__",
            [](Dispatcher* self, const Instance& instance, const Pairs& tours) {
                new (self) Dispatcher(instance, to_tours(instance, tours));
            },
            "instance"_a, "tours"_a, nb::keep_alive<1, 2>())
        .def(
            "cost", [](Dispatcher& self, int trip) { return self.cost(waiting_trip(self, trip)); }, "trip"_a)
        .def(
            "insert", [](Dispatcher& self, int trip) { return self.insert(waiting_trip(self, trip)); },
            "trip"_a)
        .def_prop_ro("_tours", [](const Dispatcher& self) { return to_pairs(self.tours()); });
}

}  // namespace microtransit
