#include <nanobind/stl/function.h>

#include "bindings/bindings.hpp"
#include "halt.hpp"

namespace microtransit {

void require_indices(std::span<const int> indices, std::size_t size) {
    for (int index : indices) {
        if (index < 0 || static_cast<std::size_t>(index) >= size) throw nb::index_error("index out of range");
    }
}

void require_tour(const Instance& instance, int type, std::span<const int> nodes) {
    require_indices({&type, 1}, instance.vehicle_types.size());
    require_indices(nodes, instance.stops.size());
}

}  // namespace microtransit

NB_MODULE(_native, module) {
    using namespace microtransit;
    nb::set_leak_warnings(false);  // Python's caches may hold objects until the process ends
    nb::class_<Halt>(module, "Halt")
        .def(nb::init<double, double>(), "seconds"_a, "work"_a = kInfinity)
        .def(
            "within", [](const Halt& self, double amount) { return new Halt(self, amount); },
            nb::keep_alive<0, 1>())
        .def("spend", &Halt::spend)
        .def_rw("meet", &Halt::meet, nb::arg().none())
        .def("request", &Halt::request)
        .def_prop_ro("due", &Halt::due)
        .def_prop_ro("seconds_left", &Halt::seconds_left)
        .def_prop_ro("elapsed", &Halt::elapsed)
        .def_prop_ro("remaining", &Halt::remaining);
    bind_instance(module);
    bind_search(module);
    bind_pricing(module);
    bind_bounds(module);
    bind_lp(module);
}
