#include "search/search.hpp"

#include <algorithm>
#include <cmath>

#include "search/fleet.hpp"
#include "search/squeeze.hpp"

namespace microtransit::search {
namespace {

constexpr int kTripsPerStepBetweenGrafts = 4;
// Of a cooling. Settling serves the trips that are easily served.
constexpr double kShareToSettle = 0.08, kShareToSqueeze = 0.6;
constexpr double kEndOfShrinking = 0.5, kEndOfLoosening = 0.96;
constexpr double kWorthWhileSettling = 5;  // of a trip, in its unserved costs
constexpr double kChanceOfTrade = 0.5;
constexpr double kPoolMargin = 2;  // in legs' costs, for each root of the number of trips

// In legs' costs. Routes take shape in a narrow band of temperatures, so most steps are spent there and
// a quick quench follows. A cooling with few steps for each trip cannot make up for a hot start.
double temperature(double done, double steps_per_trip) {
    constexpr double kShareBeforeQuench = 0.85, kColdest = 0.05;
    const double hot = std::clamp(0.25 * std::pow(steps_per_trip, 0.2), 0.25, 1.0), warm = hot / 4;
    if (done < kShareBeforeQuench) return hot * std::pow(warm / hot, done / kShareBeforeQuench);
    return warm * std::pow(kColdest / warm, (done - kShareBeforeQuench) / (1 - kShareBeforeQuench));
}

}  // namespace

Search::Search(const Instance& instance, std::uint64_t seed)
    : instance_(instance),
      random_(seed),
      plan_(instance),
      ruin_(instance, plan_, random_),
      tails_(instance, plan_, random_),
      recreate_(instance, plan_, random_),
      kept_(instance),
      graft_(instance),
      best_objective_(plan_.objective()) {}

void Search::construct(std::span<const Tour> start, const Halt& halt) {
    plan_.load(start);
    recreate_.complete(halt);
    keep_if_best(plan_);
}

void Search::improve(std::int64_t iterations, const Halt& halt) {
    const std::int64_t first = iterations_;
    if (iterations > 0) cool([&] { return static_cast<double>(iterations_ - first) / iterations; }, halt);
}

void Search::improve_for(double seconds, const Halt& halt) {
    const double began = halt.elapsed();
    seconds = std::min(seconds, halt.remaining());
    if (seconds > 0) cool([&] { return (halt.elapsed() - began) / seconds; }, halt);
}

void Search::cool(const Progress& progress, const Halt& halt) {
    if (plan_.vehicles() == 0 || instance_.n == 0) return;
    const std::vector<Tour> start = best().tours;
    kept_.load(start);
    plan_.load(start);
    leg_cost_ = mean_leg_cost();
    pooled_objective_ = kInfinity;
    const std::int64_t first = iterations_;
    const auto hot_from = [&](double began) {
        return [=, this](double done) {
            const double all_steps = done > 0 ? static_cast<double>(iterations_ - first) / done : 0;
            return temperature((done - began) / (1 - began), (1 - began) * all_steps / instance_.n);
        };
    };
    // No single trip pays for a new duty, so for a start each is worth more than its unserved cost.
    plan_.reset_penalties(kWorthWhileSettling);
    walk(progress, hot_from(0), halt, [](double done) { return done < kShareToSettle; });
    plan_.reset_penalties();
    leg_cost_ = std::max(leg_cost_, mean_leg_cost());  // the first plan may have had no legs

    double began = 0;
    if (Squeeze squeeze(instance_, plan_, leg_cost_); squeeze.is_needed()) {
        const auto heated = [&](double done) {
            return squeeze.tighten((done - kShareToSettle) / kShareToSqueeze) * hot_from(done)(done);
        };
        walk(progress, heated, halt,
             [&](double done) { return done < kShareToSettle + kShareToSqueeze && squeeze.is_needed(); });
        squeeze.release();
        began = progress();
    }
    if (FleetMinimiser fleet(instance_, plan_, leg_cost_);
        progress() < kEndOfShrinking && fleet.has_dear_vehicle()) {
        ruin_.seeks_room = true;
        walk(
            progress, [](double) { return 1.0; }, halt,
            [&](double done) { return done < kEndOfShrinking && fleet.shrink(done); });
        ruin_.seeks_room = false;
        fleet.release();
        began = progress();
        walk(progress, hot_from(began), halt,
             [&](double done) { return fleet.loosen(done), done < kEndOfLoosening; });
        fleet.release();
    }
    walk(progress, hot_from(began), halt, [](double) { return true; });
    graft_onto_best();
}

void Search::walk(const Progress& progress, const Schedule& schedule, const Halt& halt,
                  const GoesOn& goes_on) {
    const int period = 1 + instance_.n / kTripsPerStepBetweenGrafts;
    for (double done = progress(); done < 1 && !halt.due() && goes_on(done); done = progress()) {
        if (step(leg_cost_ * schedule(done), halt)) {
            pool_tours();
            plan_.commit();
            keep_if_best(plan_);
        } else {
            plan_.undo();
        }
        if (++iterations_ % period == 0) graft_onto_best();
    }
}

std::vector<Tour> Search::wander(double hot, double cold, double seconds, const Halt& halt) {
    const Halt own(halt, plan_.vehicles() && instance_.n ? seconds : 0);
    for (leg_cost_ = mean_leg_cost(); !own.due(); ++iterations_) {
        const double temperature = hot * std::pow(cold / hot, own.elapsed() / seconds);
        step(leg_cost_ * temperature, halt) ? plan_.commit() : plan_.undo();
    }
    std::vector<Tour> tours;
    plan_.write(tours);
    return tours;
}

void Search::graft_onto_best() {
    if (is_cheaper(best_objective_, kept_.objective())) kept_.load(best().tours);
    graft_.improve(kept_, plan_);
    keep_if_best(kept_);
}

// Changes the plan, and says whether to keep the change.
bool Search::step(double temperature, const Halt& halt) {
    const double allowance = -temperature * std::log(1 - random_.unit());
    const Focus focus = ruin_.choose_focus();
    waiting_.clear();
    ruin_.remove_around(focus, waiting_);
    for (int left = 2; left > 0 && !plan_.changed().empty() && random_.chance(kChanceOfTrade); --left) {
        tails_.trade(random_.pick(plan_.changed()), focus.time, leg_cost_);
    }
    recall_unserved(focus);
    recreate_.repair(waiting_, allowance, halt);
    halt.spend(work::kSearchStep);
    for (int vehicle : plan_.changed()) halt.spend(work::kChangedStop * plan_.route(vehicle).end());
    if (plan_.change() <= allowance) plan_.drop_half_served();
    // At a low penalty, it would pay to empty a dear vehicle and leave its trips out.
    const auto is_used = [&](int vehicle) { return plan_.route(vehicle).used(); };
    if (plan_.is_fleet_fixed() && !std::ranges::all_of(plan_.changed(), is_used)) return false;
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
    for (std::size_t k = 0; k < waiting_.size(); ++k) {
        const int linked = instance_.next_linked[waiting_[k]];
        if (linked != waiting_[k] && plan_.vehicle_of(linked) == kNoVehicle) recall(linked);
    }
}

double Search::mean_leg_cost() const {
    double cost = 0, legs = 0;
    for (int vehicle = 0; vehicle < plan_.vehicles(); ++vehicle) {
        const Route& route = plan_.route(vehicle);
        if (route.used())
            cost += route.cost - instance_.vehicle_types[route.type].fixed_cost, legs += route.end();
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
    if (objective > best_objective_ + kPoolMargin * leg_cost_ * std::sqrt(instance_.n)) return;
    const bool pools_all = objective < pooled_objective_ - leg_cost_;
    if (pools_all) pooled_objective_ = objective;
    if (!pools_all && std::abs(plan_.change()) < 1e-9) return;
    const std::scoped_lock lock(mutex_);
    for (int vehicle : pools_all ? plan_.choices() : plan_.changed()) {
        const Route& route = plan_.route(vehicle);
        if (route.used()) pool_.add(route.type, route.nodes, objective);
    }
}

Solution Search::best() const {
    const std::scoped_lock lock(mutex_);
    return {best_, best_objective_};
}

void Search::offer(std::span<const Tour> tours) {
    Plan offered(instance_), own(instance_);
    offered.load(tours);
    offered.drop_half_served();
    offered.commit();
    own.load(best().tours);
    const bool is_better = offered.objective() < own.objective();
    Plan& host = is_better ? offered : own;
    Graft(instance_).improve(host, is_better ? own : offered);
    keep_if_best(host);
}

std::vector<Tour> Search::take_tours(std::size_t most) {
    const std::scoped_lock lock(mutex_);
    for (const Tour& tour : best_) pool_.add(tour.type, tour.nodes, best_objective_ - 1e-6);
    return pool_.take(most);
}

}  // namespace microtransit::search
