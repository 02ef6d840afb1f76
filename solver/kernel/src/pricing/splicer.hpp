// Labeling ends with a few tours that are much alike, since dominance merges paths wherever a vehicle is
// empty. Splicing the paths again at those points gives a good tour through each trip, so the master learns
// about the whole day in every round.
#pragma once

#include <vector>

#include "pricing/labeling.hpp"

namespace microtransit {

// Tours that promise to cost less than `worth`, in reduced terms. They are guesses: a rule may forbid one.
// The best path through each trip stays promising `until` an era.
std::vector<Tour> spliced_tours(const Network& network, const Prices& prices, const Labeling& labeling,
                                double worth, int until);

// Marks the states on the few best paths through each trip, for the focused stage.
void mark_promising(const Network& network, const Prices& prices, const Labeling& labeling, int until);

}  // namespace microtransit
