#include <algorithm>
#include <functional>

#include "bindings/bindings.hpp"
#include "lp/simplex.hpp"
#include "pricing/matrix.hpp"

namespace microtransit {
namespace {

void require(bool holds, const char* fault) {
    if (!holds) throw nb::value_error(fault);
}

void add_columns(Simplex& lp, const std::vector<Entries>& columns, const std::vector<double>& costs) {
    require(columns.size() == costs.size(), "give one cost for each column");
    std::vector<Coefficient> coefficients;
    for (std::size_t k = 0; k < costs.size(); ++k) {
        coefficients.clear();
        for (const auto& [row, value] : columns[k]) {
            require_indices({&row, 1}, lp.rows());
            coefficients.push_back({row, static_cast<float>(value)});
        }
        lp.add(coefficients, costs[k]);
    }
}

void add_tours(Simplex& lp, const Matrix& matrix, const std::vector<int>& rows,
               std::vector<std::pair<int, std::vector<int>>> tours, const std::vector<double>& costs) {
    require_indices(rows, matrix.rows().size());
    std::vector<Entries> columns;
    for (auto& [type, nodes] : tours) {
        require_tour(matrix.network.instance, type, nodes);
        columns.push_back(matrix.whole_column({type, std::move(nodes)}, rows));
    }
    add_columns(lp, columns, costs);
}

void keep(Simplex& lp, const std::vector<int>& kept) {
    require_indices(kept, lp.columns());
    require(std::ranges::adjacent_find(kept, std::greater_equal{}) == kept.end(), "give rising columns");
    require(std::ssize(kept) >= lp.rows() && kept[lp.rows() - 1] == lp.rows() - 1, "keep the first columns");
    require(std::ranges::count_if(kept, [&](int column) { return lp.is_basic(column); }) == lp.rows(),
            "keep the basis");
    lp.keep(kept);
}

}  // namespace

void bind_lp(nb::module_& module) {
    nb::class_<Simplex>(module, "Simplex")
        .def("__init__",
             [](Simplex* self, std::vector<double> sides, const std::vector<bool>& at_least) {
                 require(!sides.empty() && sides.size() == at_least.size(), "give one sense for each side");
                 new (self) Simplex(std::move(sides), at_least);
             })
        .def("add_columns", &add_columns)
        .def("add_tours", &add_tours)
        .def("keep", &keep)
        .def("set_costs",
             [](Simplex& self, std::size_t first, const std::vector<double>& costs) {
                 require(first <= self.costs.size() && costs.size() <= self.costs.size() - first,
                         "too many costs");
                 std::ranges::copy(costs, self.costs.data() + first);
             })
        .def("solve", &Simplex::solve, WithoutGil())
        .def("reduced_costs_at",
             [](const Simplex& self, const std::vector<double>& duals) {
                 require(std::ssize(duals) == self.rows(), "give one dual for each row");
                 std::vector<double> reduced(self.columns());
                 for (int column = 0; double& each : reduced) each = self.reduced_cost(column++, duals);
                 return reduced;
             })
        .def("value_with",
             [](const Simplex& self, const Entries& row, double limit, int most_pivots) {
                 for (const auto& [column, value] : row)
                     require(column >= self.rows() && column < self.columns(), "name added columns only");
                 return self.value_with(row, limit, most_pivots);
             })
        .def_prop_ro("value", &Simplex::value)
        .def_prop_ro("weights", &Simplex::weights)
        .def_prop_ro("basis", &Simplex::basis)
        .def_ro("duals", &Simplex::duals)
        .def_ro("reduced_costs", &Simplex::reduced_costs)
        .def_ro("pivots", &Simplex::pivots);
}

}  // namespace microtransit
