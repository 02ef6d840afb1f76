#include "pricing/pieces.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace microtransit {
namespace {

Piece joined(const Piece& first, const Piece& second) {
    Piece both = second;
    both.tail = first.tail, both.excess += first.excess;
    both.nodes.insert(both.nodes.begin(), first.nodes.begin(), first.nodes.end());
    for (const auto& [row, count] : first.rows) {
        const auto place = std::ranges::lower_bound(both.rows, row, {}, &Entries::value_type::first);
        if (place != both.rows.end() && place->first == row)
            place->second += count;
        else
            both.rows.emplace(place, row, count);
    }
    return both;
}

class Condenser {
  public:
    Condenser(const std::vector<int>& kin, double margin) : kin_(kin), margin_(margin) {}

    // Of pieces that are alike to the master, only the cheapest stays.
    void add(Piece piece) {
        if (piece.best_excess() > margin_) return;
        std::vector<int> boarded = piece.nodes;
        std::erase_if(boarded, [&](int node) { return node >= std::ssize(kin_); });
        for (int& trip : boarded) trip = kin_[trip];
        std::ranges::sort(boarded);
        const auto [known, is_new] = numbers_.try_emplace(
            {piece.type, piece.tail, piece.head, std::move(boarded), piece.rows}, pieces_.size());
        if (is_new) {
            joints_.resize(std::max<std::size_t>(joints_.size(), std::max(piece.tail, piece.head) + 1));
            joints_[piece.tail].out.push_back(known->second), joints_[piece.head].in.push_back(known->second);
            pieces_.push_back(std::move(piece));
        } else if (piece.excess < pieces_[known->second].excess) {
            pieces_[known->second] = std::move(piece);
        }
    }

    std::vector<Piece> finish() && {
        for (bool is_smaller = true; std::exchange(is_smaller, false);) {
            for (int joint = kDepotJoint + 1; joint < std::ssize(joints_); ++joint)
                is_smaller |= dissolve(joints_[joint]);
        }
        std::erase_if(pieces_, is_gone);
        return std::move(pieces_);
    }

  private:
    struct Joint {
        std::vector<std::size_t> in, out;
    };

    static bool is_gone(const Piece& piece) { return piece.excess == kInfinity; }

    // Joins each piece that arrives to each that leaves, unless that makes more pieces.
    bool dissolve(Joint& joint) {
        for (auto* numbers : {&joint.in, &joint.out})
            std::erase_if(*numbers, [&](std::size_t number) { return is_gone(pieces_[number]); });
        const std::size_t before = joint.in.size() + joint.out.size();
        std::vector<std::pair<std::size_t, std::size_t>> pairs;
        for (std::size_t first : joint.in) {
            for (std::size_t second : joint.out) {
                if (pieces_[first].excess + pieces_[second].best_excess() <= margin_)
                    pairs.emplace_back(first, second);
            }
            if (pairs.size() > before) return false;
        }
        for (const auto& [first, second] : pairs) add(joined(pieces_[first], pieces_[second]));
        for (const auto* numbers : {&joint.in, &joint.out}) {
            for (std::size_t number : *numbers) pieces_[number].excess = kInfinity;
        }
        return before > 0;
    }

    const std::vector<int>& kin_;
    double margin_;
    std::vector<Piece> pieces_;
    std::vector<Joint> joints_;
    std::map<std::tuple<int, int, int, std::vector<int>, Entries>, std::size_t> numbers_;
};

}  // namespace

std::vector<Piece> condense(const std::vector<Piece>& pieces, const std::vector<int>& kin, double margin) {
    Condenser condenser(kin, margin);
    for (const Piece& piece : pieces) condenser.add(piece);
    return std::move(condenser).finish();
}

}  // namespace microtransit
