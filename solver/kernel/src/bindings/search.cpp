#include "search/search.hpp"

#include "bindings/bindings.hpp"

namespace microtransit {
namespace {

using search::Route;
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

struct Insertions {
    explicit Insertions(const Instance& instance_)
        : instance(instance_), inserter(instance, random), builder(instance), appraiser(instance) {}

    std::optional<Route> route(int type, const std::vector<int>& nodes) {
        require_tour(instance, type, nodes);
        Route route;
        const bool is_valid = nodes.empty() || appraiser.cost(type, nodes);
        return is_valid && builder.build(type, nodes, route) ? std::optional(route) : std::nullopt;
    }

    auto cheapest(const std::vector<const Route*>& routes, int trip) {
        require_indices({&trip, 1}, instance.trips.size());
        const Halt never(kInfinity);
        std::optional<std::tuple<double, int, std::vector<int>>> best;
        std::vector<int> nodes;
        for (int k = 0; k < std::ssize(routes); ++k) {
            search::Insertion insertion{best ? std::get<0>(*best) : kInfinity};
            if (!inserter.improve(*routes[k], trip, insertion, never)) continue;
            splice(instance, *routes[k], trip, insertion.placement, nodes);
            if (appraiser.cost(routes[k]->type, nodes)) best = {insertion.cost, k, nodes};
        }
        return best;
    }

    const Instance& instance;
    search::Random random{0};
    search::Inserter inserter;
    search::RouteBuilder builder;
    Appraiser appraiser;
};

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
        .def(
            "_wander",
            [](Search& self, double hot, double cold, double seconds, const Halt& halt) {
                return to_pairs(self.wander(hot, cold, seconds, halt));
            },
            WithoutGil())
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

    nb::class_<Route>(module, "Route");
    nb::class_<Insertions>(module, "Insertions")
        .def(nb::init<const Instance&>(), nb::keep_alive<1, 2>())
        .def("route", &Insertions::route)
        .def("cheapest", &Insertions::cheapest);
}

}  // namespace microtransit
