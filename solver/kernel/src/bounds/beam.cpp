#include "bounds/beam.hpp"

#include <utility>

namespace microtransit::bounds {
namespace {

constexpr double kUsualMinutesLate = 8;
// Later riders share the drive to a drop-off. Until it is reached, a part of the dual is not yet earned.
constexpr double kShareOfDelivery = 0.6, kShareOfDual = 0.45;

}  // namespace

Beam::Beam(const Relaxation& relaxation, const Prices& prices, int width)
    : relaxation_(relaxation),
      prices_(prices),
      width_(width),
      stretches_(
          std::ranges::any_of(relaxation.fleets, [](const Fleet& x) { return x.breaks.max_work < kNever; })
              ? kStretches
              : 1),
      hours_in_tick_(relaxation.tick / 60),
      scores_(relaxation.fleets.size() * relaxation.windows.size() * kLoads * kPeriods * stretches_ * width,
              std::numeric_limits<float>::infinity()) {
    for (const Window& window : relaxation.windows) {
        const double last =
            std::min<double>(window.deadline, window.latest + kUsualMinutesLate / relaxation.tick);
        clocks_.emplace_back(window.earliest + window.service,
                             kPeriods / std::max(1.0, last - window.earliest));
    }
}

// The cost so far, and a share of what delivering the riders, nearest first, would cost.
float Beam::score(const State& state, double cost) const {
    const int n = relaxation_.n;
    const double duty_cost = relaxation_.fleets[state.fleet].duty_cost;
    double score = cost + duty_cost * state.leaves;
    std::array riders = state.riders;
    int node = state.node;
    Ticks time = state.leaves;
    for (int left = state.count; left > 0; --left) {
        int nearest = 0;
        Ticks drive = relaxation_.legs.time(node, n + riders[0]);
        for (int k = 1; k < left; ++k) {
            const Ticks other = relaxation_.legs.time(node, n + riders[k]);
            if (other < drive) drive = other, nearest = k;
        }
        const int trip = std::exchange(riders[nearest], riders[left - 1]);
        const Window& dropoff = relaxation_.windows[n + trip];
        score += kShareOfDelivery * (relaxation_.leg_cost(node, n + trip, left) + duty_cost * drive +
                                     dropoff.lateness_cost(time + drive)) +
                 kShareOfDual * prices_.prizes[trip];
        node = n + trip, time += drive + dropoff.service;
    }
    return static_cast<float>(score);
}

void Beam::enter(const State& state, float score) {
    float* best = &scores_[cell(state)];
    int k = width_ - 1;
    for (; k > 0 && best[k - 1] > score; --k) best[k] = best[k - 1];
    best[k] = score;
}

}  // namespace microtransit::bounds
