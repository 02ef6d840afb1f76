// Takes trips off the plan around one stop, as strings of stops from the routes that pass near it.
#pragma once

#include <vector>

#include "search/plan.hpp"
#include "search/random.hpp"

namespace microtransit::search {

// The place and time around which a step of the search works.
struct Focus {
    int trip;
    int place;
    double time;
};

class Ruin {
  public:
    Ruin(const Instance& instance, Plan& plan, Random& random)
        : instance_(instance), plan_(plan), random_(random), is_removed_(instance.n) {}

    Focus choose_focus();
    // Appends the trips that it removes.
    void remove_around(const Focus& focus, std::vector<int>& removed);

    // Most steps are then small, and around an unserved trip.
    bool seeks_room = false;

  private:
    struct Neighbour {
        double distance;
        int vehicle;
        int position;
    };

    void find_neighbours(const Focus& focus);
    void remove_string(const Neighbour& neighbour, int length, std::vector<int>& removed);

    const Instance& instance_;
    Plan& plan_;
    Random& random_;
    std::vector<Neighbour> neighbours_;
    std::vector<char> is_removed_;
    std::vector<int> nodes_;
};

}  // namespace microtransit::search
