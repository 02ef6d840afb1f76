#include <nanobind/stl/array.h>

#include "bindings/bindings.hpp"
#include "pricing/pricer.hpp"

namespace microtransit {
namespace {

void require_duals(const Matrix& matrix, const Duals& duals) {
    const Instance& instance = matrix.network.instance;
    if (duals.trips.size() != instance.trips.size() ||
        duals.vehicle_types.size() != instance.vehicle_types.size() ||
        duals.rows.size() != matrix.rows().size()) {
        throw nb::value_error("give one dual for each trip, type and row");
    }
}

void require_survey(const Pricer& pricer, const Duals& duals, double margin, Effort effort) {
    require_duals(pricer.matrix, duals);
    if (!(margin > 0)) throw nb::value_error("the margin is positive");
    if (effort.stage != Stage::kExact) throw nb::value_error("a survey takes the exact stage");
}

void bind_matrix(nb::module_& module) {
    module.attr("MOST_SUBSET_ROWS") = kMostSubsetRows;
    nb::class_<Network>(module, "Network")
        .def(nb::init<const Instance&>(), nb::keep_alive<1, 2>(), WithoutGil())
        .def("orderable",
             [](const Network& self, const std::vector<int>& nodes) {
                 require_indices(nodes, self.depot);
                 Chain chain;
                 return self.orderable(nodes, chain);
             })
        .def("successors", [](const Network& self, int node) { return self.successors.at(node); });

    nb::class_<Matrix>(module, "Matrix")
        .def(nb::init<const Network&>(), nb::keep_alive<1, 2>())
        .def("column",
             [](const Matrix& self, int type, std::vector<int> nodes, const std::vector<int>& rows) {
                 require_tour(self.network.instance, type, nodes);
                 require_indices(rows, self.rows().size());
                 return self.whole_column({type, std::move(nodes)}, rows);
             })
        .def("reduced_costs",
             [](const Matrix& self, std::vector<std::pair<int, std::vector<int>>> tours,
                std::vector<double> costs, const Duals& duals) {
                 require_duals(self, duals);
                 if (tours.size() != costs.size()) throw nb::value_error("give one cost for each tour");
                 for (auto cost = costs.begin(); auto& [type, nodes] : tours) {
                     require_tour(self.network.instance, type, nodes);
                     *cost = self.reduced_cost({type, std::move(nodes)}, *cost, duals);
                     ++cost;
                 }
                 return costs;
             })
        .def("add_arc_row",
             [](Matrix& self, const std::vector<Arc>& arcs, int type) {
                 for (const auto& [tail, head] : arcs)
                     require_indices(std::array{tail, head}, self.network.depot + 1);
                 self.add_arc_row(arcs, type);
             })
        .def("add_subset_row", [](Matrix& self, std::array<int, 3> trips) {
            require_indices(trips, self.network.n);
            self.add_subset_row(trips);
        });
}

}  // namespace

void bind_pricing(nb::module_& module) {
    bind_matrix(module);
    nb::enum_<Stage>(module, "Stage")
        .value("PROBABILISTIC", Stage::kProbabilistic)
        .value("RELAXED", Stage::kRelaxed)
        .value("FOCUSED", Stage::kFocused)
        .value("EXACT", Stage::kExact);
    using Numbers = std::vector<double>;
    nb::class_<Duals>(module, "Duals").def(nb::init<Numbers, Numbers, Numbers, double>());
    nb::class_<Effort>(module, "Effort").def(nb::init<Stage, std::size_t, bool, long, std::size_t>());

    nb::class_<Column>(module, "Column")
        .def_prop_ro("vehicle_type", [](const Column& self) { return self.tour.type; })
        .def_prop_ro("nodes", [](const Column& self) { return self.tour.nodes; })
        .def_ro("cost", &Column::cost)
        .def_ro("reduced_cost", &Column::reduced_cost);
    nb::class_<Priced>(module, "Priced")
        .def_ro("columns", &Priced::columns)
        .def_ro("least", &Priced::least)
        .def_ro("complete", &Priced::complete)
        .def_ro("labels", &Priced::labels)
        .def_ro("hoeffding_rejections", &Priced::hoeffding_rejections);

    nb::class_<Piece>(module, "Piece")
        .def_ro("vehicle_type", &Piece::type)
        .def_ro("tail", &Piece::tail)
        .def_ro("head", &Piece::head)
        .def_ro("nodes", &Piece::nodes)
        .def_ro("rows", &Piece::rows)
        .def_ro("excess", &Piece::excess)
        .def_prop_ro("best_excess", &Piece::best_excess);
    nb::class_<Enumeration>(module, "Enumeration")
        .def_ro("margin", &Enumeration::margin)
        .def_ro("best", &Enumeration::best)
        .def_ro("labels", &Enumeration::labels)
        .def(
            "pieces",
            [](const Enumeration& self, const std::vector<int>& kin, double margin) {
                return condense(self.pieces, kin, margin);
            },
            WithoutGil());
    module.attr("DEPOT_JOINT") = kDepotJoint;

    nb::class_<Pricer>(module, "Pricer")
        .def(
            "__init__",
            [](Pricer* self, const Matrix& matrix, Twins twins) {
                for (const auto& trips : twins) require_indices(trips, matrix.network.n);
                new (self) Pricer(matrix, std::move(twins));
            },
            nb::keep_alive<1, 2>())
        .def(
            "price",
            [](Pricer& self, const Duals& duals, Effort effort, int most_columns, const Halt& halt) {
                require_duals(self.matrix, duals);
                if (effort.breadth == 0) throw nb::value_error("the breadth is at least 1");
                return self.price(duals, effort, std::max(1, most_columns), halt);
            },
            WithoutGil())
        .def(
            "enumerate",
            [](Pricer& self, const Duals& duals, const Twins& twins, double margin, std::size_t most_pieces,
               Effort effort, const Halt& halt) {
                require_survey(self, duals, margin, effort);
                for (const auto& trips : twins) require_indices(trips, self.matrix.network.n);
                return self.enumerate(duals, twins, margin, most_pieces, effort, halt);
            },
            WithoutGil())
        .def(
            "narrow",
            [](Pricer& self, Pricer& wider, const Duals& duals, double margin, Effort effort,
               const Halt& halt) {
                require_survey(wider, duals, margin, effort);
                if (&self == &wider || &self.matrix != &wider.matrix)
                    throw nb::value_error("give another pricer of the same matrix");
                return self.narrow(wider, duals, margin, effort, halt);
            },
            WithoutGil());
}

}  // namespace microtransit
