// Which two trips can be on board together, and in which order.
#pragma once

#include <cstdint>
#include <vector>

#include "bounds/relaxation.hpp"
#include "halt.hpp"

namespace microtransit::bounds {

class TripSet {
  public:
    explicit TripSet(int trips) : words((trips + 63) / 64), first_word(static_cast<int>(words.size())) {}

    bool has(int trip) const { return words[trip / 64] >> trip % 64 & 1; }
    void add(int trip) {
        words[trip / 64] |= std::uint64_t{1} << trip % 64;
        first_word = std::min(first_word, trip / 64), end_word = std::max(end_word, trip / 64 + 1);
    }
    void remove(int trip) { words[trip / 64] &= ~(std::uint64_t{1} << trip % 64); }

    std::vector<std::uint64_t> words;
    int first_word, end_word = 0;  // the other words are empty
};

struct Pairs {
    // Unfinished, and of no use, if halted.
    Pairs(const Relaxation& relaxation, const Halt& halt);

    std::vector<TripSet> boarding_during;  // for each trip, those that can board while it rides
    std::vector<TripSet> staying_after;    // for each trip, those that can ride on when it leaves
};

}  // namespace microtransit::bounds
