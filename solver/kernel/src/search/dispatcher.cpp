#include "search/dispatcher.hpp"

#include <algorithm>

#include "search/tidy.hpp"

namespace microtransit::search {

Dispatcher::Dispatcher(const Instance& instance, std::vector<Tour> tours)
    : instance_(instance),
      tours_(std::move(tours)),
      is_served_(instance.n),
      inserter_(instance, random_),
      builder_(instance),
      appraiser_(instance) {
    for (int tour = 0; tour < std::ssize(tours_); ++tour) {
        const auto& [type, nodes] = tours_[tour];
        for (int node : nodes) is_served_[instance.trip_of(node)] = true;
        if (nodes.empty() || appraiser_.cost(type, nodes)) add_candidate(type, nodes, tour);
    }
    for (int type = 0; type < std::ssize(instance.vehicle_types); ++type) add_spare(type);
}

void Dispatcher::add_candidate(int type, std::span<const int> nodes, int tour) {
    Candidate candidate{{}, tour};
    if (builder_.build(type, nodes, candidate.route)) candidates_.push_back(std::move(candidate));
}

void Dispatcher::add_spare(int type) {
    if (std::ranges::count(tours_, type, &Tour::type) < instance_.vehicle_types[type].count) {
        add_candidate(type, {}, kNewTour);
    }
}

Dispatcher::Choice Dispatcher::choose(int trip) {
    const Halt never(kInfinity);
    Choice best;
    for (Candidate& candidate : candidates_) {
        Insertion insertion = best.insertion;
        if (!inserter_.improve(candidate.route, trip, insertion, never)) continue;
        splice(instance_, candidate.route, trip, insertion.placement, nodes_);
        if (appraiser_.cost(candidate.route.type, nodes_)) best = {&candidate, insertion};
    }
    return best;
}

std::optional<double> Dispatcher::cost(int trip) {
    const Choice choice = choose(trip);
    return choice.candidate ? std::optional(choice.insertion.cost) : std::nullopt;
}

bool Dispatcher::insert(int trip) {
    const auto [candidate, insertion] = choose(trip);
    if (!candidate) return false;
    const int type = candidate->route.type;
    splice(instance_, candidate->route, trip, insertion.placement, nodes_);
    Tidier(instance_, appraiser_).tidy(type, nodes_, Halt(kInfinity), trip);
    if (!builder_.build(type, nodes_, candidate->route)) return false;
    is_served_[trip] = true;
    if (candidate->tour == kNewTour) {
        candidate->tour = static_cast<int>(tours_.size());
        tours_.push_back({type, nodes_});
        add_spare(type);
    } else {
        tours_[candidate->tour].nodes = nodes_;
    }
    return true;
}

}  // namespace microtransit::search
