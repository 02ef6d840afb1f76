// Fits single trips into tours that are otherwise left as they are, exactly.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "search/inserter.hpp"

namespace microtransit::search {

class Dispatcher {
  public:
    // A tour with no stops is an unused vehicle. One that breaks a rule takes no trip.
    Dispatcher(const Instance& instance, std::vector<Tour> tours);

    // What the cheapest insertion adds, on a new tour if need be.
    std::optional<double> cost(int trip);
    // Makes that insertion, if there is one. A new tour comes last.
    bool insert(int trip);

    const std::vector<Tour>& tours() const { return tours_; }
    const Instance& instance() const { return instance_; }
    bool serves(int trip) const { return is_served_[trip]; }

  private:
    static constexpr int kNewTour = -1;
    struct Candidate {
        Route route;
        int tour;
    };
    struct Choice {
        Candidate* candidate = nullptr;
        Insertion insertion;
    };

    Choice choose(int trip);
    void add_candidate(int type, std::span<const int> nodes, int tour);
    void add_spare(int type);

    const Instance& instance_;
    std::vector<Tour> tours_;
    std::vector<char> is_served_;
    std::vector<Candidate> candidates_;
    Random random_{0};
    Inserter inserter_;
    RouteBuilder builder_;
    Appraiser appraiser_;
    std::vector<int> nodes_;
};

}  // namespace microtransit::search
