// Makes an exact sweep finish in its time. Where it falls behind, it leaves out the least useful of the trips
// still to come. What it then proves holds for the other trips, whatever became of the labels with these.
#pragma once

#include <span>
#include <vector>

#include "bounds/moves.hpp"
#include "halt.hpp"

namespace microtransit::bounds {

class Pacer {
  public:
    // `ranking` has the kept trips, the most useful first. `course` is that of an earlier sweep, or empty.
    Pacer(Moves& moves, std::span<const int> ranking, std::span<const double> course, double seconds,
          const Halt& halt);

    // To be called after each slot of the sweep's agenda.
    void end_slot();
    // May leave out some of the riders. False if any of them has been left out.
    bool lets_pass(const State& state);

    std::vector<int> shed;
    // For each slot, the seconds taken by its end.
    std::vector<double> course;

  private:
    void leave_out(int trip);

    Moves& moves_;
    std::span<const double> earlier_;
    double seconds_;
    Halt clock_;
    std::vector<double> ranks_;  // for each trip, as a share of the kept ones
    double share_kept_ = 1;
    double work_done_ = 0;  // as a share of the earlier sweep's
};

}  // namespace microtransit::bounds
