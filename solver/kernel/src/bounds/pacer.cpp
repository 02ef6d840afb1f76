#include "bounds/pacer.hpp"

#include <cmath>

namespace microtransit::bounds {
namespace {

constexpr double kPower = 7;  // of the trips kept, by which the work grows
// Of the time: what is held in reserve, and what passes before the pace so far counts for more than the plan.
constexpr double kReserve = 0.04, kPatience = 0.08;
// With a smaller share of the trips kept, even riders on board are left out, and at last all of them.
constexpr double kFarBehind = 0.85;

}  // namespace

Pacer::Pacer(Moves& moves, std::span<const int> ranking, std::span<const double> earlier, double seconds,
             const Halt& halt)
    : moves_(moves),
      earlier_(earlier),
      seconds_(seconds),
      clock_(halt, kInfinity),
      ranks_(moves.relaxation.n) {
    for (double place = 1; int trip : ranking) ranks_[trip] = place++ / static_cast<double>(ranking.size());
}

void Pacer::end_slot() {
    const std::size_t slot = course.size();
    const double elapsed = course.emplace_back(clock_.elapsed());
    if (earlier_.empty() || seconds_ == kInfinity) return;
    const double share = (earlier_[slot] - (slot ? earlier_[slot - 1] : 0)) / earlier_.back();
    work_done_ += share * std::pow(share_kept_, kPower);
    const double whole = (elapsed + kPatience * seconds_ * (1 - 2 * kReserve)) / (work_done_ + kPatience);
    const double needed = whole * (1 - earlier_[slot] / earlier_.back());
    const double until_due = std::max((1 - kReserve / 4) * seconds_ - elapsed, 0.0);
    const double left = std::max(until_due - kReserve * seconds_, until_due / 3);
    share_kept_ = left >= needed ? 1 : std::pow(left / needed, 1 / kPower);
}

void Pacer::leave_out(int trip) {
    if (!moves_.kept.has(trip)) return;
    moves_.kept.remove(trip);
    shed.push_back(trip);
}

bool Pacer::lets_pass(const State& state) {
    if (share_kept_ < kFarBehind) {
        for (int trip : state.on_board()) {
            if (ranks_[trip] > share_kept_ / kFarBehind) leave_out(trip);
        }
    }
    if (const int trip = state.node; trip < moves_.relaxation.n && ranks_[trip] > share_kept_) {
        const Window& window = moves_.relaxation.windows[trip];
        // Later on, most of the work that the trip makes has been done.
        const Ticks middle = (window.earliest + std::min(window.latest, window.deadline)) / 2;
        if (state.leaves <= std::max(middle, window.earliest) + window.service) leave_out(trip);
    }
    return shed.empty() ||
           std::ranges::all_of(state.on_board(), [&](int trip) { return moves_.kept.has(trip); });
}

}  // namespace microtransit::bounds
