#include "pricing/sieve.hpp"

#include <algorithm>
#include <cmath>

namespace microtransit {
namespace {

bool is_same(double a, double b) { return a == b || std::abs(a - b) < 1e-11; }

}  // namespace

Better Sieve::equal_to(const Label& label) const {
    const auto found = latest_.find(label.state);
    if (found == latest_.end() || !is_same(found->second.front()->time, label.time)) return {};
    for (const Label* other : found->second) {
        if (other->cost <= label.cost && other->cuts == label.cuts && other->debts == label.debts &&
            std::ranges::equal(other->all_names(), label.all_names()) &&
            std::ranges::equal(other->all_numbers(), label.all_numbers(), is_same)) {
            return {other, label.cost - other->cost};
        }
    }
    return {};
}

void Sieve::add(const Label& label) {
    std::vector<const Label*>& labels = latest_[label.state];
    if (!labels.empty() && !is_same(labels.front()->time, label.time)) labels.clear();
    labels.push_back(&label);
}

}  // namespace microtransit
