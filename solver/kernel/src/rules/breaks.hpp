// What a vehicle type's breaks ask of a tour. Timing and pricing both choose among these options.
//
// A tour settles each break that has a window in one of three ways: it leaves after the break could have
// ended, it pauses in the window, or it is back before the window closes.
#pragma once

#include <cstdint>
#include <vector>

#include "model/instance.hpp"

namespace microtransit {

using BreakSet = std::uint8_t;  // a bit for each of a type's breaks
inline constexpr std::size_t kMostBreaks = 8;

// Time off with nobody on board, at the place of the last drop-off. It may last longer than `length`.
struct Pause {
    double earliest, latest;  // for its start
    double length;
    BreakSet settles;
    bool ends_stretch;  // it is long enough for the limit on work

    // One that settles nothing new is for the limit on work alone, and could have been part of a pause
    // just before it.
    bool is_of_use(BreakSet settled, bool follows_pause) const {
        return settles ? (settles & ~settled) != 0 : !follows_pause;
    }
};

struct Departure {
    double earliest;
    BreakSet settles;
};

class BreakRules {
  public:
    explicit BreakRules(const VehicleType& type);

    std::vector<Departure> departures;  // the earliest first
    std::vector<Pause> pauses;

    // When a tour must be back if it settles no other breaks than these.
    double return_by(BreakSet settled) const;

  private:
    void add_departure(double earliest);
    void add_pause(double earliest, double latest, double length);

    const VehicleType& type_;
};

}  // namespace microtransit
