// The graph that exact methods work on: stops, and the arcs that some feasible tour could use.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/instance.hpp"
#include "rules/chain.hpp"

namespace microtransit {

template <class T>
class Square {
  public:
    explicit Square(int size = 0) : size_(size), cells_(static_cast<std::size_t>(size) * size) {}
    T& operator()(int row, int column) { return cells_[row * size_ + column]; }
    const T& operator()(int row, int column) const { return cells_[row * size_ + column]; }

  private:
    std::size_t size_;
    std::vector<T> cells_;
};

// Everything here is worked out on shortest-path times, so it holds whatever the travel tables are like.
class Network {
  public:
    explicit Network(const Instance& instance);

    const Instance& instance;
    int n;
    int depot;  // one extra node, at which every tour starts and ends
    std::vector<Stop> stops;
    Square<double> step;                // as Instance::step
    Square<double> reach;               // the least time between two services, by any path
    Square<std::uint8_t> arc;           // the second node can directly follow the first
    Square<std::uint8_t> boards_after;  // the second trip can board while the first rides
    Square<std::uint8_t> leaves_first;  // the first trip can leave while the second rides
    std::vector<std::vector<int>> successors, predecessors;

    // False only if no tour visits these nodes in this order, with or without others between them.
    bool orderable(std::span<const int> nodes, Chain& scratch) const;

  private:
    void find_shortest_times();
    void find_arcs();
};

}  // namespace microtransit
