#include "lp/inverse.hpp"

#include <algorithm>
#include <cmath>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define WIDEST_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

namespace microtransit {
namespace {

constexpr int kLanes = 16;
constexpr double kNoise = 1e-13;

WIDEST_VECTORS void add_multiple(double* __restrict to, const double* __restrict from, double factor,
                                 int size) {
    for (int k = 0; k < size; ++k) to[k] += factor * from[k];
}

// One sum for each lane, since the compiler may not reorder a single sum.
WIDEST_VECTORS double dot_product(const double* a, const double* b, int size) {
    double sums[kLanes] = {};
    for (const double* end = a + size; a != end; a += kLanes, b += kLanes) {
        for (int lane = 0; lane < kLanes; ++lane) sums[lane] += a[lane] * b[lane];
    }
    for (int lane = 0; lane < 4; ++lane) sums[lane] += sums[lane + 4] + sums[lane + 8] + sums[lane + 12];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

}  // namespace

Inverse::Inverse(int size)
    : size_(size),
      stride_((size + kLanes - 1) / kLanes * kLanes),
      cells_(static_cast<std::size_t>(size) * stride_) {
    for (int row = 0; row < size; ++row) column(row)[row] = 1;
}

double Inverse::express(std::span<const Coefficient> coefficients, double* result) const {
    std::fill_n(result, stride_, 0.0);
    for (const auto [row, value] : coefficients) add_multiple(result, column(row), value, stride_);
    return dot_product(result, result, stride_);
}

double Inverse::dot(int row, const double* vector) const { return dot_product(column(row), vector, stride_); }

void Inverse::replace(int position, const double* entering) {
    for (int row = 0; row < size_; ++row) {
        double* cells = column(row);
        const double factor = std::abs(cells[position]) > kNoise ? cells[position] / entering[position] : 0;
        if (factor != 0) add_multiple(cells, entering, -factor, stride_);
        cells[position] = factor;
    }
}

}  // namespace microtransit
