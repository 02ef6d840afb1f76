// The inverse of a simplex basis, held in full. Bases of tours factorise densely, so sparse methods gain
// nothing on them, while these loops run on vector instructions.
#pragma once

#include <span>
#include <vector>

namespace microtransit {

struct Coefficient {
    int row;
    float value;  // a small whole number
};

class Inverse {
  public:
    // Of the identity.
    explicit Inverse(int size);

    // Vectors that are passed in have this length, and zeros beyond the size.
    int stride() const { return stride_; }
    double* column(int row) { return &cells_[static_cast<std::size_t>(row) * stride_]; }
    const double* column(int row) const { return &cells_[static_cast<std::size_t>(row) * stride_]; }

    // Writes a column of the LP in terms of the basis, and returns its squared length.
    double express(std::span<const Coefficient> coefficients, double* result) const;
    double dot(int row, const double* vector) const;
    // The column that `express` gave as `entering` takes this position in the basis.
    void replace(int position, const double* entering);

  private:
    int size_, stride_;
    std::vector<double> cells_;
};

}  // namespace microtransit
