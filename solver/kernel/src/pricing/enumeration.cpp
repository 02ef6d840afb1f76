#include "pricing/enumeration.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace microtransit {
namespace {

constexpr double kRounding = 1e-6;
constexpr long kLabelsForPiece = 40, kListedForSurveyed = 10;
// The pieces grow with about this power of the margin, and the labels with twice that.
constexpr double kGrowth = 3, kLongestStride = 3, kShortestStride = 1.1;

// For each label, the least excess of a tour through it; infinite where that is above the margin. A loss may
// lead back in time, but none has a negative lead, so Dijkstra's method serves.
std::vector<double> least_excesses(const Labeling& labeling, double best, double margin) {
    using Offer = std::pair<double, std::uint32_t>;
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
    for (const auto& [cost, label] : labeling.finishes) offers.emplace(cost - best, label->number);
    const std::vector<Labeling::Loss>& losses = labeling.losses;
    std::vector<int> last_win(labeling.labels.size(), -1), win_before(losses.size());
    for (int k = 0; k < std::ssize(losses); ++k) win_before[k] = std::exchange(last_win[losses[k].to], k);
    std::vector<double> least(labeling.labels.size(), kInfinity);
    while (!offers.empty() && offers.top().first <= margin) {
        const auto [excess, number] = offers.top();
        offers.pop();
        for (auto* at = labeling.labels[number]; at && least[at->number] == kInfinity; at = at->parent) {
            least[at->number] = excess;
            for (int k = last_win[at->number]; k >= 0; k = win_before[k]) {
                const auto [from, to, lead] = losses[k];
                if (excess + lead <= margin && least[from] == kInfinity) offers.emplace(excess + lead, from);
            }
        }
    }
    return least;
}

}  // namespace

Enumerator::Enumerator(const Matrix& matrix, const Duals& duals, const Prices& prices, StateGraph& graph,
                       LabelStore& store, Effort effort)
    : matrix_(matrix),
      duals_(duals),
      prices_(prices),
      graph_(graph),
      effort_(effort),
      survey_(matrix.network, prices, graph, store, effort) {}

bool Enumerator::survey(Enumeration& list, std::vector<Column> singles, const Halt& halt) {
    const bool is_surveyed = survey_.run(halt);
    list.labels += std::ssize(survey_.labels);
    if (!is_surveyed) {
        list.margin = 0;
        return false;
    }
    singles_ = std::move(singles);
    for (Column& single : singles_) {
        single.reduced_cost += duals_.vehicle_types[prices_.type_index];
        best_ = std::min(best_, single.reduced_cost);
    }
    for (const Labeling::Finish& finish : survey_.finishes) best_ = std::min(best_, finish.cost);
    list.best[prices_.type_index] = best_;
    least_ = least_excesses(survey_, best_, list.margin);
    survey_.losses = std::vector<Labeling::Loss>();
    effort_.most_bytes -= std::min(effort_.most_bytes, survey_.bytes());
    return true;
}

// A label is ruled out if one of the survey's leads it by more than is left of the margin on its best tour.
Front& Enumerator::guide_for(double margin) {
    std::vector<double> room = least_;
    for (double& each : room) each = each < kInfinity ? margin - each + kRounding : margin - prices_.margin;
    survey_.front().handicap(room);
    return survey_.front();
}

void Enumerator::confine(Enumeration& list, StateGraph& graph, const Halt& halt) {
    LabelStore store;
    Labeling listing(matrix_.network, prices_, graph_, store, effort_, &guide_for(list.margin));
    if (!listing.run(halt)) list.margin = 0;
    list.labels += std::ssize(listing.labels);
    if (list.margin == 0) return;
    const std::vector<double> least = least_excesses(listing, best_, list.margin);
    std::vector<StateGraph::Passage> passages;
    const auto pass = [&](const Label* from, const Label* to, double lead) {
        if (from && from->parent && least[to->number] + lead <= list.margin)
            passages.emplace_back(from->state, to->state->node);
    };
    for (const Label* label : listing.labels) pass(label->parent, label, 0);
    for (const auto& [from, to, lead] : listing.losses) pass(listing.labels[from], listing.labels[to], lead);
    graph.confine(std::move(passages));
}

void Enumerator::add_pieces(Enumeration& list, const Twins& twins, std::size_t most_pieces,
                            const Halt& halt) {
    const double widest = std::exchange(list.margin, 0);
    int last_joint = kDepotJoint;
    for (const Piece& piece : list.pieces) last_joint = std::max(last_joint, piece.head);
    effort_.most_labels = kLabelsForPiece * most_pieces + kListedForSurveyed * survey_.labels.size();
    LabelStore store;
    std::vector<Piece> pieces;
    for (double margin = widest / kLongestStride;;) {
        Sieve sieve(matrix_, duals_, twins, prices_.type_index);
        Labeling listing(matrix_.network, prices_, graph_, store, effort_, &guide_for(margin), &sieve);
        const bool is_listed = listing.run(halt);
        list.labels += std::ssize(listing.labels);
        if (!is_listed) break;
        pieces = cut_into_pieces(listing, margin, last_joint + 1), list.margin = margin;
        const double room = std::min(most_pieces / (1.0 + pieces.size()),
                                     std::sqrt(effort_.most_labels / (1.0 + listing.labels.size())));
        const double stride = std::pow(room, 1 / kGrowth);
        if (margin == widest || stride < kShortestStride) break;
        margin *= std::min(stride, kLongestStride);
        if (margin * kShortestStride > widest) margin = widest;
    }
    for (const auto& [tour, cost, reduced_cost] : singles_) {
        Piece piece{tour.type, kDepotJoint, kDepotJoint, tour.nodes, {}, reduced_cost - best_, 0};
        if (piece.excess > list.margin) continue;
        piece.rows = coefficients(piece, nullptr);
        pieces.push_back(std::move(piece));
    }
    std::ranges::move(pieces, std::back_inserter(list.pieces));
}

// A label that is reached in two ways is a joint.
std::vector<Piece> Enumerator::cut_into_pieces(Labeling& listing, double margin, int next_joint) const {
    const std::vector<double> least = least_excesses(listing, best_, margin);
    std::erase_if(listing.losses, [&](const auto& loss) { return least[loss.to] + loss.lead > margin; });
    std::vector<int> joints(listing.labels.size(), kDepotJoint);
    for (const Labeling::Loss& loss : listing.losses) {
        if (joints[loss.to] == kDepotJoint) joints[loss.to] = next_joint++;
    }
    std::vector<Piece> pieces;
    // From the joint before `last`, and on from `last` to `head`, or else home.
    const auto cut = [&](const Label* last, const Label* head, double excess) {
        Piece piece{prices_.type_index, kDepotJoint, kDepotJoint, {}, {}, excess, 0};
        if (head) {
            piece.head = joints[head->number], piece.onward = least[head->number];
            piece.nodes.push_back(head->state->node);
        }
        for (; last->parent && joints[last->number] == kDepotJoint; last = last->parent)
            piece.nodes.push_back(last->state->node);
        std::ranges::reverse(piece.nodes);
        piece.tail = joints[last->number];
        piece.rows = coefficients(piece, last->parent ? last : nullptr);
        pieces.push_back(std::move(piece));
    };
    for (const Label* label : listing.labels) {
        if (joints[label->number] != kDepotJoint) cut(label->parent, label, 0);
    }
    for (const auto& [from, to, lead] : listing.losses) cut(listing.labels[from], listing.labels[to], lead);
    for (const auto& [cost, label] : listing.finishes) {
        if (cost - best_ <= margin) cut(label, nullptr, cost - best_);
    }
    return pieces;
}

// `from` is null at the depot.
Entries Enumerator::coefficients(const Piece& piece, const Label* from) const {
    const int depot = matrix_.network.depot;
    std::vector<int> path{from ? from->state->node : depot};
    path.insert(path.end(), piece.nodes.begin(), piece.nodes.end());
    if (piece.head == kDepotJoint) path.push_back(depot);
    Entries entries;
    for (int row = 0, bit = 0; row < std::ssize(matrix_.rows()); ++row) {
        if (duals_.rows[row] == 0) continue;
        int count = 0;
        if (const auto* subset = std::get_if<SubsetRow>(&matrix_.rows()[row])) {
            if (duals_.rows[row] > 0) continue;  // it has no bit
            count = (subset->visits(piece.nodes) + (from && from->cuts.has(bit))) / 2;
            ++bit;
        } else {
            count = matrix_.arcs_counted(row, piece.type, path);
        }
        if (count) entries.emplace_back(row, count);
    }
    return entries;
}

}  // namespace microtransit
