// A hash table for keys that are well scattered already, and never 0.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "prefetch.hpp"

namespace microtransit::bounds {

template <class Value>
class KeyTable {
  public:
    struct Slot {
        std::uint64_t key = 0;
        Value value{};
    };

    const Value* find(std::uint64_t key) const {
        if (slots_.empty()) return nullptr;
        const Slot& slot = slots_[position(key)];
        return slot.key ? &slot.value : nullptr;
    }

    Value& operator[](std::uint64_t key) {
        if (2 * (used_ + 1) > slots_.size()) grow();
        Slot& slot = slots_[position(key)];
        if (!slot.key) slot.key = key, ++used_;
        return slot.value;
    }

    void prefetch(std::uint64_t key) const {
        if (!slots_.empty()) prefetch_address(&slots_[key >> 20 & (slots_.size() - 1)]);
    }

    const std::vector<Slot>& slots() const { return slots_; }

  private:
    std::size_t position(std::uint64_t key) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t at = key >> 20 & mask;
        while (slots_[at].key && slots_[at].key != key) at = (at + 1) & mask;
        return at;
    }

    void grow() {
        std::vector<Slot> old(std::max<std::size_t>(4, 2 * slots_.size()));
        old.swap(slots_);
        for (Slot& slot : old) {
            if (slot.key) slots_[position(slot.key)] = std::move(slot);
        }
    }

    std::vector<Slot> slots_;
    std::size_t used_ = 0;
};

}  // namespace microtransit::bounds
