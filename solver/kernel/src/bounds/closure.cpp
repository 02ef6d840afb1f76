#include "bounds/closure.hpp"

#include <algorithm>

#if defined(__x86_64__) && defined(__GLIBC__)
#define WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

namespace microtransit::bounds {
namespace {

constexpr std::size_t kBlock = 16;  // rows that stay in the processor's cache together

WIDEST_VECTORS void pass_through(std::int32_t* row, const std::int32_t* onward, std::int32_t first_leg,
                                 std::size_t size) {
    for (std::size_t to = 0; to < size; ++to) row[to] = std::min(row[to], first_leg + onward[to]);
}

}  // namespace

// Floyd and Warshall's method, for a block of stops at a time.
void take_shortcuts(std::span<std::int32_t> table, std::size_t size, std::size_t stops, const Halt& halt) {
    const auto relax = [&](std::size_t from, std::size_t via) {
        if (from != via)
            pass_through(&table[from * size], &table[via * size], table[from * size + via], size);
    };
    for (std::size_t first = 0; first < stops && !halt.due(); first += kBlock) {
        const std::size_t last = std::min(first + kBlock, stops);
        for (std::size_t via = first; via < last; ++via) {
            for (std::size_t from = first; from < last; ++from) relax(from, via);
        }
        for (std::size_t from = 0; from < size; ++from) {
            if (from >= first && from < last) continue;
            for (std::size_t via = first; via < last; ++via) relax(from, via);
        }
    }
}

}  // namespace microtransit::bounds
