// Random draws that are the same with every standard library, unlike those of <random>.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace microtransit::search {

// SplitMix64's finaliser.
inline std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

class Random {
  public:
    explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}

    // In [0, 1).
    double unit() { return static_cast<double>(next() >> 11) * 0x1p-53; }
    bool chance(double probability) { return unit() < probability; }
    // In [0, size).
    int below(std::size_t size) { return static_cast<int>((next() >> 32) * size >> 32); }
    // Both ends included.
    int between(int least, int most) { return least + below(most - least + 1); }

    template <class Item>
    const Item& pick(const std::vector<Item>& items) {
        return items[below(items.size())];
    }
    template <class Item>
    void shuffle(std::vector<Item>& items) {
        for (std::size_t left = items.size(); left > 1; --left)
            std::swap(items[left - 1], items[below(left)]);
    }

  private:
    std::uint64_t next() { return scramble(state_ += 0x9e3779b97f4a7c15); }

    std::uint64_t state_;
};

}  // namespace microtransit::search
