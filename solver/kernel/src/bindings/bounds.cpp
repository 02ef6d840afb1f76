#include <nanobind/stl/unique_ptr.h>

#include <cmath>

#include "bindings/bindings.hpp"
#include "bounds/lagrangian.hpp"

namespace microtransit {
namespace {

using namespace bounds;

void require_duals(const Lagrangian& self, const Vector& duals) {
    if (duals.size() != self.duals().size() ||
        !std::ranges::all_of(duals, [](double x) { return std::isfinite(x); })) {
        throw nb::value_error("give one finite dual for each trip");
    }
}

}  // namespace

void bind_bounds(nb::module_& module) {
    nb::class_<SweepLimits>(module, "SweepLimits")
        .def(nb::init<int, std::size_t, bool, std::size_t, std::size_t, double>(), "beam_width"_a,
             "tours_at_stop"_a, "discounts"_a, "most_labels"_a, "most_bytes"_a, "seconds"_a);
    nb::class_<Finding>(module, "Finding")
        .def_ro("is_finished", &Finding::is_finished)
        .def_ro("labels", &Finding::labels)
        .def_ro("value", &Finding::value)
        .def_ro("shed", &Finding::shed);
    nb::class_<Lagrangian>(module, "Lagrangian")
        .def_static("prepare", &Lagrangian::prepare, nb::keep_alive<0, 1>(), WithoutGil())
        .def("duals", &Lagrangian::duals)
        .def(
            "rank",
            [](const Lagrangian& self, const Vector& duals) {
                require_duals(self, duals);
                Ranking ranking = self.rank(duals);
                return std::pair(std::move(ranking.trips), std::move(ranking.effort));
            },
            WithoutGil())
        .def(
            "keep",
            [](Lagrangian& self, const std::vector<int>& trips, const Vector& duals, bool keeps_all_rides,
               const Halt& halt) {
                require_duals(self, duals);
                require_indices(trips, duals.size());
                self.keep(trips, duals, keeps_all_rides, halt);
            },
            WithoutGil())
        .def("sweep", &Lagrangian::sweep, WithoutGil())
        .def("ascend", &Lagrangian::ascend, WithoutGil());
}

}  // namespace microtransit
