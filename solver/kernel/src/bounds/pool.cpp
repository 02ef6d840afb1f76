#include "bounds/pool.hpp"

#include <tuple>

namespace microtransit::bounds {
namespace {

constexpr int kMostIdle = 2;
constexpr std::size_t kLinksIntoStop = 120, kLinksOfFleet = 40;  // in all, and at least

std::uint64_t key_of(const State& state) { return cabin_key(state) + scatter(2 * kNobody + state.node); }

}  // namespace

Pool::Pool(Moves& moves, Prices& prices)
    : moves_(moves),
      prices_(prices),
      first_member_(moves.relaxation.shifts + static_cast<std::uint32_t>(moves.relaxation.starts.size())) {}

void Pool::renew(double margin, const Halt& halt) {
    gather();
    link(margin, halt);
    halt.spend(work::kLink * graph.links.size());
    graph.measure(prices_.prizes);
    keep_best_links();
}

void Pool::gather() {
    const Relaxation& relaxation = moves_.relaxation;
    members_.insert(members_.end(), offered_.begin(), offered_.end());
    offered_.clear();
    std::erase_if(members_, [&](const Member& member) {
        const State& state = member.state;
        return member.idle > kMostIdle || !moves_.kept.has(state.node % relaxation.n) ||
               !moves_.keeps_riders(state);
    });
    // Tours of one trip keep every dual from rising without end.
    std::vector<Ticks> soonest(relaxation.fleets.size() * relaxation.n, kNever);
    for (std::size_t k = 0; k < relaxation.starts.size(); ++k) {
        if (k > 0 && !relaxation.starts[k - 1].is_last) continue;
        const State depot = moves_.leaving(relaxation.starts[k]);
        const auto is_sooner = [&](const Move& move) {
            return move.leaves < soonest[lone(depot.fleet, move.node)];
        };
        moves_.for_each(depot, is_sooner, [&](const Move& move) {
            soonest[lone(depot.fleet, move.node)] = move.leaves;
            const State boarded = moves_.after(depot, move);
            members_.push_back({boarded});
            members_.push_back({moves_.after(boarded, moves_.move_to(boarded, relaxation.n + move.node))});
        });
    }
    std::ranges::sort(members_, {}, [](const Member& x) {
        return std::tie(x.state.leaves, x.state.instant_stops, x.state, x.idle);
    });
    members_.erase(std::ranges::unique(members_, {}, &Member::state).begin(), members_.end());
    index_.clear();
    for (std::uint32_t vertex = first_member_; const Member& member : members_) {
        index_[key_of(member.state)].push_back(vertex++);
    }
}

std::span<const std::uint32_t> Pool::alike(const State& state) const {
    const auto found = index_.find(key_of(state));
    return found != index_.end() ? found->second : std::span<const std::uint32_t>{};
}

// Works back from home, so that `onward` is known for the head of each link.
void Pool::link(double margin, const Halt& halt) {
    const Relaxation& relaxation = moves_.relaxation;
    graph.size = first_member_ + members_.size() + 1;
    graph.links.clear();
    prices_.forget_tolled();
    graph.onward.assign(graph.size, kInfinity);
    graph.onward.back() = 0;
    onward_alone_.assign(relaxation.fleets.size() * relaxation.n, kInfinity);
    for (auto vertex = static_cast<std::uint32_t>(graph.size - 1); vertex-- > first_member_;) {
        if (vertex % 256 == 0 && halt.due()) break;
        link_from(vertex, state_at(vertex), nullptr, margin);
        note_onward(vertex);
    }
    for (std::uint32_t vertex = first_member_; vertex-- > relaxation.shifts && !halt.due();) {
        const Start& start = relaxation.starts[vertex - relaxation.shifts];
        link_from(vertex, moves_.leaving(start), &start, kInfinity);
    }
    for (std::uint32_t vertex = first_member_; vertex-- > relaxation.shifts;) {
        const Start& start = relaxation.starts[vertex - relaxation.shifts];
        if (graph.vehicles[start.shift] == 0) continue;
        const int prize =
            prices_.for_start(start.fleet, relaxation.fleets[start.fleet].curfews_before(start.due_back));
        add_link(Link(start.shift, vertex, static_cast<float>(start.cost), prize));
    }
    std::ranges::reverse(graph.links);
}

void Pool::link_from(std::uint32_t vertex, const State& state, const Start* start, double margin) {
    if (const auto home = moves_.go_home(state)) {
        add_link(
            Link(vertex, graph.size - 1, home->cost, prices_.for_return(state.fleet, home->curfews_before)));
    }
    const auto is_promising = [&](const Move& move) {
        if (state.count > 0) return state.count < kMostRiders || move.node >= moves_.relaxation.n;
        const double least =
            move.cost - prices_.prizes[move.node] + onward_alone_[lone(state.fleet, move.node)];
        return least < graph.onward[vertex] + margin && !(start && moves_.is_too_soon(*start, move));
    };
    moves_.for_each(state, is_promising, [&](const Move& move) {
        const State next = moves_.after(state, move);
        const State* first = nullptr;
        for (std::uint32_t head : alike(next)) {
            const State& there = state_at(head);
            if (head <= vertex || !covers(next, there)) continue;
            const bool is_same = covers(there, next) && there.cuts == next.cuts;
            if (!is_same && first && covers(*first, there) && there.cuts == first->cuts) continue;
            add_link(Link(vertex, head, move.cost, prize(state, next, there)));
            if (there.cuts != next.cuts || there.pause_by != next.pause_by) continue;
            if (is_same || (first && there.leaves > next.leaves)) break;
            first = &there;
        }
    });
}

// A link pays for the cuts that it completes, and for those that its head would forget.
int Pool::prize(const State& state, const State& next, const State& there) {
    rows_.clear();
    const auto note = [&](int row) { rows_.push_back(row); };
    moves_.cuts.for_each(moves_.completed_cuts(state, next.node), state.leaves, note);
    moves_.cuts.for_each(next.cuts & ~there.cuts, next.leaves, note);
    return prices_.for_tolled(next.node, rows_);
}

void Pool::retrace(const std::vector<std::vector<int>>& paths) {
    for (const std::vector<int>& path : paths) {
        for (State before; std::uint32_t vertex : path) {
            if (vertex < first_member_ || vertex + 1 == graph.size) continue;
            State state = state_at(vertex);
            state.cuts = moves_.open_cuts(before, state);
            offer(before = state);
        }
    }
}

std::vector<int> Pool::nodes() const {
    std::vector<int> nodes(graph.size, -1);
    for (std::uint32_t vertex = first_member_; vertex + 1 < graph.size; ++vertex)
        nodes[vertex] = state_at(vertex).node;
    return nodes;
}

void Pool::close_cuts() {
    for (Member& member : members_) member.state.cuts &= moves_.cuts.in_use(member.state.leaves);
}

void Pool::add_link(Link link) {
    if (graph.onward[link.to] == kInfinity) return;
    graph.links.push_back(link);
    double& least = graph.onward[link.from];
    least = std::min(least, link.reduced_cost(prices_.prizes) + graph.onward[link.to]);
}

// With each link stays the best path through it. Links from the depots vie only with each other.
void Pool::keep_best_links() {
    const std::span<const double> prizes = prices_.prizes;
    const int n = moves_.relaxation.n;
    std::vector<Link>& links = graph.links;
    std::vector<std::vector<std::pair<float, std::uint32_t>>> into(3 * n * moves_.relaxation.fleets.size());
    std::vector<char> is_kept(links.size()), needs_way_in(graph.size), needs_way_out(graph.size);
    const auto keep = [&](std::size_t k) {
        is_kept[k] = needs_way_in[links[k].from] = needs_way_out[links[k].to] = true;
    };
    for (std::uint32_t k = 0; k < links.size(); ++k) {
        const Link& link = links[k];
        if (link.to < first_member_ || graph.so_far[link.from] == kInfinity) continue;
        if (link.to + 1 == graph.size) {
            keep(k);
        } else {
            const int stop = state_at(link.to).node + (link.from < first_member_ ? 2 * n : 0);
            into[3 * n * state_at(link.to).fleet + stop].emplace_back(graph.through(link, prizes), k);
        }
    }
    const std::size_t most =
        std::max(kLinksIntoStop / std::max<std::size_t>(1, moves_.relaxation.fleets.size()), kLinksOfFleet);
    for (auto& rivals : into) {
        const auto end = rivals.begin() + std::min(most, rivals.size());
        std::ranges::nth_element(rivals, end);
        std::for_each(rivals.begin(), end, [&](const auto& rival) { keep(rival.second); });
    }
    for (std::size_t k = links.size(); k-- > 0;) {
        const Link& link = links[k];
        if (needs_way_in[link.to] &&
            graph.so_far[link.from] + link.reduced_cost(prizes) <= graph.so_far[link.to]) {
            is_kept[k] = needs_way_in[link.from] = true;
        }
    }
    for (Member& member : members_) ++member.idle;
    std::size_t kept = 0;
    for (std::size_t k = 0; k < links.size(); ++k) {
        const Link link = links[k];
        if ((needs_way_out[link.from] || link.from < graph.vehicles.size()) &&
            link.reduced_cost(prizes) + graph.onward[link.to] <= graph.onward[link.from]) {
            is_kept[k] = needs_way_out[link.to] = true;
        }
        if (!is_kept[k]) continue;
        links[kept++] = link;
        if (link.from >= first_member_) members_[link.from - first_member_].idle = 0;
    }
    links.resize(kept);
}

Pool::Known Pool::known(const State& state) const {
    Known best;
    for (std::uint32_t vertex : alike(state)) {
        const State& there = state_at(vertex);
        const double so_far = graph.so_far[vertex], onward = graph.onward[vertex];
        if (so_far < best.so_far && covers(there, state))
            best.so_far =
                std::min(best.so_far, so_far + prices_.toll(there.cuts & ~state.cuts, state.leaves));
        if (onward < best.onward && covers(state, there))
            best.onward =
                std::min(best.onward, onward + prices_.toll(state.cuts & ~there.cuts, state.leaves));
    }
    return best;
}

double Pool::onward_from_empty(const State& state) {
    double best = known(state).onward;
    if (const auto home = moves_.go_home(state)) {
        best = std::min(best,
                        home->cost - prices_.prizes[prices_.for_return(state.fleet, home->curfews_before)]);
    }
    const auto reduced_cost = [&](const Move& move) { return move.cost - prices_.prizes[move.node]; };
    moves_.for_each(
        state,
        [&](const Move& move) {
            return reduced_cost(move) + onward_alone_[lone(state.fleet, move.node)] < best;
        },
        [&](const Move& move) {
            const double toll = prices_.toll(moves_.completed_cuts(state, move.node), state.leaves);
            best = std::min(best, reduced_cost(move) + toll + known(moves_.after(state, move)).onward);
        });
    return best;
}

std::vector<double> Pool::measure() {
    graph.measure(prices_.prizes);
    std::ranges::fill(onward_alone_, kInfinity);
    for (std::uint32_t vertex = first_member_; vertex + 1 < graph.size; ++vertex) note_onward(vertex);
    return {graph.so_far.begin(), graph.so_far.begin() + moves_.relaxation.shifts};
}

void Pool::note_onward(std::uint32_t vertex) {
    const State& state = state_at(vertex);
    if (state.count > 1 || state.node >= moves_.relaxation.n) return;
    double& least = onward_alone_[lone(state.fleet, state.node)];
    least = std::min(least, graph.onward[vertex]);
}

}  // namespace microtransit::bounds
