// Tours as the paths of a graph without cycles. The first vertices are the shifts, and the last is home.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/instance.hpp"

namespace microtransit::bounds {

struct Link {
    std::uint32_t from, to;
    float cost;  // only duals are found from these, so rounding does no harm
    std::uint32_t prize;

    double reduced_cost(std::span<const double> prizes) const { return cost - prizes[prize]; }
};

struct Graph {
    std::vector<int> vehicles;  // of each shift
    std::size_t size = 0;
    std::vector<Link> links;  // by their `from`, which is less than their `to`

    // The least reduced cost from each vertex to home, and from any shift to each vertex.
    std::vector<double> onward, so_far;
    // What a vehicle of the shift must cost for none of its paths to have a negative reduced cost.
    double rent(int shift) const { return std::max(0.0, -onward[shift]); }
    // The reduced cost of the best path through a link, rent included.
    double through(const Link& link, std::span<const double> prizes) const {
        return so_far[link.from] + link.reduced_cost(prizes) + onward[link.to];
    }

    void measure(std::span<const double> prizes) {
        onward.assign(size, kInfinity);
        onward.back() = 0;
        for (std::size_t k = links.size(); k-- > 0;) {
            const Link& link = links[k];
            onward[link.from] = std::min(onward[link.from], link.reduced_cost(prizes) + onward[link.to]);
        }
        so_far.assign(size, kInfinity);
        for (int shift = 0; shift < std::ssize(vehicles); ++shift) so_far[shift] = rent(shift);
        for (const Link& link : links) {
            so_far[link.to] = std::min(so_far[link.to], so_far[link.from] + link.reduced_cost(prizes));
        }
    }
};

}  // namespace microtransit::bounds
