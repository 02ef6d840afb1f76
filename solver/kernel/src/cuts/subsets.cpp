#include "cuts/ranking.hpp"
#include "cuts/separation.hpp"

namespace microtransit {

std::vector<std::array<int, 3>> subset_rows(const Support& support, int most) {
    const Network& network = support.network;
    const int n = network.n;
    Square<double> together(n);
    std::vector<std::vector<int>> tours_of(n);
    std::vector<std::vector<bool>> carries(support.tours.size(), std::vector<bool>(n));
    for (int k = 0; k < std::ssize(support.tours); ++k) {
        for (int a : support.tours[k].nodes) {
            if (a >= n || support.alike[a].size() > 1) continue;
            tours_of[a].push_back(k);
            carries[k][a] = true;
            for (int b : support.tours[k].nodes) {
                if (b < n && support.alike[b].size() == 1) together(a, b) += support.weights[k];
            }
        }
    }

    // Of two rows that are violated alike, the one whose pickups are closer in time splits fewer labels.
    constexpr double kScorePerMinute = 1e-4;
    Ranking<std::array<int, 3>> ranking;
    for (int a = 0; a < n; ++a) {
        for (int b = a + 1; b < n; ++b) {
            if (together(a, b) == 0) continue;
            for (int c = b + 1; c < n; ++c) {
                if (tours_of[c].empty()) continue;
                double violation = together(a, b) + together(a, c) + together(b, c) - 1;
                if (violation < kLeastViolation) continue;
                for (int k : tours_of[a])
                    violation -= 2 * support.weights[k] * (carries[k][b] && carries[k][c]);
                if (violation < kLeastViolation) continue;
                const auto [first, last] = std::minmax(
                    {network.stops[a].earliest, network.stops[b].earliest, network.stops[c].earliest});
                ranking.add(violation - kScorePerMinute * (last - first), {a, b, c});
            }
        }
    }

    constexpr int kMostUses = 2;
    std::vector<int> uses(n);
    return ranking.best(most, [&](const std::array<int, 3>& trips) {
        if (std::ranges::any_of(trips, [&](int trip) { return uses[trip] == kMostUses; })) return false;
        for (int trip : trips) ++uses[trip];
        return true;
    });
}

}  // namespace microtransit
