#include "search/pool.hpp"

#include <algorithm>

#include "search/route.hpp"

namespace microtransit::search {
namespace {

constexpr std::size_t kMostTours = 20'000;
constexpr std::size_t kMostNodes = 2'000'000;
constexpr std::size_t kMostTaken = 500'000;

}  // namespace

void Pool::add(int type, std::span<const int> nodes, double objective) {
    const std::uint64_t key = tour_key(type, nodes);
    if (const auto known = entries_.find(key); known != entries_.end()) {
        known->second.objective = std::min(known->second.objective, objective);
    } else if (!taken_.contains(key)) {
        entries_.emplace(key, Entry{{type, {nodes.begin(), nodes.end()}}, objective});
        nodes_ += nodes.size();
        if (entries_.size() > kMostTours || nodes_ > kMostNodes) drop_worse_half();
    }
}

std::vector<Tour> Pool::take(std::size_t most) {
    std::vector<Rank> best = ranks();
    // Past this many, the pool stays shut rather than forget what it gave out.
    most = std::min({most, best.size(), kMostTaken - taken_.size()});
    std::ranges::partial_sort(best, best.begin() + most);
    std::vector<Tour> tours;
    for (const auto& [objective, key] : std::span(best).first(most)) {
        tours.push_back(std::move(entries_.extract(key).mapped().tour));
        nodes_ -= tours.back().nodes.size();
        taken_.insert(key);
    }
    return tours;
}

std::vector<Pool::Rank> Pool::ranks() const {
    std::vector<Rank> ranks;
    for (const auto& [key, entry] : entries_) ranks.emplace_back(entry.objective, key);
    return ranks;
}

void Pool::drop_worse_half() {
    std::vector<Rank> all = ranks();
    std::ranges::nth_element(all, all.begin() + all.size() / 2);
    for (const auto& [objective, key] : std::span(all).subspan(all.size() / 2)) {
        nodes_ -= entries_.extract(key).mapped().tour.nodes.size();
    }
}

}  // namespace microtransit::search
