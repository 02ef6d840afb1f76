// What the binding files share. `_native.pyi` documents the Python side.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <span>

#include "model/instance.hpp"

namespace microtransit {

namespace nb = nanobind;
using namespace nb::literals;
using Table = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

// Raises IndexError unless every index lies in [0, size).
void require_indices(std::span<const int> indices, std::size_t size);
// Raises IndexError unless the vehicle type and the nodes exist.
void require_tour(const Instance& instance, int type, std::span<const int> nodes);

// The instance points into the two tables, and to the soft limits.
Instance read_problem(nb::handle problem, const Table& minutes, const Table& costs, nb::handle seating,
                      const SoftLimits* soft);

void bind_instance(nb::module_& module);
void bind_search(nb::module_& module);
void bind_pricing(nb::module_& module);
void bind_bounds(nb::module_& module);
void bind_lp(nb::module_& module);

}  // namespace microtransit
