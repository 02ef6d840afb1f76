// Lowers a table of distances until no stop is a shortcut between two others.
#pragma once

#include <cstdint>
#include <span>

#include "halt.hpp"

namespace microtransit::bounds {

// Tables are square, and are left unfinished if halted.

// To the shortest paths through the first `stops` rows. Takes time in the cube of the size.
void take_shortcuts(std::span<std::int32_t> table, std::size_t size, std::size_t stops, const Halt& halt);

// To less than that: how much farther one end is than the other from some landmark. Takes time in the square
// of the size, for each landmark.
void measure_from_landmarks(std::span<std::int32_t> table, std::size_t size, std::size_t landmarks,
                            const Halt& halt);

}  // namespace microtransit::bounds
