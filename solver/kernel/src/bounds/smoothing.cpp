#include "bounds/smoothing.hpp"

#include <cmath>
#include <numeric>

namespace microtransit::bounds {
namespace {

// In temperatures: how far a prize may move before the weights are worked out anew, and how much dearer than
// the best a path must be to count for nothing until then.
constexpr double kMostDrift = 5, kNegligible = 80;
constexpr double kLeastFlow = 1e-5;

// The sum over all paths, by one pass back through the graph and one forward. Weights are kept relative to
// the best paths at some earlier prizes, where the plain exponentials would overflow.
class Traffic {
  public:
    Traffic(Graph& graph, double temperature) : graph_(graph), temperature_(temperature) {}

    // Returns a convex function of the prizes, in temperatures. Its gradient is how often each is collected.
    double drive(const Vector& prizes, Vector& collected) {
        if (!is_near(prizes)) weigh(prizes);
        for (std::size_t k = 0; k < prizes.size(); ++k)
            boosts_[k] = std::exp((prizes[k] - base_[k]) / temperature_);
        std::ranges::fill(onward_, 0.0);
        onward_[home_] = 1;
        for (std::size_t k = links_.size(); k-- > 0;) {
            const Link& link = links_[k];
            onward_[link.from] += link.cost * boosts_[link.prize] * onward_[link.to];
        }
        std::ranges::fill(so_far_, 0.0);
        double value = 0;
        for (std::size_t shift = 0; shift < graph_.vehicles.size(); ++shift) {
            if (onward_[shift] == 0) continue;
            const double fleet = graph_.vehicles[shift];
            const double excess = std::log(onward_[shift] / fleet) - graph_.onward[shift] / temperature_;
            const double driven = fleet * std::exp(std::min(0.0, excess));
            value += driven + fleet * std::max(0.0, excess);
            so_far_[shift] = driven / onward_[shift];
        }
        std::ranges::fill(collected, 0.0);
        for (const Link& link : links_) {
            const double arriving = so_far_[link.from] * link.cost * boosts_[link.prize];
            so_far_[link.to] += arriving;
            collected[link.prize] += arriving * onward_[link.to];
        }
        return value;
    }

    // After `drive`.
    Flows flows() const {
        Flows flows;
        for (const Link& link : links_) {
            const double flow = so_far_[link.from] * link.cost * boosts_[link.prize] * onward_[link.to];
            if (flow > kLeastFlow) flows.emplace_back(vertices_[link.from], vertices_[link.to], flow);
        }
        return flows;
    }

  private:
    bool is_near(const Vector& prizes) const {
        return std::ranges::equal(
            prizes, base_, [&](double a, double b) { return std::abs(a - b) < kMostDrift * temperature_; });
    }

    void weigh(const Vector& prizes) {
        base_ = boosts_ = prizes;
        graph_.measure(prizes);
        links_.clear();
        // Numbers the vertices in use anew, so that they lie close together.
        std::vector<std::uint32_t> numbers(graph_.size);
        vertices_.resize(graph_.vehicles.size());
        std::iota(vertices_.begin(), vertices_.end(), 0);
        const auto number = [&](std::uint32_t vertex) {
            if (vertex < graph_.vehicles.size()) return vertex;
            if (!numbers[vertex]) numbers[vertex] = vertices_.size(), vertices_.push_back(vertex);
            return numbers[vertex];
        };
        for (const Link& link : graph_.links) {
            if (!(graph_.through(link, prizes) < kNegligible * temperature_)) continue;
            const double loss = link.reduced_cost(prizes) + graph_.onward[link.to] - graph_.onward[link.from];
            const auto weight = std::exp(static_cast<float>(-loss / temperature_));
            links_.push_back({number(link.from), number(link.to), weight, link.prize});
        }
        home_ = number(static_cast<std::uint32_t>(graph_.size - 1));
        onward_.resize(vertices_.size()), so_far_.resize(vertices_.size());
    }

    Graph& graph_;
    double temperature_;
    std::vector<Link> links_;              // with a weight for a cost
    std::vector<std::uint32_t> vertices_;  // the graph's number for each
    std::uint32_t home_ = 0;
    Vector base_, boosts_, onward_, so_far_;
};

Vector scaled(Vector vector, double factor) {
    for (double& x : vector) x *= factor;
    return vector;
}

}  // namespace

Flows flows(Graph& graph, const Vector& prizes, double temperature) {
    Traffic traffic(graph, temperature);
    Vector collected(prizes.size());
    traffic.drive(prizes, collected);
    return traffic.flows();
}

Vector ascend(Graph& graph, Prices prices, int trips, const Vector& duals, const Ascent& ascent,
              const Halt& halt) {
    const double temperature = ascent.temperature;
    Traffic traffic(graph, temperature);
    const Vector start = scaled(duals, 1 / temperature);
    Vector collected(prices.prizes.size());
    const auto loss = [&](const Vector& point, Vector& gradient) {
        prices.set(scaled(point, temperature));
        double value = traffic.drive(prices.prizes, collected);
        halt.spend(work::kEvaluatedLink * graph.links.size());
        halt.spend(work::kEvaluatedDual * point.size());
        prices.count_duals(collected, gradient);
        for (int k = 0; k < std::ssize(point); ++k) {
            const double moved = point[k] - start[k], pull = moved * temperature / ascent.strides[k];
            const double wanted = k < trips ? 1 : k < prices.first_cut() ? 0 : -1;
            value += (pull / 2 - wanted) * moved;
            gradient[k] += pull - wanted;
        }
        return value;
    };
    return scaled(descend(loss, start, scaled(ascent.ceilings, 1 / temperature), ascent.evaluations, halt),
                  temperature);
}

}  // namespace microtransit::bounds
