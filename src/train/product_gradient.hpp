#pragma once

// The gradient of a product network. A tile of positions goes through the hidden layer as one product of
// matrices, and a row of the first layer's gradient is written once for all of them that have its input.

#include <bit>
#include <cstdint>
#include <numeric>
#include <span>

#include "eval/product_network.hpp"
#include "train/model.hpp"
#include "train/vectors.hpp"

namespace pincer::train {

/// Checkpoints hold these as they lie.
template <class Weights>
struct ProductParameters {
    static constexpr int width = Weights::width, product_count = Weights::product_count;
    static constexpr int hidden_count = Weights::hidden_count;
    static constexpr int hidden_limit = Weights::hidden_max / Weights::hidden_one;

    struct Stage {
        Matrix<Weights::input_count, width> inputs;
        Vector<width> bias;
    };

    struct Head {
        Matrix<hidden_count, product_count> hidden;
        Vector<hidden_count> hidden_bias;
        Vector<hidden_count> output;
        Vector<16> output_bias;
    };

    std::array<Stage, Weights::stage_count> stages;
    std::array<Head, eval::head_count> heads;
};

/// One thread's way through the network and back. Too large for the stack.
template <class Weights>
class ProductPass {
public:
    using Parameters = ProductParameters<Weights>;

    ProductPass(const Parameters& parameters, Parameters& gradient)
        : parameters_(parameters), gradient_(gradient) {}

    /// Takes examples that all have that head, and returns their summed loss.
    double learn_from(int head, std::span<const Example> examples) {
        const int stage = Weights::stage_of(head);
        hidden_transposed_.transpose_from(parameters_.heads[head].hidden);
        double loss = 0;
        for (std::size_t begin = 0; begin < examples.size(); begin += tile_size) {
            tile_ = examples.subspan(begin, std::min<std::size_t>(tile_size, examples.size() - begin));
            make_products(parameters_.stages[stage]);
            loss += pass_through(parameters_.heads[head], gradient_.heads[head]);
            replace_factors_by_slopes();
            add_to_rows(gradient_.stages[stage]);
        }
        return loss;
    }

private:
    using Stage = typename Parameters::Stage;
    using Head = typename Parameters::Head;
    /// A bit for each position of the tile.
    using Positions = std::uint64_t;
    static_assert(tile_size == 64);
    static constexpr int width = Weights::width, product_count = Weights::product_count;
    static constexpr int hidden_count = Weights::hidden_count, hidden_limit = Parameters::hidden_limit;
    static constexpr int half = Vector<product_count>::parts;
    /// As much of a row as stays in the registers.
    using Strip = Vector<8 * lane_count>;
    static_assert(Vector<width>::parts % Strip::parts == 0);

    [[gnu::always_inline]] static void add_strip(Strip& sums, const Vector<width>& row, int left) {
        sums.assign([&](int i) { return sums.part[i] + row.part[left + i]; });
    }

    void make_products(const Stage& stage) {
        holders_.fill(0);
        for (std::size_t r = 0; r < tile_.size(); ++r) {
            std::array<std::uint16_t, Weights::input_count> inputs;
            std::size_t size = 0;
            eval::simd::for_each_bit(Weights::planes_of(tile_[r].view), [&](unsigned plane, unsigned square) {
                const unsigned input = 64 * plane + square;
                inputs[size++] = static_cast<std::uint16_t>(input);
                holders_[input] |= Positions{1} << r;
            });
            Vector<width>& factors = factors_[r];
            for (int left = 0; left < 2 * half; left += Strip::parts) {
                Strip sums;
                sums.assign([&](int i) { return stage.bias.part[left + i]; });
                for (const int input : std::span(inputs).first(size))
                    add_strip(sums, stage.inputs[input], left);
#pragma GCC unroll 8
                for (int i = 0; i < Strip::parts; ++i)
                    factors.part[left + i] = eval::simd::clipped<1>(sums.part[i]);
            }
            products_[r].assign([&](int i) { return factors.part[i] * factors.part[i + half]; });
        }
        std::fill(products_.begin() + tile_.size(), products_.end(), Vector<product_count>{});
    }

    /// Leaves the slopes of the products.
    double pass_through(const Head& head, Head& gradient) {
        Matrix<tile_size, hidden_count> hidden, hidden_slopes{};
        hidden.fill(head.hidden_bias);
        add_product(products_, hidden_transposed_, hidden);
        double loss = 0;
        for (std::size_t r = 0; r < tile_.size(); ++r) {
            hidden[r].assign([&](int i) { return eval::simd::clipped<hidden_limit>(hidden[r].part[i]); });
            const Loss miss(hidden[r].dot(head.output) + head.output_bias[0], tile_[r].target);
            loss += miss.loss;
            gradient.output_bias[0] += miss.slope;
            gradient.output.add(hidden[r], miss.slope);
            hidden_slopes[r].assign([&](int i) {
                return unless_clipped<hidden_limit>(head.output.part[i] * miss.slope, hidden[r].part[i]);
            });
            gradient.hidden_bias.add(hidden_slopes[r]);
        }
        add_transposed_product(hidden_slopes, products_, gradient.hidden);
        product_slopes_ = {};
        add_product(hidden_slopes, head.hidden, product_slopes_);
        return loss;
    }

    void replace_factors_by_slopes() {
        for (std::size_t r = 0; r < tile_.size(); ++r) {
            for (int i = 0; i < half; ++i) {
                Lanes &one = factors_[r].part[i], &other = factors_[r].part[i + half];
                const Lanes slope = product_slopes_[r].part[i],
                            of_one = unless_clipped<1>(slope * other, one);
                other = unless_clipped<1>(slope * one, other);
                one = of_one;
            }
        }
    }

    /// Strip by strip, since only so much of the tile's slopes fits the first cache.
    void add_to_rows(Stage& gradient) const {
        std::array<std::uint16_t, Weights::input_count> used;
        std::size_t size = 0;
        for (std::uint16_t input = 0; input < Weights::input_count; ++input) {
            used[size] = input;
            size += holders_[input] != 0;
        }
        for (int left = 0; left < 2 * half; left += Strip::parts) {
            add_slopes(~Positions{0} >> (tile_size - tile_.size()), left, gradient.bias);
            for (const int input : std::span(used).first(size))
                add_slopes(holders_[input], left, gradient.inputs[input]);
        }
    }

    [[gnu::always_inline]] void add_slopes(Positions positions, int left, Vector<width>& row) const {
        Strip sums;
        sums.assign([&](int i) { return row.part[left + i]; });
        for (; positions != 0; positions &= positions - 1)
            add_strip(sums, factors_[std::countr_zero(positions)], left);
#pragma GCC unroll 8
        for (int i = 0; i < Strip::parts; ++i) row.part[left + i] = sums.part[i];
    }

    const Parameters& parameters_;
    Parameters& gradient_;
    std::span<const Example> tile_;
    std::array<Positions, Weights::input_count> holders_;  ///< Of each input.
    Matrix<product_count, hidden_count> hidden_transposed_;
    Matrix<tile_size, width> factors_;
    Matrix<tile_size, product_count> products_, product_slopes_;
};

}  // namespace pincer::train
