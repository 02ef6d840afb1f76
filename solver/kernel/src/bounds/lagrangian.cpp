#include "bounds/lagrangian.hpp"

#include <cmath>
#include <numeric>

namespace microtransit::bounds {
namespace {

// Of the sums that make a bound; far more than double precision can lose in them.
constexpr double kRounding = 1e-11;
constexpr double kTightRide = 10;      // the windows alone would allow so many minutes more
constexpr double kLinkMargin = 0.5;    // of the mean dual
constexpr double kCurfewStride = 0.1;  // of a trip's, since the duals of many curfews add up
constexpr double kFreeStride = 0.15;   // a dual that rises by this much of its stride is hardly held back

bool is_ride_tight(const Relaxation& relaxation, int trip) {
    const Window &pickup = relaxation.windows[trip], &dropoff = relaxation.windows[relaxation.n + trip];
    const Ticks longest = std::min(dropoff.latest, dropoff.deadline) - pickup.earliest - pickup.service;
    return (longest - relaxation.rides[trip]) * relaxation.tick > kTightRide;
}

}  // namespace

std::unique_ptr<Lagrangian> Lagrangian::prepare(const Instance& instance, std::size_t landmarks,
                                                const Halt& halt) {
    if (instance.n == 0 || 2 * (instance.n + instance.vehicle_types.size()) >= kNobody) return nullptr;
    const auto is_endless = [](const VehicleType& type) {
        return !std::isfinite(type.latest - type.earliest);
    };
    if (std::ranges::any_of(instance.vehicle_types, is_endless)) return nullptr;
    auto relaxation = std::make_unique<Relaxation>(instance, landmarks, halt);
    if (halt.due()) return nullptr;
    std::unique_ptr<Lagrangian> prepared(new Lagrangian(std::move(relaxation), halt));
    prepared->renew_pool({}, halt);
    return halt.due() ? nullptr : std::move(prepared);
}

Lagrangian::Lagrangian(std::unique_ptr<Relaxation> relaxation, const Halt& halt)
    : relaxation_(std::move(relaxation)),
      pairs_(*relaxation_, halt),
      moves_(*relaxation_, pairs_),
      prices_(*relaxation_),
      pool_(moves_, prices_),
      duals_(prices_.duals()),
      haste_(duals_.size(), 1) {}

Vector Lagrangian::duals() const {
    Vector duals(relaxation_->n);
    for (int trip = 0; trip < relaxation_->n; ++trip)
        duals[relaxation_->original[trip]] = relaxation_->worth(trip, duals_[trip]);
    return duals;
}

Vector Lagrangian::in_own_order(const Vector& duals) const {
    Vector own;
    for (int trip : relaxation_->original) own.push_back(duals[trip]);
    return own;
}

Ranking Lagrangian::rank(const Vector& duals) const {
    Ranking ranking = rank_trips(*relaxation_, pairs_, in_own_order(duals));
    for (int& trip : ranking.trips) trip = relaxation_->original[trip];
    return ranking;
}

void Lagrangian::keep(const std::vector<int>& trips, const Vector& duals, bool keeps_all_rides,
                      const Halt& halt) {
    std::vector<int> number(relaxation_->n);
    for (int trip = 0; trip < relaxation_->n; ++trip) number[relaxation_->original[trip]] = trip;
    moves_.kept = TripSet(relaxation_->n);
    ranking_.clear();
    for (int own : trips) {
        if (may_be_kept(*relaxation_, number[own])) moves_.kept.add(ranking_.emplace_back(number[own]));
    }
    for (int trip = 0; trip < relaxation_->n; ++trip) {
        const int own = relaxation_->original[trip];
        moves_.rides[trip] =
            keeps_all_rides || is_ride_tight(*relaxation_, trip) ? relaxation_->rides[trip] : kNever;
        duals_[trip] = moves_.kept.has(trip) ? std::max(0.0, duals[own]) : 0;
    }
    prices_.set(duals_);
    renew_pool({}, halt);
}

void Lagrangian::renew_pool(const std::vector<State>& states, const Halt& halt) {
    const auto kept = static_cast<double>(ranking_.size());
    const double mean = std::reduce(duals_.begin(), duals_.begin() + relaxation_->n) / std::max(1.0, kept);
    pool_.renew(states, kLinkMargin * mean + 1e-6, halt);
    pool_.measure();
}

Finding Lagrangian::sweep(const SweepLimits& limits, const Halt& halt) {
    Pacer pacer(moves_, ranking_, course_, limits.seconds, halt);
    Swept swept = bounds::sweep(moves_, prices_, pool_, pacer, limits, halt);
    if (swept.is_finished && limits.beam_width == 0 && swept.labels > 0 && pacer.shed.empty())
        course_ = std::move(pacer.course);
    std::erase_if(ranking_, [&](int trip) { return !moves_.kept.has(trip); });
    std::vector<int> shed;
    for (int trip : pacer.shed) {
        duals_[trip] = swept.discounts[trip] = 0;
        shed.push_back(relaxation_->original[trip]);
    }
    prices_.set(duals_);
    double value = 0, magnitude = 0;
    const auto add = [&](double term) { value += term, magnitude += std::abs(term); };
    for (int trip = 0; trip < relaxation_->n; ++trip)
        add(relaxation_->worth(trip, duals_[trip] - swept.discounts[trip]));
    for (int shift = 0; shift < std::ssize(relaxation_->shifts); ++shift) {
        add(relaxation_->shifts[shift].count * std::min(0.0, swept.least - pool_.graph.rent(shift)));
    }
    if (!halt.due()) renew_pool(swept.states, halt);
    return {swept.is_finished, swept.labels, value - kRounding * magnitude, std::move(shed)};
}

double Lagrangian::ascend(double temperature, double stride, int evaluations, const Halt& halt) {
    const int n = relaxation_->n;
    Ascent ascent{temperature, haste_, Vector(duals_.size(), kInfinity), evaluations};
    for (double& own : ascent.strides) own *= stride;
    for (int k = n; k < std::ssize(duals_); ++k) ascent.strides[k] *= kCurfewStride;
    for (int trip = 0; trip < n; ++trip) {
        const double most = relaxation_->worth(trip, kInfinity) - relaxation_->worth(trip, 0);
        ascent.ceilings[trip] = moves_.kept.has(trip) ? most : 0;
        duals_[trip] = std::min(duals_[trip], ascent.ceilings[trip]);
    }
    const Vector before =
        std::exchange(duals_, bounds::ascend(pool_.graph, prices_, n, duals_, ascent, halt));
    for (std::size_t k = 0; k < duals_.size(); ++k) {
        const bool was_free = duals_[k] - before[k] > kFreeStride * ascent.strides[k];
        haste_[k] = was_free ? 3 * haste_[k] : std::max(1.0, haste_[k] / 3);
    }
    prices_.set(duals_);
    pool_.measure();
    double estimate = 0;
    for (int trip = 0; trip < n; ++trip) estimate += relaxation_->worth(trip, duals_[trip]);
    for (int shift = 0; shift < std::ssize(relaxation_->shifts); ++shift) {
        estimate -= relaxation_->shifts[shift].count * pool_.graph.rent(shift);
    }
    return estimate;
}

}  // namespace microtransit::bounds
