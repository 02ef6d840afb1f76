// A lower bound from prices on the trips. `solver.engine.bounds` decides what is done when.
#pragma once

#include <memory>

#include "bounds/smoothing.hpp"
#include "bounds/sweep.hpp"

namespace microtransit::bounds {

struct Finding {
    bool is_finished;
    std::size_t labels;
    // A bound on every plan if the sweep was exact and finished, and otherwise only an estimate of one.
    double value;
    std::vector<int> shed;  // the trips that it has left out to finish in time; they stay out
};

// Trips are numbered as in the instance. It starts with all of them left out.
class Lagrangian {
  public:
    // Null if halted, or if a shift has no end. See `Legs` for the landmarks.
    static std::unique_ptr<Lagrangian> prepare(const Instance& instance, std::size_t landmarks,
                                               const Halt& halt);

    Vector duals() const;
    // As `rank_trips`.
    Ranking rank(const Vector& duals) const;
    // Leaves out all other trips, and gives these their duals. The most useful come first, and those that
    // `rank` never lists stay out. Unless it `keeps_all_rides`, ride limits that add little to the windows
    // are left aside.
    void keep(const std::vector<int>& trips, const Vector& duals, bool keeps_all_rides, const Halt& halt);

    // Adds what it finds to the pool.
    Finding sweep(const SweepLimits& limits, const Halt& halt);
    // Moves the duals, and returns what the bound would be if the pool held every tour.
    double ascend(double temperature, double stride, int evaluations, const Halt& halt);

  private:
    Lagrangian(std::unique_ptr<Relaxation> relaxation, const Halt& halt);

    Vector in_own_order(const Vector& duals) const;
    void renew_pool(const std::vector<State>& states, const Halt& halt);

    std::unique_ptr<const Relaxation> relaxation_;
    Pairs pairs_;
    Moves moves_;
    Prices prices_;
    Pool pool_;
    Vector duals_;
    std::vector<int> ranking_;  // of the kept trips
    Vector course_;             // of the last exact sweep that had work to do, as `Pacer` notes it
    Vector haste_;  // for each dual, a factor on its stride, which grows while nothing holds it back
};

}  // namespace microtransit::bounds
