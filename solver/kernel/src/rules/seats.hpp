// "Do these riders fit?" Every part of the kernel asks it here.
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

// Sums over the trips on board, which settle most questions without a look at the trips themselves.
struct Load {
    double mean = 0;
    double variance = 0;
    double deviation = 0;
    std::uint64_t key = 0;  // equal for equal multisets of parties
    int booked = 0;
    int min = 0;
    int max = 0;
    int wheelchairs = 0;
    int newcomers = 0;  // trips that were not aboard from the start
    int exclusion = 0;  // 1 for each trip, and kPrivate for a private one

    Load& operator+=(const Load& other);
    Load& operator-=(const Load& other);
    friend Load operator+(Load sum, const Load& other) { return sum += other; }
};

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
        if (load.exclusion > kPrivate) return false;
        if (fits(type.cabin, load, list_trips)) return true;
        for (const Layout& layout : type.layouts) {
            if (fits(layout, load, list_trips)) return true;
        }
        return false;
    }

    // The paper's Γ: Hoeffding's bound on the chance of overflow. It never falls as riders board.
    static double hoeffding(const Load& load, int seats);

  private:
    static constexpr double kSeatTolerance = 1e-7;
    static constexpr std::size_t kMostMemos = 1 << 20;

    template <class ListTrips>
    bool fits(Layout layout, const Load& load, ListTrips& list_trips) {
        if (load.wheelchairs > layout.wheelchairs) return false;
        if (has_closed_form_) return seats_needed(load) <= layout.seats + kSeatTolerance;
        if (load.max <= layout.seats) return true;
        if (load.min > layout.seats) return false;
        if (memo_.size() > kMostMemos) memo_.clear();
        const auto [entry, is_new] = memo_.try_emplace(load.key + layout.seats);
        if (is_new) entry->second = overflow_risk(list_trips(), layout.seats) <= instance_.risk.psi + 1e-9;
        return entry->second;
    }

    double seats_needed(const Load& load) const;
    double overflow_risk(std::span<const int> trips, int seats) const;

    const Instance& instance_;
    bool has_closed_form_;
    std::vector<Load> loads_;
    std::unordered_map<std::uint64_t, bool> memo_;
};

inline Load& Load::operator+=(const Load& other) {
    mean += other.mean, variance += other.variance, deviation += other.deviation, key += other.key;
    booked += other.booked, min += other.min, max += other.max;
    wheelchairs += other.wheelchairs, newcomers += other.newcomers, exclusion += other.exclusion;
    return *this;
}

inline Load& Load::operator-=(const Load& other) {
    mean -= other.mean, variance -= other.variance, deviation -= other.deviation, key -= other.key;
    booked -= other.booked, min -= other.min, max -= other.max;
    wheelchairs -= other.wheelchairs, newcomers -= other.newcomers, exclusion -= other.exclusion;
    return *this;
}

inline double Seats::seats_needed(const Load& load) const {
    const RiskRule& risk = instance_.risk;
    if (risk.model == RiskModel::kDeterministic) return load.booked;
    if (risk.model == RiskModel::kBoundedSupport) return load.mean + risk.factor * (load.max - load.min);
    if (load.max == load.min) return load.min;  // the root would magnify what subtraction left in the sums
    const double variance =
        (1 - risk.correlation) * load.variance + risk.correlation * load.deviation * load.deviation;
    return load.mean + risk.factor * std::sqrt(std::max(variance, 0.0));
}

}  // namespace microtransit
