#include "search/search.hpp"

#include <algorithm>
#include <cmath>

#include "search/tune.hpp"

namespace microtransit::search {
namespace {

// A smaller saving may be no more than the same costs summed in another order.
bool is_cheaper(double objective, double than) { return objective < than - 1e-9 - 1e-14 * std::abs(than); }

}  // namespace

Search::Search(const Instance& instance, std::uint64_t seed)
    : instance_(instance),
      random_(seed),
      plan_(instance),
      ruin_(instance, plan_, random_),
      tails_(instance, plan_, random_),
      recreate_(instance, plan_, random_),
      best_objective_(plan_.objective()) {}

void Search::construct(std::span<const Tour> start, const Halt& halt) {
    plan_.load(start);
    recreate_.complete(halt);
    keep_if_best(plan_);
}

void Search::improve(std::int64_t iterations, const Halt& halt) {
    const std::int64_t first = iterations_;
    if (iterations <= 0) return;
    cool([&] { return static_cast<double>(iterations_ - first) / static_cast<double>(iterations); }, halt);
}

void Search::improve_for(double seconds, const Halt& halt) {
    const double began = halt.elapsed();
    seconds = std::min(seconds, halt.remaining());
    if (seconds > 0) cool([&] { return (halt.elapsed() - began) / seconds; }, halt);
}

// `progress()` runs from 0 to 1.
template <class Progress>
void Search::cool(Progress progress, const Halt& halt) {
    if (plan_.vehicles() == 0 || halt.due()) return;
    plan_.load(best().first);
    leg_cost_ = mean_leg_cost();
    pooled_objective_ = kInfinity;
    const double hot = TUNE(HOT, 0.7), cold = TUNE(COLD, 0.03);
    for (double done = 0; done < 1 && !halt.due(); done = progress()) {
        ++iterations_;
        if (step(leg_cost_ * hot * std::pow(cold / hot, done), halt)) {
            pool_tours();
            plan_.commit();
            keep_if_best(plan_);
        } else {
            plan_.undo();
        }
    }
}

// Changes the plan, and says whether to keep the change.
bool Search::step(double temperature, const Halt& halt) {
    const double allowance = -temperature * std::log(1 - random_.unit());
    const Focus focus = ruin_.choose_focus();
    waiting_.clear();
    ruin_.remove_around(focus, waiting_);
    if (!plan_.changed().empty() && random_.chance(TUNE(TAILS, 0.3))) {
        tails_.trade(random_.pick(plan_.changed()), focus.time, TUNE(TNOISE, 1) * leg_cost_);
    }
    recall_unserved(focus);
    recreate_.repair(waiting_, allowance, halt);
    return plan_.change() <= allowance;
}

// Gives a few unserved trips another try: of those whose windows are near the focus, and one of any.
void Search::recall_unserved(const Focus& focus) {
    const std::vector<int>& unserved = plan_.unserved();
    if (unserved.empty()) return;
    const auto recall = [&](int trip) {
        if (std::ranges::find(waiting_, trip) == waiting_.end()) waiting_.push_back(trip);
    };
    recall(focus.trip);
    if (plan_.vehicle_of(focus.trip) != kNoVehicle) std::erase(waiting_, focus.trip);
    recall(random_.pick(unserved));
    const std::size_t most = waiting_.size() + 5;
    for (std::size_t tries = std::min<std::size_t>(2 * unserved.size(), 50);
         tries > 0 && waiting_.size() < most; --tries) {
        const int trip = random_.pick(unserved);
        const double from = instance_.stops[trip].earliest,
                     until = instance_.stops[instance_.n + trip].deadline;
        if (std::abs(focus.time - (from + until) / 2) <= until - from || unserved.size() <= 5) recall(trip);
    }
}

double Search::mean_leg_cost() const {
    double cost = 0, legs = 0;
    for (int vehicle = 0; vehicle < plan_.vehicles(); ++vehicle) {
        const Route& route = plan_.route(vehicle);
        if (route.used()) cost += route.cost - instance_.fleets[route.fleet].fixed_cost, legs += route.end();
    }
    return cost > 1e-9 ? cost / legs : 1;
}

void Search::keep_if_best(const Plan& plan) {
    if (!is_cheaper(plan.objective(), best_objective_)) return;
    const std::scoped_lock lock(mutex_);
    if (!is_cheaper(plan.objective(), best_objective_)) return;
    plan.write(best_);
    best_objective_ = plan.objective();
}

// Pools the tours that a step changed, and all of them when the plan has become clearly cheaper.
void Search::pool_tours() {
    const double objective = plan_.objective() + plan_.change();
    if (objective > best_objective_ + TUNE(POOL, 2) * leg_cost_ * std::sqrt(instance_.n)) return;
    const bool pools_all = objective < pooled_objective_ - leg_cost_;
    if (pools_all) pooled_objective_ = objective;
    if (!pools_all && std::abs(plan_.change()) < 1e-9) return;
    const std::scoped_lock lock(mutex_);
    for (int vehicle : pools_all ? plan_.choices() : plan_.changed()) {
        const Route& route = plan_.route(vehicle);
        if (route.used()) pool_.add(route.fleet, route.nodes, objective);
    }
}

std::pair<std::vector<Tour>, double> Search::best() const {
    const std::scoped_lock lock(mutex_);
    return {best_, best_objective_};
}

void Search::offer(std::span<const Tour> tours) {
    Plan plan(instance_);
    plan.load(tours);
    keep_if_best(plan);
}

std::vector<Tour> Search::take_tours(std::size_t most) {
    const std::scoped_lock lock(mutex_);
    for (const Tour& tour : best_) pool_.add(tour.fleet, tour.nodes, best_objective_ - 1e-6);
    return pool_.take(most);
}

}  // namespace microtransit::search
