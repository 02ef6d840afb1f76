#include "cuts/ranking.hpp"
#include "cuts/separation.hpp"

namespace microtransit {
namespace {

class PathSearch {
  public:
    explicit PathSearch(const Support& support) : support_(support) {}

    // `missing` sums 1 − flow over the path's arcs; the cut asks for 2.
    void extend(int node, double missing) {
        constexpr std::size_t kLongest = 9;
        if (support_.alike[node].size() > 1) return;
        path_.push_back(node);
        if (node == path_.front() + support_.network.n) {
            if (path_.size() > 2 && !support_.network.orderable(path_, chain_))
                ranking.add(2 - missing, path_);
        } else if (path_.size() < kLongest) {
            for (int head : support_.heads[node]) {
                const double after = missing + 1 - support_.flow(node, head);
                if (after < 2 - kLeastViolation && !std::ranges::count(path_, head)) extend(head, after);
            }
        }
        path_.pop_back();
    }

    Ranking<std::vector<int>> ranking;

  private:
    const Support& support_;
    std::vector<int> path_;
    Chain chain_;
};

}  // namespace

std::vector<std::vector<int>> infeasible_paths(const Support& support, int most) {
    PathSearch search(support);
    for (int trip = 0; trip < support.network.n; ++trip) search.extend(trip, 0);
    return search.ranking.best(most);
}

}  // namespace microtransit
