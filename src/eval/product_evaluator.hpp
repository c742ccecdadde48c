#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <memory>

#include "eval/product_network.hpp"
#include "eval/simd.hpp"

namespace pincer::eval {

/// Keeps the sums of the last position that it saw in each stage, with each side to move. The next one in a
/// search is a few inputs away, so the search needs no make and unmake hooks, and pays only where it
/// evaluates.
template <class Weights, class Simd = simd::Fastest>
class ProductEvaluator {
public:
    explicit ProductEvaluator(std::shared_ptr<const Weights> weights) : weights_(std::move(weights)) {}

    Score operator()(const Position& position) {
        const View view = View::of(position);
        alignas(64) Products products;
        const int head = head_of(view), stage_index = Weights::stage_of(head);
        const Stage& stage = weights_->stages[stage_index];
        Accumulator& accumulator = accumulators_[stage_index][index(position.to_move())];
        const Planes planes = Weights::planes_of(view);
        const Sums sums = with_bias(stage, update(stage, accumulator, planes));
        // A wrong sum stays wrong, so a sample of the positions finds it.
        assert(position.key() % 16 != 0 || std::bit_cast<Row>(sums) == fresh_sums(stage, planes));
        multiply(sums, products);
        return finish(weights_->heads[head], products);
    }

private:
    using Planes = typename Weights::Planes;
    using Stage = typename Weights::Stage;
    using Shorts = typename Simd::Shorts;
    using Unsigned = typename Simd::Unsigned;
    using Ints = typename Simd::Ints;
    static constexpr int width = Weights::width, hidden_count = Weights::hidden_count;
    static constexpr int shorts = sizeof(Shorts) / 2, ints = sizeof(Ints) / 4;
    using Sums = std::array<Unsigned, width / shorts>;
    using Products = std::array<std::int32_t, Weights::product_count / 4>;

    using Row = typename Weights::Row;
    static constexpr std::size_t half = width / shorts / 2;

    /// For rows of bytes, the first half adds up whole numbers, and the second their high bytes.
    struct alignas(64) Accumulator {
        Row sums{};
        Planes planes{};
    };

    static Row fresh_sums(const Stage& stage, const Planes& planes) {
        Row sums = stage.bias;
        simd::for_each_bit(planes, [&](unsigned plane, unsigned square) {
            for (int i = 0; i < width; ++i)
                sums[i] = static_cast<std::int16_t>(sums[i] +
                                                    Weights::weight_in(stage.inputs[64 * plane + square], i));
        });
        return sums;
    }

    [[gnu::always_inline]] static void add_row(Sums& sums, const typename Weights::InputRow& row,
                                               std::uint16_t sign) {
#pragma GCC unroll 32
        for (std::size_t i = 0; i < row.size() / shorts; ++i) {
            const auto weights = simd::load<Unsigned>(&row[i * shorts]);
            sums[i] += Simd::with_sign(weights, sign);
            if constexpr (Weights::has_byte_rows) sums[half + i] += Simd::high_bytes(weights, sign);
        }
    }

    [[gnu::always_inline]] static Sums with_bias(const Stage& stage, Sums sums) {
        if constexpr (Weights::has_byte_rows) {
#pragma GCC unroll 16
            for (std::size_t i = 0; i < half; ++i) {
                sums[i] = (sums[i] - (sums[half + i] << 8)) * Weights::byte_step;
                sums[half + i] *= Weights::byte_step;
            }
        }
#pragma GCC unroll 32
        for (std::size_t i = 0; i < sums.size(); ++i)
            sums[i] += simd::load<Unsigned>(&stage.bias[i * shorts]);
        return sums;
    }

    /// Sums wrap round, so the way to a position cannot matter.
    [[gnu::always_inline]] static Sums update(const Stage& stage, Accumulator& accumulator,
                                              const Planes& planes) {
        Planes changes;
#pragma GCC unroll 32
        for (std::size_t plane = 0; plane < planes.size(); ++plane) {
            changes[plane] = planes[plane] ^ accumulator.planes[plane];
            accumulator.planes[plane] = planes[plane];
        }
        Sums sums;
#pragma GCC unroll 32
        for (std::size_t i = 0; i < sums.size(); ++i)
            sums[i] = simd::load<Unsigned>(&accumulator.sums[i * shorts]);
        simd::for_each_bit(
            changes, [&](unsigned plane, unsigned square) __attribute__((always_inline)) {
                // A sign costs less than the mispredicted end of a second loop.
                const auto sign =
                    static_cast<std::uint16_t>(2 * (accumulator.planes[plane] >> square & 1) - 1);
                add_row(sums, stage.inputs[64 * plane + square], sign);
            });
#pragma GCC unroll 32
        for (std::size_t i = 0; i < sums.size(); ++i) simd::store(&accumulator.sums[i * shorts], sums[i]);
        return sums;
    }

    [[gnu::always_inline]] static void multiply(const Sums& sums, Products& products) {
        constexpr int quarter = width / shorts / 4;
        const auto product = [&](int i) __attribute__((always_inline)) {
            return Simd::product(simd::clipped<Weights::sum_one>(Shorts(sums[i])),
                                 simd::clipped<Weights::sum_one>(Shorts(sums[i + 2 * quarter])));
        };
#pragma GCC unroll 8
        for (int i = 0; i < quarter; ++i)
            simd::store(&products[i * ints], product(i) | product(i + quarter) << 8);
        asm("" : "+m"(products));  // Loads cost less than the lane extractions that the compiler would use.
    }

    static Score finish(const typename Weights::Head& head, const Products& products) {
        constexpr int vectors = hidden_count / ints;
        constexpr int chains = 8 / vectors;  // Independent sums hide the latency of a dot product.
        std::array<std::array<Ints, vectors>, chains> sums{};
#pragma GCC unroll 64
        for (std::size_t four = 0; four < products.size(); ++four) {
#pragma GCC unroll 8
            for (int i = 0; i < vectors; ++i) {
                Ints& sum = sums[four % chains][i];
                sum = Simd::add_dots(sum, products[four], simd::load<Ints>(&head.hidden[four][4 * i * ints]));
            }
        }
        Ints outputs{};
#pragma GCC unroll 8
        for (int i = 0; i < vectors; ++i) {
            auto sum = simd::load<Ints>(&head.hidden_bias[i * ints]);
#pragma GCC unroll 8
            for (const auto& chain : sums) sum += chain[i];
            outputs += simd::clipped<Weights::hidden_max>(sum >> Weights::hidden_shift) *
                       simd::load<Ints>(&head.output[i * ints]);
        }
        int output = head.output_bias[0];
        for (int lane = 0; lane < ints; ++lane) output += outputs[lane];
        return output / (Weights::hidden_one * Weights::units_per_score);
    }

    std::shared_ptr<const Weights> weights_;
    std::array<std::array<Accumulator, 2>, Weights::stage_count> accumulators_;
};

}  // namespace pincer::eval
