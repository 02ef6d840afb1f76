// "Do these riders fit?" The kernel and Python both ask it here.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "model/instance.hpp"

namespace microtransit {

inline constexpr int kPrivate = 1 << 16;
inline constexpr double kSeatTolerance = 1e-7;

// Sums over the trips on board, which settle most questions without a look at the trips themselves.
struct Load {
    double taken = 0;
    double mean = 0;
    double variance = 0;
    double deviation = 0;
    std::uint64_t key = 0;  // equal for equal multisets of parties
    int min = 0;
    int max = 0;
    int wheelchairs = 0;
    int newcomers = 0;  // trips that were not aboard from the start
    int exclusion = 0;  // 1 for each trip, and kPrivate for a private one

    Load& operator+=(const Load& other);
    Load& operator-=(const Load& other);
    friend Load operator+(Load sum, const Load& other) { return sum += other; }
};

using Parties = std::vector<const Party*>;

// Without a key, and without what only their trips say.
Load load_of(const Parties& parties);
// The chance of more riders than seats, or the rule's bound on it.
double overflow_risk(const RiskRule& rule, Parties parties, int seats);

// Of the number of riders.
inline double deviation(const RiskRule& rule, const Load& load) {
    if (load.max == load.min) return 0;  // the root would magnify what subtraction left in the sums
    const double together = load.deviation * load.deviation;
    return std::sqrt(std::max((1 - rule.correlation) * load.variance + rule.correlation * together, 0.0));
}

// `risk()` gives the `overflow_risk`, and is called only where the sums do not settle the matter.
template <class Risk>
bool is_seated(const RiskRule& rule, const Load& load, int seats, Risk&& risk) {
    if (rule.overflow == Overflow::kMoments) {
        return load.taken + (rule.factor > 0 ? rule.factor * deviation(rule, load) : 0) <=
               seats + kSeatTolerance;
    }
    return load.max <= seats || (load.min <= seats && risk() <= rule.psi + 1e-9);
}

// Under every model, a subset of riders who fit also fits. Holds a memo, so each thread needs its own.
class Seats {
  public:
    explicit Seats(const Instance& instance);

    const Load& load(int trip) const { return loads_[trip]; }
    Load load(std::span<const int> trips) const;

    bool fits(const VehicleType& type, std::span<const int> trips) {
        return fits(type, load(trips), [&] { return trips; });
    }

    // `list_trips()` gives the trips behind `load`. It is called only for a mix of parties not met before.
    template <class ListTrips>
    bool fits(const VehicleType& type, const Load& load, ListTrips&& list_trips) {
        if (load.newcomers == 0) return true;
        if (load.exclusion > kPrivate || load.wheelchairs >= std::ssize(type.seats)) return false;
        const int seats = type.seats[load.wheelchairs];
        return is_seated(instance_.risk, load, seats, [&] {
            if (memo_.size() > kMostMemos) memo_.clear();
            const auto [entry, is_new] = memo_.try_emplace(load.key + seats);
            if (is_new) entry->second = overflow_risk(instance_.risk, parties(list_trips()), seats);
            return entry->second;
        });
    }

    // The paper's Γ: Hoeffding's bound on the chance of overflow. It never falls as riders board.
    static double hoeffding(const Load& load, int seats);

  private:
    static constexpr std::size_t kMostMemos = 1 << 20;

    Parties parties(std::span<const int> trips) const;

    const Instance& instance_;
    std::vector<Load> loads_;
    std::unordered_map<std::uint64_t, double> memo_;
};

inline Load& Load::operator+=(const Load& other) {
    taken += other.taken, mean += other.mean, variance += other.variance, deviation += other.deviation;
    key += other.key, min += other.min, max += other.max;
    wheelchairs += other.wheelchairs, newcomers += other.newcomers, exclusion += other.exclusion;
    return *this;
}

inline Load& Load::operator-=(const Load& other) {
    taken -= other.taken, mean -= other.mean, variance -= other.variance, deviation -= other.deviation;
    key -= other.key, min -= other.min, max -= other.max;
    wheelchairs -= other.wheelchairs, newcomers -= other.newcomers, exclusion -= other.exclusion;
    return *this;
}

}  // namespace microtransit
