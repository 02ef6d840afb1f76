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

// A party that is always at its min or its max keeps its mean by being at its max this often.
double chance_of_max(const Party& party) {
    return party.max > party.min ? (party.mean - party.min) / (party.max - party.min) : 0.0;
}

Law rising_together(std::vector<const Party*> parties, const Load& load) {
    std::ranges::sort(parties, std::greater{}, [](const Party* party) { return chance_of_max(*party); });
    Law total(load.max + 1);
    int size = load.min;
    double above = 1;
    for (const Party* party : parties) {
        total[size] += above - chance_of_max(*party);
        above = chance_of_max(*party);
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

Seats::Seats(const Instance& instance)
    : instance_(instance), has_closed_form_(instance.risk.model <= RiskModel::kMeanVariance) {
    std::vector<std::uint64_t> keys(instance.parties.size());
    std::ranges::generate(keys, std::mt19937_64{});
    for (const Trip& trip : instance.trips) {
        const Party& party = instance.parties[trip.party];
        loads_.push_back({party.mean, party.variance, std::sqrt(party.variance), keys[trip.party],
                          party.booked, party.min, party.max, trip.wheelchairs, trip.aboard ? 0 : 1,
                          trip.is_private ? kPrivate : 1});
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

double Seats::overflow_risk(std::span<const int> trips, int seats) const {
    std::vector<const Party*> parties;
    for (int trip : trips) parties.push_back(&instance_.parties[instance_.trips[trip].party]);
    const RiskModel model = instance_.risk.model;
    if (model == RiskModel::kTight) return excess_bound(rising_together(parties, load(trips)), seats);

    Law total{1.0};
    for (const Party* party : parties) {
        const double high = chance_of_max(*party);
        const std::pair<int, double> extremes[] = {{party->min, 1 - high}, {party->max, high}};
        total =
            model == RiskModel::kHistogram ? convolve(total, party->histogram) : convolve(total, extremes);
    }
    if (model == RiskModel::kTightIndependent) return excess_bound(total, seats);
    return std::accumulate(total.begin() + seats + 1, total.end(), 0.0);
}

}  // namespace microtransit
