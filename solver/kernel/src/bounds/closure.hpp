// Lowers a table of distances until no stop is a shortcut between two others.
#pragma once

#include <cstdint>
#include <span>

#include "halt.hpp"

namespace microtransit::bounds {

// The table is square, and only its first `stops` rows can be passed through. Unfinished if halted.
void take_shortcuts(std::span<std::int32_t> table, std::size_t size, std::size_t stops, const Halt& halt);

}  // namespace microtransit::bounds
