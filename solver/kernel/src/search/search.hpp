// Ruin and recreate under simulated annealing. One thread walks; any thread may ask, offer and take.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "search/graft.hpp"
#include "search/pool.hpp"
#include "search/recreate.hpp"
#include "search/ruin.hpp"
#include "search/tails.hpp"

namespace microtransit::search {

struct Solution {
    std::vector<Tour> tours;
    double objective;
};

class Search {
  public:
    Search(const Instance& instance, std::uint64_t seed);

    // Keeps what is feasible of `start`, and inserts the other trips greedily.
    void construct(std::span<const Tour> start, const Halt& halt);
    // Each is a whole cooling from the best plan.
    void improve(std::int64_t iterations, const Halt& halt);
    void improve_for(double seconds, const Halt& halt);

    // Goes on from `construct` as the temperature falls between these, in legs' costs. Returns where it ends.
    std::vector<Tour> wander(double hot, double cold, double seconds, const Halt& halt);

    Solution best() const;
    double best_objective() const { return best_objective_; }
    std::int64_t iterations() const { return iterations_; }
    const Instance& instance() const { return instance_; }
    // The cheaper of this plan and the best becomes the best, with grafts from the other.
    void offer(std::span<const Tour> tours);
    std::vector<Tour> take_tours(std::size_t most);

  private:
    using Progress = std::function<double()>;        // runs from 0 to 1
    using Schedule = std::function<double(double)>;  // from the progress to the temperature, in legs' costs
    using GoesOn = std::function<bool(double)>;      // is given the progress before each step

    void cool(const Progress& progress, const Halt& halt);
    void walk(const Progress& progress, const Schedule& schedule, const Halt& halt, const GoesOn& goes_on);
    void graft_onto_best();
    bool step(double temperature, const Halt& halt);
    void recall_unserved(const Focus& focus);
    double mean_leg_cost() const;
    void keep_if_best(const Plan& plan);
    void pool_tours();

    const Instance& instance_;
    Random random_;
    Plan plan_;
    Ruin ruin_;
    Tails tails_;
    Recreate recreate_;
    Plan kept_;  // the best plan, in the form that takes grafts
    Graft graft_;
    std::vector<int> waiting_;
    double leg_cost_ = 1;  // the unit of temperatures and margins
    double pooled_objective_ = kInfinity;
    std::atomic<std::int64_t> iterations_ = 0;

    mutable std::mutex mutex_;  // guards what follows
    std::vector<Tour> best_;
    std::atomic<double> best_objective_;
    Pool pool_;
};

}  // namespace microtransit::search
