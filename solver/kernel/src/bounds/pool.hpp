// The states of good tours met so far, linked wherever one can follow another. Its paths are far more
// than the tours that were put in. Nothing here needs to be exact: it only guides the duals and the sweeps.
#pragma once

#include <vector>

#include "bounds/graph.hpp"
#include "bounds/moves.hpp"
#include "bounds/prices.hpp"

namespace microtransit::bounds {

class Pool {
  public:
    Pool(Moves& moves, Prices& prices);

    Graph graph;

    void offer(const State& state) { offered_.push_back({state}); }
    // Takes in the states offered, forgets those long unused, and links all anew. A link is kept if
    // it is among the best into its stop. From an empty vehicle, none is made that loses more than `margin`.
    void renew(double margin, const Halt& halt);
    // Offers the states along these paths, with their bits for the present cuts.
    void retrace(const std::vector<std::vector<int>>& paths);
    // To be called when cuts have been removed.
    void close_cuts();
    // Of each vertex, or −1 for a depot.
    std::vector<int> nodes() const;
    // To be called when the prices have changed. Gives each shift's rent.
    std::vector<double> measure();

    // The least reduced cost at which the pool reaches a state as good as this, and goes on from one no
    // better.
    struct Known {
        double so_far = kInfinity, onward = kInfinity;
    };
    Known known(const State& state) const;
    // As `known().onward` for an empty vehicle, but by any next stop.
    double onward_from_empty(const State& state);

  private:
    struct Member {
        State state;
        int idle = 0;  // renewals since it was last on a link
    };
    using Vertices = std::vector<std::uint32_t>;

    void gather();
    void link(double margin, const Halt& halt);
    void link_from(std::uint32_t vertex, const State& state, const Start* start, double margin);
    int prize(const State& state, const State& next, const State& there);
    void add_link(Link link);
    void note_onward(std::uint32_t vertex);
    void keep_best_links();

    bool covers(const State& a, const State& b) const {
        return a.leaves <= b.leaves && a.safe_leaves <= b.safe_leaves && a.pause_by >= b.pause_by &&
               has_easier_riders(a, b, 0) && moves_.is_past(b, a.delivered);
    }
    const State& state_at(std::uint32_t vertex) const { return members_[vertex - first_member_].state; }
    std::span<const std::uint32_t> alike(const State& state) const;
    std::size_t lone(int fleet, int trip) const { return fleet * moves_.relaxation.n + trip; }

    Moves& moves_;
    Prices& prices_;
    std::uint32_t first_member_;   // the vertices before it are the shifts and their starts
    std::vector<Member> members_;  // by time
    std::vector<Member> offered_;
    std::vector<int> rows_;
    KeyTable<Vertices> index_;  // by node and riders
    std::vector<double>
        onward_alone_;  // the least `onward` of a vehicle that has just picked up its only rider
};

}  // namespace microtransit::bounds
