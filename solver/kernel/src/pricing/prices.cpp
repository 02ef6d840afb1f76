#include "pricing/prices.hpp"

#include <algorithm>
#include <stdexcept>

namespace microtransit {
namespace {

// The last pickup time at which a trip's own lateness, at both stops, still costs at most `budget`.
double last_affordable_pickup(const Stop& pickup, const Stop& dropoff, double least_time, double budget) {
    const double due_here = pickup.latest, due_there = dropoff.latest - least_time;
    double last = kInfinity;
    if (pickup.late_cost > 0) last = due_here + budget / pickup.late_cost;
    if (dropoff.late_cost > 0) last = std::min(last, due_there + budget / dropoff.late_cost);
    if (const double rate = pickup.late_cost + dropoff.late_cost; rate > 0) {
        last = std::min(last, (budget + pickup.late_cost * due_here + dropoff.late_cost * due_there) / rate);
    }
    return last;
}

}  // namespace

Prices::Prices(const Matrix& matrix, int type_, bool is_narrowed)
    : type_index(type_),
      type(matrix.network.instance.vehicle_types[type_]),
      breaks(type),
      can_skip_stops(!is_narrowed && matrix.network.instance.metric && type.can_skip_stops()),
      leg(matrix.network.depot + 1),
      skip_cost(matrix.network.n),
      matrix_(matrix),
      network_(matrix.network),
      removal_cost_(matrix.network.n) {}

void Prices::update(const Duals& duals, const Twins& twins, bool roughly, double margin_) {
    const Instance& instance = network_.instance;
    cost_weight = duals.cost_weight, margin = margin_;
    duty_cost = cost_weight * type.duty_cost, ride_cost = cost_weight * instance.policy.extra_ride_cost;
    prize = duals.trips;
    for (int trip = 0; trip < network_.n; ++trip)
        prize[trip] -= cost_weight * instance.boarding_cost(trip, type_index);
    price_legs(duals);
    if (can_skip_stops && !roughly && std::exchange(shortcuts_are_stale_, false)) measure_shortcuts();
    narrow_windows();
    price_subset_rows(duals);
    order_twins(twins);
}

void Prices::price_legs(const Duals& duals) {
    std::vector<std::pair<const ArcRow*, double>> priced;
    for (std::size_t row = 0; row < matrix_.rows().size(); ++row) {
        const auto* arcs = std::get_if<ArcRow>(&matrix_.rows()[row]);
        if (arcs && duals.rows[row] != 0 && arcs->covers(type_index))
            priced.emplace_back(arcs, duals.rows[row]);
    }
    const bool plain = priced.empty() && duals.cost_weight == 1;
    if (std::exchange(legs_are_plain_, plain) && plain) return;

    const int depot = network_.depot;
    for (int from = 0; from <= depot; ++from) {
        const int origin = from == depot ? type.start : network_.stops[from].place;
        const double fixed = from == depot ? type.fixed_cost : 0;
        for (int to : network_.successors[from]) {
            const int destination = to == depot ? type.end : network_.stops[to].place;
            leg(from, to) = duals.cost_weight * (fixed + network_.instance.cost(origin, destination));
        }
    }
    for (const auto& [row, dual] : priced) {
        for (const auto& [from, to] : row->arcs) leg(from, to) -= dual;
    }
    shortcuts_are_stale_ = true;
}

// The most that a tour gains in cost when it no longer goes in at `first` and out at `last`.
double Prices::shortcut(int first, int last) const {
    constexpr double kNever = -1e12;  // finite, so that sums of these stay numbers
    const int n = network_.n;
    const bool alone = first == last;  // then the trip's other stop is not the neighbour
    double most = kNever;
    for (int from : network_.predecessors[first]) {
        if (alone && from == first - n) continue;
        double best = kNever;
        for (int to : network_.successors[last]) {
            if (network_.arc(from, to) && !(alone && first < n && to == first + n)) {
                best = std::max(best, leg(from, to) - leg(last, to));
            }
        }
        most = std::max(most, best - leg(from, first));
    }
    return most;
}

void Prices::measure_shortcuts() {
    const int n = network_.n;
    for (int trip = 0; trip < n; ++trip) {
        skip_cost[trip] = shortcut(n + trip, n + trip);
        const double apart = shortcut(trip, trip) + skip_cost[trip];
        removal_cost_[trip] = std::max(apart, shortcut(trip, n + trip) - leg(trip, n + trip));
    }
}

// Where any trip can be taken out of a tour, one that is later than it can earn only makes the tour worse.
// That leaves tours of a single trip, which the pricer tries apart.
void Prices::narrow_windows() {
    const Instance& instance = network_.instance;
    const int n = network_.n;
    stops = network_.stops;
    for (int trip = 0; trip < n; ++trip) {
        Stop &pickup = stops[trip], &dropoff = stops[n + trip];
        pickup.late_cost *= cost_weight;
        dropoff.late_cost *= cost_weight;
        const double least_time = network_.reach(trip, n + trip);
        double home = dropoff.service;
        bool wanted = instance.trips[trip].allows(type_index) && prize[trip] > -kInfinity;
        if (instance.metric) home += instance.minutes(dropoff.place, type.end);
        if (can_skip_stops) {
            const double budget = prize[trip] + removal_cost_[trip] - ride_cost * least_time + margin;
            wanted &= budget > 0;
            pickup.deadline =
                std::min(pickup.deadline, last_affordable_pickup(pickup, dropoff, least_time, budget));
            if (dropoff.late_cost > 0) {
                dropoff.deadline = std::min(dropoff.deadline, dropoff.latest + budget / dropoff.late_cost);
            }
        }
        dropoff.deadline = std::min(dropoff.deadline, type.latest - home);
        tighten(pickup, dropoff, instance.trips[trip].ride, least_time);
        if (!wanted || pickup.earliest > pickup.deadline + kTimeTolerance) pickup.deadline = -kInfinity;
    }
}

void Prices::price_subset_rows(const Duals& duals) {
    cuts_of_trip.assign(network_.n, {});
    cut_expiry_.resize(network_.depot);
    for (std::vector<double>& expiries : cut_expiry_) expiries.clear();
    cut_prices_.clear();
    for (std::size_t row = 0; row < matrix_.rows().size(); ++row) {
        const auto* subset = std::get_if<SubsetRow>(&matrix_.rows()[row]);
        if (!subset || duals.rows[row] >= 0) continue;
        const int bit = static_cast<int>(cut_prices_.size());
        if (bit == kMostSubsetRows) throw std::length_error("too many subset rows have a dual");
        for (int trip : subset->trips) cuts_of_trip[trip].flip(bit);
        cut_prices_.push_back(-duals.rows[row]);
        for (int node = 0; node < network_.depot; ++node) {
            double expiry = -kInfinity;
            for (int trip : subset->trips) {
                if (trip == network_.instance.trip_of(node)) continue;
                expiry = std::max(expiry, stops[trip].deadline - network_.reach(node, trip));
            }
            cut_expiry_[node].push_back(expiry + kTimeTolerance);
        }
    }
    cut_words_ = static_cast<int>(cut_prices_.size() + 63) / 64;
}

// Cuts and branching rows can tell twins apart. Those that stay alike share the widest of their windows.
void Prices::order_twins(const Twins& sets) {
    const int n = network_.n;
    elder.assign(n, kNoTwin);
    for (std::vector<int> twins : sets) {
        std::erase_if(twins, [&](int trip) {
            return stops[trip].deadline == -kInfinity || cuts_of_trip[trip] != CutBits{};
        });
        std::ranges::stable_sort(twins, std::greater{}, [&](int trip) { return prize[trip]; });
        for (auto trip = twins.begin(); trip != twins.end(); ++trip) {
            const auto found = std::find_if(std::reverse_iterator(trip), twins.rend(), [&](int other) {
                return stops[other].deadline >= stops[*trip].deadline &&
                       stops[n + other].deadline >= stops[n + *trip].deadline &&
                       (legs_are_plain_ || legs_treat_alike(other, *trip));
            });
            if (found == twins.rend()) continue;
            elder[*trip] = *found;
            stops[*trip] = stops[*found], stops[n + *trip] = stops[n + *found];
        }
    }
}

// When two twins trade both their stops, or their drop-offs alone.
bool Prices::legs_treat_alike(int one, int other) const {
    const int n = network_.n;
    for (const bool pickups_too : {true, false}) {
        const auto traded = [&](int node) {
            if (pickups_too && (node == one || node == other)) return one + other - node;
            return node == n + one || node == n + other ? 2 * n + one + other - node : node;
        };
        const auto differs = [&](int from, int to) {
            return network_.arc(traded(from), traded(to)) && leg(from, to) != leg(traded(from), traded(to));
        };
        for (int node : {one, n + one}) {
            if (std::ranges::any_of(network_.successors[node], [&](int to) { return differs(node, to); }) ||
                std::ranges::any_of(network_.predecessors[node],
                                    [&](int from) { return differs(from, node); })) {
                return false;
            }
        }
    }
    return true;
}

void Prices::pass(CutBits& cuts, int node, double time) const {
    for (int word = 0; word < cut_words_; ++word) {
        if (node < network_.n) cuts.words[word] ^= cuts_of_trip[node].words[word];
        for (std::uint64_t bits = cuts.words[word]; bits; bits &= bits - 1) {
            const int bit = 64 * word + std::countr_zero(bits);
            if (time > cut_expiry_[node][bit]) cuts.flip(bit);
        }
    }
}

}  // namespace microtransit
