// What each piece of the kernel's work counts against a work limit; `solver/engine/work.py` has the rest.
// The figures are seconds of one core, fitted to the benchmarks' rounds.
#pragma once

namespace microtransit::work {

// The search
constexpr double kSearchStep = 1.5e-6, kChangedStop = 6.5e-8, kVehicleLookedAt = 5e-8, kPlacement = 5.5e-8;
constexpr double kAppraisedStop = 3e-8, kAppraisedStopWithBreaks = 6.5e-8, kSwap = 4e-8;
// Pricing, and its LP
constexpr double kArrival = 1.3e-7, kLabel = 5e-7, kComparison = 1e-8, kStateLookedAt = 2.4e-8;
constexpr double kPricedLeg = 4e-9, kPivotCoefficient = 1.5e-9;
// The bounds
constexpr double kSweptLabel = 5e-8, kExtensionTrip = 7.5e-10, kCandidate = 9e-7, kLink = 1.6e-7;
constexpr double kEvaluatedLink = 2.5e-9, kEvaluatedDual = 4e-8;
constexpr double kShortcutCell = 6e-11, kTripPair = 1e-8, kStopPair = 5.5e-9;

}  // namespace microtransit::work
