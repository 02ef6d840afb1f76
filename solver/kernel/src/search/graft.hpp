// Gives one plan those parts of another that are cheaper. Two good plans mostly differ in several
// places that have nothing to do with each other, and each plan has the better of some.
#pragma once

#include <span>
#include <vector>

#include "search/plan.hpp"

namespace microtransit::search {

class Graft {
  public:
    explicit Graft(const Instance& instance) : instance_(instance) {}

    // Neither plan may have changes that are not committed.
    void improve(Plan& host, const Plan& donor);

  private:
    // Each node has two ends, by which a vehicle arrives and leaves.
    struct End {
        int link;     // the end that the leg joins it to, or one of the marks below
        double cost;  // its share of the objective
    };
    static constexpr int kUnserved = -1, kFinish = -2, kStartOfType = -3;  // vehicle types count downward
    static int arrival(int node) { return 2 * node; }
    static int departure(int node) { return 2 * node + 1; }
    static int node_of(int end) { return end / 2; }

    void read(const Plan& plan, std::vector<End>& ends) const;
    bool differs(int end) const { return host_[end].link != donor_[end].link; }
    int part_of(int end);
    void unite(int end, int other) { parent_[part_of(end)] = part_of(other); }
    void unite_along_legs();
    void unite_along_rides(const Plan& plan);
    void try_part(Plan& host, std::span<const int> part);
    bool relink(Plan& host, std::span<const int> part);

    const Instance& instance_;
    std::vector<End> host_, donor_;
    std::vector<int> parent_;  // a union-find forest of ends
};

}  // namespace microtransit::search
