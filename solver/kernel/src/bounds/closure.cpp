#include "bounds/closure.hpp"

#include <algorithm>
#include <limits>
#include <vector>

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

WIDEST_VECTORS void raise_to(std::int32_t* row, const std::int32_t* distances, std::int32_t head_start,
                             std::size_t size) {
    for (std::size_t to = 0; to < size; ++to) row[to] = std::max(row[to], distances[to] - head_start);
}

// `settled` is all ones for the sites to pass over, and otherwise 0.
WIDEST_VECTORS std::size_t nearest(const std::int32_t* distances, const std::uint32_t* settled,
                                   std::size_t size) {
    auto least = std::numeric_limits<std::uint32_t>::max();
    for (std::size_t k = 0; k < size; ++k) least = std::min(least, distances[k] | settled[k]);
    std::size_t site = 0;
    while ((distances[site] | settled[site]) != least) ++site;
    return site;
}

// Dijkstra's method.
std::vector<std::int32_t> shortest_from(std::size_t source, std::span<const std::int32_t> table,
                                        std::size_t size) {
    std::vector<std::int32_t> distances(&table[source * size], &table[source * size] + size);
    std::vector<std::uint32_t> settled(size);
    for (std::size_t count = 0; count < size; ++count) {
        const std::size_t via = nearest(distances.data(), settled.data(), size);
        settled[via] = ~0u;
        pass_through(distances.data(), &table[via * size], distances[via], size);
    }
    return distances;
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
        halt.spend(work::kShortcutCell * (last - first) * size * size);
        for (std::size_t via = first; via < last; ++via) {
            for (std::size_t from = first; from < last; ++from) relax(from, via);
        }
        for (std::size_t from = 0; from < size; ++from) {
            if (from >= first && from < last) continue;
            for (std::size_t via = first; via < last; ++via) relax(from, via);
        }
    }
}

void measure_from_landmarks(std::span<std::int32_t> table, std::size_t size, std::size_t landmarks,
                            const Halt& halt) {
    std::vector<std::vector<std::int32_t>> views;
    std::vector<std::int32_t> remoteness(size, std::numeric_limits<std::int32_t>::max());
    while (views.size() < landmarks && !halt.due()) {
        halt.spend(work::kShortcutCell * 4 * size * size);  // with its share of the loop below
        views.push_back(
            shortest_from(std::ranges::max_element(remoteness) - remoteness.begin(), table, size));
        pass_through(remoteness.data(), views.back().data(), 0, size);
    }
    std::ranges::fill(table, 0);
    for (std::size_t first = 0; first < size && !halt.due(); first += kBlock) {
        for (const std::vector<std::int32_t>& view : views) {
            for (std::size_t from = first; from < std::min(first + kBlock, size); ++from) {
                raise_to(&table[from * size], view.data(), view[from], size);
            }
        }
    }
}

}  // namespace microtransit::bounds
