// Storage for many small arrays that are all dropped at once.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace microtransit {

template <class T>
class Arena {
  public:
    // The copy stays where it is until `clear`.
    std::span<T> keep(std::span<const T> values) {
        while (current_ < blocks_.size() &&
               blocks_[current_].size() + values.size() > blocks_[current_].capacity()) {
            ++current_;
        }
        if (current_ == blocks_.size()) blocks_.emplace_back().reserve(std::max(kBlockSize, values.size()));
        std::vector<T>& block = blocks_[current_];
        block.insert(block.end(), values.begin(), values.end());
        return std::span(block).last(values.size());
    }
    T& keep(const T& value) { return keep(std::span(&value, 1)).front(); }

    // Keeps the memory for the next use.
    void clear() {
        for (std::vector<T>& block : blocks_) block.clear();
        current_ = 0;
    }
    std::size_t bytes() const { return current_ * kBlockSize * sizeof(T); }

  private:
    static constexpr std::size_t kBlockSize = (1 << 16) / sizeof(T);
    std::vector<std::vector<T>> blocks_;
    std::size_t current_ = 0;
};

}  // namespace microtransit
