#pragma once

// The trainer's arithmetic in floating point, on the widest vectors that the build has.

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "eval/simd.hpp"

namespace pincer::train {

using Lanes [[gnu::vector_size(sizeof(eval::simd::Fastest::Ints))]] = float;
inline constexpr int lane_count = sizeof(Lanes) / sizeof(float);
/// Half of the vector registers.
inline constexpr int spare_registers = lane_count == 16 ? 16 : 8;

/// How many positions, or rows, go through a layer at once.
inline constexpr int tile_size = 64;

/// `Size` floats, as whole vectors.
template <int Size>
struct Vector {
    static_assert(Size % lane_count == 0);
    static constexpr int parts = Size / lane_count;
    Lanes part[parts];  // NOLINT(modernize-avoid-c-arrays): a template argument would lose the attributes.

    float& operator[](int i) { return reinterpret_cast<float*>(part)[i]; }
    float operator[](int i) const { return reinterpret_cast<const float*>(part)[i]; }

    /// Sets each part to `make(its number)`.
    template <class Make>
    [[gnu::always_inline]] void assign(Make make) {
#pragma GCC unroll 32
        for (int i = 0; i < parts; ++i) part[i] = make(i);
    }

    [[gnu::always_inline]] void add(const Vector& other, float times = 1) {
#pragma GCC unroll 32
        for (int i = 0; i < parts; ++i) part[i] += other.part[i] * times;
    }

    [[gnu::always_inline]] float dot(const Vector& other) const {
        Lanes sums{};
#pragma GCC unroll 32
        for (int i = 0; i < parts; ++i) sums += part[i] * other.part[i];
        return eval::simd::sum_of_lanes(sums);
    }
};

template <int Rows, int Columns>
struct Matrix : std::array<Vector<Columns>, Rows> {
    void transpose_from(const auto& other) {
        for (int row = 0; row < Rows; ++row) {
            for (int column = 0; column < Columns; ++column) (*this)[row][column] = other[column][row];
        }
    }
};

/// c += a b, where `a(row, k)` is an element. A block of c stays in the registers meanwhile.
template <int Rows, int Inner, int Columns, class Element>
[[gnu::always_inline]] inline void add_in_blocks(Element a, const Matrix<Inner, Columns>& b,
                                                 Matrix<Rows, Columns>& c) {
    constexpr int parts = Vector<Columns>::parts;
    constexpr int wide = parts % 4 == 0 && lane_count == 16 ? 4 : 2 - parts % 2;
    constexpr int high = std::min(8, spare_registers / wide);
    static_assert(Rows % high == 0);
    for (int left = 0; left < parts; left += wide) {
        for (int top = 0; top < Rows; top += high) {
            Vector<high * wide * lane_count> block;
#pragma GCC unroll 16
            for (int i = 0; i < high * wide; ++i) block.part[i] = c[top + i / wide].part[left + i % wide];
#pragma GCC unroll 2
            for (int k = 0; k < Inner; ++k) {
#pragma GCC unroll 16
                for (int i = 0; i < high * wide; ++i)
                    block.part[i] += a(top + i / wide, k) * b[k].part[left + i % wide];
            }
#pragma GCC unroll 16
            for (int i = 0; i < high * wide; ++i) c[top + i / wide].part[left + i % wide] = block.part[i];
        }
    }
}

/// c += a b.
template <int Rows, int Inner, int Columns>
[[gnu::noinline]] void add_product(const Matrix<Rows, Inner>& a, const Matrix<Inner, Columns>& b,
                                   Matrix<Rows, Columns>& c) {
    add_in_blocks(
        [&](int row, int k) __attribute__((always_inline)) { return a[row][k]; }, b, c);
}

/// c += aᵀ b.
template <int Rows, int Inner, int Columns>
[[gnu::noinline]] void add_transposed_product(const Matrix<Inner, Rows>& a, const Matrix<Inner, Columns>& b,
                                              Matrix<Rows, Columns>& c) {
    add_in_blocks(
        [&](int row, int k) __attribute__((always_inline)) { return a[k][row]; }, b, c);
}

/// `slopes`, but zero where `clipped` has reached 0 or `Max`.
template <int Max>
[[gnu::always_inline]] inline Lanes unless_clipped(Lanes slopes, Lanes clipped) {
    return clipped * (float{Max} - clipped) > 0 ? slopes : Lanes{};
}

}  // namespace pincer::train
