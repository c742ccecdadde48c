#pragma once

// A window network's parameters, and the small network that makes the rows.

#include <cstdint>
#include <span>

#include "eval/window_network.hpp"
#include "train/vectors.hpp"

namespace pincer::train {

using eval::half_window_size, eval::head_count, eval::window_count, eval::window_inputs, eval::window_size;

/// A layer's weights are indexed by input, and then by output.
template <class Weights>
struct WindowParameters {
    static constexpr int generator = Weights::generator_count, width = Weights::width;
    static constexpr int hidden_count = Weights::hidden_count;

    std::array<Matrix<window_inputs, generator>, window_count> first;
    Matrix<window_count, generator> first_bias;
    Matrix<generator, width> second;
    std::array<Matrix<window_inputs, width>, window_count> bypass;
    Matrix<eval::terms::total, width> terms;
    std::array<Matrix<width, hidden_count>, head_count> hidden;
    Matrix<head_count, hidden_count> hidden_bias;
    Matrix<head_count, hidden_count> output;
    Matrix<head_count, width> linear;
    Vector<16> output_bias;
};

/// For each half of a window and each of its codes, a sum over the men there.
template <int Size>
struct HalfSums {
    std::array<Matrix<half_window_size, Size>, 2> halves;

    void fill(const Matrix<window_inputs, Size>& weights, const Vector<Size>& bias) {
        halves[0][0] = bias;
        halves[1][0] = {};
        for (int half = 0; half < 2; ++half) {
            eval::for_each_half_code(half, [&, &sums = halves[half]](int code, int rest, int input) {
                sums[code].assign([&](int i) { return sums[rest].part[i] + weights[input].part[i]; });
            });
        }
    }

    Lanes part(unsigned code, int i) const {
        return halves[0][code % half_window_size].part[i] + halves[1][code / half_window_size].part[i];
    }

    void add(unsigned code, const Vector<Size>& slopes) {
        halves[0][code % half_window_size].add(slopes);
        halves[1][code / half_window_size].add(slopes);
    }

    /// The reverse of `fill`, for slopes. Leaves the bias's slopes in the first entry.
    void fold_into(Matrix<window_inputs, Size>& gradient) {
        struct Step {
            int rest, input;
        };
        for (int half = 0; half < 2; ++half) {
            std::array<Step, half_window_size> steps{};
            eval::for_each_half_code(half, [&](int code, int rest, int input) {
                steps[code] = {rest, input};
            });
            for (int code = half_window_size - 1; code > 0; --code) {
                gradient[steps[code].input].add(halves[half][code]);
                halves[half][steps[code].rest].add(halves[half][code]);
            }
        }
    }
};

/// One thread's way from the parameters to a window's rows, and back.
template <class Weights>
class RowMaker {
public:
    using Parameters = WindowParameters<Weights>;
    static constexpr int generator = Weights::generator_count, width = Weights::width;
    using Rows = Matrix<window_size, width>;

    void make(const Parameters& parameters, int window, std::span<const std::uint16_t> codes, Rows& rows) {
        first_.fill(parameters.first[window], parameters.first_bias[window]);
        bypass_.fill(parameters.bypass[window], {});
        for_each_tile(codes, [&](std::span<const std::uint16_t> some) {
            for (std::size_t r = 0; r < some.size(); ++r) {
                const unsigned code = some[r];
                __builtin_prefetch(&rows[code], 1);
                tile_[r].assign([&](int i) { return bypass_.part(code, i); });
            }
            add_product(units_, parameters.second, tile_);
            for (std::size_t r = 0; r < some.size(); ++r) rows[some[r]] = tile_[r];
        });
    }

    /// Passes on the slopes of the rows.
    void add_gradient(const Parameters& parameters, const Matrix<width, generator>& second_transposed,
                      int window, std::span<const std::uint16_t> codes, const Rows& slopes_of_rows,
                      Parameters& gradient) {
        first_.fill(parameters.first[window], parameters.first_bias[window]);
        first_slopes_ = {};
        bypass_ = {};
        for_each_tile(codes, [&](std::span<const std::uint16_t> some) {
            for (std::size_t r = 0; r < some.size(); ++r) {
                tile_[r] = slopes_of_rows[some[r]];
                bypass_.add(some[r], tile_[r]);
            }
            add_transposed_product(units_, tile_, gradient.second);
            unit_slopes_ = {};
            add_product(tile_, second_transposed, unit_slopes_);
            for (std::size_t r = 0; r < some.size(); ++r) {
                Vector<generator> slopes;
                slopes.assign(
                    [&](int i) { return units_[r].part[i] > 0 ? unit_slopes_[r].part[i] : Lanes{}; });
                first_slopes_.add(some[r], slopes);
            }
        });
        bypass_.fold_into(gradient.bypass[window]);
        first_slopes_.fold_into(gradient.first[window]);
        gradient.first_bias[window].add(first_slopes_.halves[0][0]);
    }

private:
    /// Calls `visit(some codes)` with their first layer in `units_`, and zeros after them.
    void for_each_tile(std::span<const std::uint16_t> codes, auto visit) {
        for (std::size_t begin = 0; begin < codes.size(); begin += tile_size) {
            const auto some = codes.subspan(begin, std::min<std::size_t>(tile_size, codes.size() - begin));
            for (std::size_t r = 0; r < some.size(); ++r) {
                const unsigned code = some[r];
                units_[r].assign([&](int i) {
                    const Lanes sum = first_.part(code, i);
                    return sum > 0 ? sum : Lanes{};
                });
            }
            std::fill(units_.begin() + some.size(), units_.end(), Vector<generator>{});
            visit(some);
        }
    }

    HalfSums<generator> first_, first_slopes_;
    HalfSums<width> bypass_;
    Matrix<tile_size, generator> units_, unit_slopes_;
    Matrix<tile_size, width> tile_;
};

}  // namespace pincer::train
