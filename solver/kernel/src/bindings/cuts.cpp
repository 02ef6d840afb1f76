#include <nanobind/stl/array.h>

#include "bindings/bindings.hpp"
#include "cuts/separation.hpp"

namespace microtransit {

void bind_cuts(nb::module_& module) {
    nb::class_<Support>(module, "Support")
        .def(
            "__init__",
            [](Support* self, const Network& network,
               const std::vector<std::pair<int, std::vector<int>>>& given, std::vector<double> weights) {
                if (given.size() != weights.size()) throw nb::value_error("give one weight for each tour");
                std::vector<Tour> tours;
                for (const auto& [type, nodes] : given) {
                    require_tour(network.instance, type, nodes);
                    tours.push_back({type, nodes});
                }
                new (self) Support(network, std::move(tours), std::move(weights));
            },
            nb::keep_alive<1, 2>())
        .def("capacity_sets", &capacity_sets, "most"_a)
        .def("two_path_sets", &two_path_sets, "most"_a)
        .def("branching_sets", &branching_sets, "most"_a)
        .def("infeasible_paths", &infeasible_paths, "most"_a)
        .def("subset_rows", &subset_rows, "most"_a);
}

}  // namespace microtransit
