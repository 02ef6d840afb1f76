#include "rules/seats.hpp"

#include <functional>
#include <numeric>
#include <random>

namespace microtransit {
namespace {

using Law = std::vector<double>;  // the probability of each total size

Law convolve(const Law& total, std::span<const std::pair<int, double>> sizes) {
    Law sum(total.size() + sizes.back().first);
    for (std::size_t so_far = 0; so_far < total.size(); ++so_far) {
        for (const auto& [size, chance] : sizes) sum[so_far + size] += total[so_far] * chance;
    }
    return sum;
}

// Each party is at its min or its max. When one is at its max, so is every likelier one.
Law rising_together(Parties& parties, const Load& load) {
    std::ranges::sort(parties, std::greater{}, [](const Party* party) { return party->law.back().second; });
    Law total(load.max + 1);
    int size = load.min;
    double above = 1;
    for (const Party* party : parties) {
        total[size] += above - party->law.back().second;
        above = party->law.back().second;
        size += party->max - party->min;
    }
    total[size] += above;
    return total;
}

// The least, over h, of E[(T − h)⁺] / (seats + 1 − h).
double excess_bound(const Law& total, int seats) {
    double bound = 1, tail = 0, excess = 0;
    for (int h = static_cast<int>(total.size()) - 2; h >= 0; --h) {
        tail += total[h + 1];
        excess += tail;
        if (h <= seats) bound = std::min(bound, excess / (seats + 1 - h));
    }
    return bound;
}

}  // namespace

Load load_of(const Parties& parties) {
    Load sum;
    for (const Party* x : parties)
        sum += {x->taken, x->mean, x->variance, std::sqrt(x->variance), 0, x->min, x->max};
    return sum;
}

double overflow_risk(const RiskRule& rule, Parties parties, int seats) {
    const Load load = load_of(parties);
    if (load.max <= seats) return 0;
    if (rule.overflow == Overflow::kAnyDependence) return excess_bound(rising_together(parties, load), seats);
    Law total{1.0};
    for (const Party* party : parties) total = convolve(total, party->law);
    if (rule.overflow == Overflow::kIndependent) return excess_bound(total, seats);
    return std::min(1.0, std::accumulate(total.begin() + seats + 1, total.end(), 0.0));
}

Seats::Seats(const Instance& instance) : instance_(instance) {
    std::vector<Load> by_party;
    std::mt19937_64 keys;
    for (const Party& party : instance.parties) by_party.emplace_back(load_of({&party})).key = keys();
    for (const Trip& trip : instance.trips) {
        Load& load = loads_.emplace_back(by_party[trip.party]);
        load.wheelchairs = trip.wheelchairs;
        load.newcomers = trip.aboard ? 0 : 1;
        load.exclusion = trip.is_private ? kPrivate : 1;
    }
}

Load Seats::load(std::span<const int> trips) const {
    Load sum;
    for (int trip : trips) sum += loads_[trip];
    return sum;
}

double Seats::hoeffding(const Load& load, int seats) {
    if (load.mean > seats + kSeatTolerance) return 1;
    if (load.max == load.min) return 0;
    const double margin = (seats - load.mean) / (load.max - load.min);
    return std::exp(-2 * margin * margin);
}

Parties Seats::parties(std::span<const int> trips) const {
    Parties parties;
    for (int trip : trips) parties.push_back(&instance_.parties[instance_.trips[trip].party]);
    return parties;
}

}  // namespace microtransit
