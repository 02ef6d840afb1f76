// The master's duals, turned into what one vehicle type's labels pay and earn.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "pricing/matrix.hpp"
#include "rules/breaks.hpp"

namespace microtransit {

// One bit for each subset row that has a price.
struct CutBits {
    std::array<std::uint64_t, kMostSubsetRows / 64> words{};

    void flip(int bit) { words[bit / 64] ^= std::uint64_t{1} << bit % 64; }
    bool has(int bit) const { return words[bit / 64] >> bit % 64 & 1; }
    bool operator==(const CutBits&) const = default;
};

// Sets of trips that a tour can exchange at no cost but that of their duals. Of all tours that differ only in
// which twins they carry and in what order, labeling builds one: the twin with the larger prize boards first,
// and leaves first.
using Twins = std::vector<std::vector<int>>;
inline constexpr int kNoTwin = -1;

class Prices {
  public:
    Prices(const Matrix& matrix, int type, bool is_narrowed);
    // `roughly` keeps the shortcuts of the last update, which is quicker and proves nothing.
    void update(const Duals& duals, const Twins& twins, bool roughly, double margin);

    int type_index;
    const VehicleType& type;
    const BreakRules breaks;
    // Without one of its stops, a path is no later, no less feasible, and still in the graph.
    const bool can_skip_stops;
    double cost_weight = 1, duty_cost = 0, ride_cost = 0;  // the last two carry the first
    double margin = 0;  // tours are wanted that cost up to this more than the best
    // Windows narrowed to the shift and to the lateness that can pay; late costs carry the cost weight.
    std::vector<Stop> stops;
    Square<double> leg;         // cost less the duals of arc rows; legs from the depot hold the fixed cost
    std::vector<double> prize;  // each trip's dual, less what boarding it costs
    // The most that leaving a trip's drop-off out of a path can add to its reduced cost; often negative.
    std::vector<double> skip_cost;

    // For each trip, the twin that boards before it and leaves before it, or kNoTwin.
    std::vector<int> elder;

    // A label's bit is set after an odd number of a row's three pickups; the second one pays.
    std::vector<CutBits> cuts_of_trip;
    // Updates the bits for a visit, and clears those of rows whose other pickups are out of reach.
    void pass(CutBits& cuts, int node, double time) const;

    // What the rows cost whose bit is set in `select(word)`.
    template <class Select>
    double cut_penalty(Select select) const {
        double total = 0;
        for (int word = 0; word < cut_words_; ++word) {
            for (std::uint64_t bits = select(word); bits; bits &= bits - 1) {
                total += cut_prices_[64 * word + std::countr_zero(bits)];
            }
        }
        return total;
    }

  private:
    void price_legs(const Duals& duals);
    void measure_shortcuts();
    double shortcut(int first, int last) const;
    void narrow_windows();
    void price_subset_rows(const Duals& duals);
    void order_twins(const Twins& sets);
    bool legs_treat_alike(int one, int other) const;

    const Matrix& matrix_;
    const Network& network_;
    std::vector<double> removal_cost_;  // as skip_cost, for both of a trip's stops
    std::vector<double> cut_prices_;
    std::vector<std::vector<double>>
        cut_expiry_;  // by node and bit: the last time from which another of its pickups can be made
    int cut_words_ = 0;
    bool legs_are_plain_ = false;  // `leg` holds bare costs, so it can be kept
    bool shortcuts_are_stale_ = true;
};

}  // namespace microtransit
