#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>

#include "bindings/bindings.hpp"
#include "bounds/closure.hpp"
#include "bounds/smoothing.hpp"
#include "bounds/sweep.hpp"

namespace microtransit {
namespace {

using namespace bounds;
using std::vector;
template <class Cell>
using Square = nb::ndarray<Cell, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

// The parts that last from one sweep to the next.
struct Lagrangian {
    Lagrangian(const Relaxation& relaxation, const Halt& halt)
        : pairs(relaxation, halt),
          moves(relaxation, pairs),
          prices(relaxation, moves.cuts),
          pool(moves, prices) {}

    void mark_company(Square<bool> marks) const {
        const int n = moves.relaxation.n;
        for (int a = 0; a < n; ++a) {
            for (int b = 0; b < n; ++b) marks(a, b) = pairs.boarding_during[a].has(b);
        }
    }

    void keep(const vector<int>& trips, vector<Ticks> rides, vector<int> vehicles) {
        require_indices(trips, moves.relaxation.n);
        moves.kept = TripSet(moves.relaxation.n);
        for (int trip : trips) moves.kept.add(trip);
        moves.rides = std::move(rides), pool.graph.vehicles = std::move(vehicles);
    }

    Swept sweep(const SweepLimits& limits, const Pacer& pacer, const Halt& halt) {
        return bounds::sweep(moves, prices, pool, pacer, limits, halt);
    }

    std::size_t change_cuts(const vector<int>& removed, const vector<std::array<int, 3>>& added,
                            const vector<vector<int>>& paths) {
        require_indices(removed, moves.cuts.rows.size());
        for (const auto& trips : added) require_indices(trips, moves.relaxation.n);
        for (const auto& path : paths) require_indices(path, pool.graph.size);
        for (int row : removed) moves.cuts.remove(row);
        pool.close_cuts();
        for (const auto& trips : added) moves.cuts.add(trips);
        pool.retrace(paths);
        return moves.cuts.rows.size();
    }

    Pairs pairs;
    Moves moves;
    Prices prices;
    Pool pool;
};

void bind_relaxation(nb::module_& module) {
    module.attr("HORIZON") = kHorizon, module.attr("CURFEWS") = kCurfews,
    module.attr("MOST_RIDERS") = kMostRiders;
    module.def("take_shortcuts", [](Square<Ticks> table, std::size_t stops, const Halt& halt) {
        nb::gil_scoped_release released;
        take_shortcuts({table.data(), table.size()}, table.shape(0), stops, halt);
    });
    module.def("measure_from_landmarks", [](Square<Ticks> table, std::size_t landmarks, const Halt& halt) {
        nb::gil_scoped_release released;
        measure_from_landmarks({table.data(), table.size()}, table.shape(0), landmarks, halt);
    });
    nb::class_<Legs>(module, "Legs")
        .def(
            "__init__",
            [](Legs* self, Square<Ticks> times, Square<Ticks> costs, double unit) {
                new (self) Legs{times.data(), costs.data(), times.shape(0), unit};
            },
            nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>());
    nb::class_<Window>(module, "TickWindow").def(nb::init<Ticks, Ticks, Ticks, Ticks, double, int>());
    nb::class_<SafeTicks>(module, "SafeTicks").def(nb::init<Ticks, Ticks>());
    nb::class_<BreakRule>(module, "BreakRule").def(nb::init<Ticks, Ticks, Ticks, Ticks>());
    nb::class_<Fleet>(module, "SweptFleet")
        .def(nb::init<vector<int>, double, Vector, vector<Ticks>, Vector, Ticks, BreakRule, Ticks, Ticks>());
    nb::class_<Start>(module, "Start")
        .def(nb::init<int, int, int, Ticks, Ticks, Ticks, Ticks, double, bool>());
    nb::class_<Relaxation>(module, "TickedProblem")
        .def(nb::init<const Instance&, Legs, double, vector<int>, vector<Window>, vector<SafeTicks>,
                      vector<Ticks>, vector<Fleet>, vector<Start>>(),
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>());
}

}  // namespace

void bind_bounds(nb::module_& module) {
    bind_relaxation(module);
    nb::class_<SweepLimits>(module, "SweepLimits")
        .def(nb::init<int, std::size_t, bool, std::size_t, std::size_t, std::size_t>());
    nb::class_<Swept>(module, "Swept")
        .def_ro("is_finished", &Swept::is_finished)
        .def_ro("labels", &Swept::labels)
        .def_ro("least", &Swept::least)
        .def_ro("discounts", &Swept::discounts);
    nb::class_<Lagrangian>(module, "Lagrangian")
        .def(nb::init<const Relaxation&, const Halt&>(), nb::keep_alive<1, 2>(), WithoutGil())
        .def("mark_company", &Lagrangian::mark_company)
        .def("keep", &Lagrangian::keep)
        .def("set_duals", [](Lagrangian& self, const Vector& duals) { self.prices.set(duals); })
        .def(
            "renew", [](Lagrangian& self, double margin, const Halt& halt) { self.pool.renew(margin, halt); },
            WithoutGil())
        .def("measure", [](Lagrangian& self) { return self.pool.measure(); })
        .def("sweep", &Lagrangian::sweep, WithoutGil())
        .def(
            "ascend",
            [](Lagrangian& self, const Vector& duals, double temperature, Vector strides, Vector ceilings,
               int evaluations, const Halt& halt) {
                const Ascent ascent{temperature, std::move(strides), std::move(ceilings), evaluations};
                return ascend(self.pool.graph, self.prices, self.moves.relaxation.n, duals, ascent, halt);
            },
            WithoutGil())
        .def("flows",
             [](Lagrangian& self, double temperature) {
                 return flows(self.pool.graph, self.prices.prizes, temperature);
             })
        .def("nodes", [](const Lagrangian& self) { return self.pool.nodes(); })
        .def("change_cuts", &Lagrangian::change_cuts);
}

}  // namespace microtransit
