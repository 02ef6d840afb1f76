#include "pricing/sieve.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace microtransit {
namespace {

constexpr double kRounding = 1e-11;

bool is_same(double a, double b) { return a == b || std::abs(a - b) < kRounding; }

}  // namespace

Sieve::Sieve(const Matrix& matrix, const Duals& duals, const Twins& twins, int type)
    : legs_(matrix.network.depot + 1) {
    const int n = matrix.network.n;
    std::vector<std::uint64_t> of_stops(2 * n);
    std::ranges::generate(of_stops, std::ref(random_));
    for (const std::vector<int>& trips : twins) {
        for (int trip : trips)
            of_stops[trip] = of_stops[trips[0]], of_stops[n + trip] = of_stops[n + trips[0]];
    }
    for (int from = 0; from <= 2 * n; ++from) std::ranges::copy(of_stops, &legs_(from, 0));
    for (std::size_t row = 0; row < duals.rows.size(); ++row) {
        const auto* arcs = std::get_if<ArcRow>(&matrix.rows()[row]);
        if (!arcs || duals.rows[row] == 0 || !arcs->covers(type)) continue;
        for (const std::uint64_t hash = random_(); const auto& [from, to] : arcs->arcs)
            legs_(from, to) += hash;
    }
}

std::uint64_t Sieve::past_of(const Label& label) {
    pasts_.resize(std::max<std::size_t>(pasts_.size(), label.parent->number + 1));
    Past& before = pasts_[label.parent->number];
    before.is_passed_on = true;
    return before.hash + legs_(label.parent->state->node, label.state->node);
}

bool Sieve::is_dominated(const Label& label, const LabelRules& rules) {
    const auto found = by_past_.find(past_of(label) + label.state->node);
    const std::uint64_t riders = (std::uint64_t{1} << label.state->open.size()) - 1;
    return found != by_past_.end() && std::ranges::any_of(found->second, [&](const Label* other) {
               const double lead = label.cost + kRounding - other->cost;
               return lead >= 0 && other->state == label.state &&
                      rules.spare(*other, label, riders, lead) >= 0;
           });
}

Better Sieve::merge(const Label& label) {
    const auto found = latest_.find(label.state);
    if (found == latest_.end() || !is_same(found->second.front()->time, label.time)) return {};
    for (const Label* other : found->second) {
        Past& past = pasts_[other->number];
        if (!past.is_passed_on && other->cost <= label.cost && other->cuts == label.cuts &&
            other->debts == label.debts && std::ranges::equal(other->all_names(), label.all_names()) &&
            std::ranges::equal(other->all_numbers(), label.all_numbers(), is_same)) {
            past.hash = random_();
            return {other, label.cost - other->cost};
        }
    }
    return {};
}

void Sieve::add(const Label& label) {
    const std::uint64_t past = past_of(label);
    pasts_.resize(label.number);
    pasts_.push_back({past});
    by_past_[past + label.state->node].push_back(&label);
    std::vector<const Label*>& labels = latest_[label.state];
    if (!labels.empty() && !is_same(labels.front()->time, label.time)) labels.clear();
    labels.push_back(&label);
}

}  // namespace microtransit
