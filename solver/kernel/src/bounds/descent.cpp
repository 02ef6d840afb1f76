#include "bounds/descent.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

namespace microtransit::bounds {
namespace {

constexpr std::size_t kMostCorrections = 12;
constexpr double kFirstReach = 3, kShrink = 0.3, kLeastStep = 1e-5, kFlatSlope = 3e-3;

struct Correction {
    Vector step, change;  // of the point, and of the gradient
    double curvature;
};

double dot(const Vector& a, const Vector& b) {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

void add(Vector& sum, double factor, const Vector& term) {
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += factor * term[k];
}

// The gradient times the inverse of the Hessian, as far as the corrections tell it.
Vector newton_step(Vector step, const std::deque<Correction>& corrections) {
    Vector shares(corrections.size());
    for (std::size_t k = corrections.size(); k-- > 0;) {
        shares[k] = dot(corrections[k].step, step) / corrections[k].curvature;
        add(step, -shares[k], corrections[k].change);
    }
    const Correction* last = corrections.empty() ? nullptr : &corrections.back();
    const double scale = last ? last->curvature / dot(last->change, last->change) : 0.1;
    for (double& x : step) x *= scale;
    for (std::size_t k = 0; k < corrections.size(); ++k) {
        add(step, shares[k] - dot(corrections[k].change, step) / corrections[k].curvature,
            corrections[k].step);
    }
    return step;
}

}  // namespace

Vector descend(const Smooth& function, Vector point, const Vector& ceilings, int evaluations,
               const Halt& halt) {
    const std::size_t size = point.size();
    Vector gradient(size), next(size), next_gradient(size);
    double value = function(point, gradient), reach = kFirstReach;
    std::deque<Correction> corrections;
    while (evaluations > 0 && !halt.due()) {
        std::vector<char> is_held(size);
        for (std::size_t k = 0; k < size; ++k)
            is_held[k] = gradient[k] >= 0 ? point[k] <= 0 : point[k] >= ceilings[k];
        const auto of_the_free = [&](Vector vector) {
            for (std::size_t k = 0; k < size; ++k) vector[k] = is_held[k] ? 0 : vector[k];
            return vector;
        };
        const Vector slope = of_the_free(gradient);
        if (!(dot(slope, slope) > kFlatSlope * kFlatSlope * static_cast<double>(size))) break;
        const Vector step = of_the_free(newton_step(slope, corrections));
        const double longest = std::abs(std::ranges::max(step, {}, [](double x) { return std::abs(x); }));

        double length = std::min(1.0, reach / longest), next_value = value;
        for (; length * longest > kLeastStep; length *= kShrink) {
            for (std::size_t k = 0; k < size; ++k)
                next[k] = std::clamp(point[k] - length * step[k], 0.0, ceilings[k]);
            next_value = function(next, next_gradient), --evaluations;
            if (next_value < value) break;
        }
        if (!(next_value < value)) {
            if (corrections.empty()) break;
            corrections.clear();
            value = function(point, gradient);  // it may have been worked out less closely before
            continue;
        }
        reach = std::max(kFirstReach, 2 * length * longest);
        Correction correction{next, next_gradient, 0};
        add(correction.step, -1, point), add(correction.change, -1, gradient);
        correction.change = of_the_free(std::move(correction.change));
        correction.curvature = dot(correction.step, correction.change);
        if (correction.curvature > 1e-12) corrections.push_back(std::move(correction));
        if (corrections.size() > kMostCorrections) corrections.pop_front();
        point.swap(next), gradient.swap(next_gradient), value = next_value;
    }
    return point;
}

}  // namespace microtransit::bounds
