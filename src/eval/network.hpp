#pragma once

#include <array>
#include <cstdint>

#include "eval/simd.hpp"
#include "eval/view.hpp"

/// The `network` evaluation: inputs → 256 accumulated sums → their 128 pairwise products → 32 → 1.
namespace pincer::eval::network {

inline constexpr int plane_count = 8;
inline constexpr int input_count = 64 * plane_count;
inline constexpr int width = 256;
inline constexpr int product_count = width / 2;
inline constexpr int hidden_count = 32;
inline constexpr int head_count = 6;

/// The inputs, as sets of squares. What has changed since another position is then an exclusive or.
using Planes = std::array<Bitboard, plane_count>;

inline Planes planes_of(const View& view) {
    const Bitboard own = view.own_men(), enemy = view.enemy_men();
    // Besides the pieces, each pair of men side by side on a diagonal: what formations are made of.
    return {own,
            enemy,
            view.own_kings(),
            view.enemy_kings(),
            own & shifted<north_east>(own),
            own & shifted<north_west>(own),
            enemy & shifted<north_east>(enemy),
            enemy & shifted<north_west>(enemy)};
}

/// The last two layers differ with the stage of the game.
inline int head_of(const View& view) {
    const int pieces = view.piece_count();
    if (view.kings != 0) return view.own_kings() != 0 && view.enemy_kings() != 0 ? 5 : 4;
    return (pieces > 12) + (pieces > 20) + (pieces > 28);
}

struct Weights {
    // The integers that stand for 1.0 in each layer.
    static constexpr int sum_one = 255, product_one = 127, hidden_weight_one = 64;
    static constexpr int hidden_shift = 4, hidden_one = product_one * hidden_weight_one >> hidden_shift;
    static constexpr int units_per_score = 8;
    /// These two keep the output within 31 bits.
    static constexpr int hidden_max = 8191, output_weight_max = 4095;

    using Row = std::array<std::int16_t, width>;

    struct alignas(64) Head {
        /// For each four bytes of products, the four weights of each hidden unit.
        std::array<std::array<std::int8_t, 4 * hidden_count>, product_count / 4> hidden;
        std::array<std::int32_t, hidden_count> hidden_bias;
        std::array<std::int32_t, hidden_count> output;
        std::array<std::int32_t, 16> output_bias;  ///< The first; the rest fill the cache line.
    };

    /// Products are packed two to a 16-bit lane, which unlike a pack instruction is the same at any width.
    static constexpr int byte_of_product(int product) {
        return product % (product_count / 2) * 2 + product / (product_count / 2);
    }

    alignas(64) std::array<Row, input_count> inputs;
    Row bias;
    std::array<Head, head_count> heads;
};

/// Keeps the sums of the last position that it saw with each side to move. The next one in a search is
/// a few inputs away, so the search needs no make and unmake hooks, and pays only where it evaluates.
template <class Simd = simd::Fastest>
class Evaluator {
public:
    explicit Evaluator(const Weights& weights) : weights_(&weights) {
        for (Accumulator& accumulator : accumulators_) accumulator.sums = weights.bias;
    }

    Score operator()(const Position& position) {
        const View view = View::of(position);
        alignas(64) Products products;
        multiply(update(accumulators_[index(position.to_move())], planes_of(view)), products);
        return finish(weights_->heads[head_of(view)], products);
    }

private:
    using Shorts = typename Simd::Shorts;
    using Unsigned = typename Simd::Unsigned;
    using Ints = typename Simd::Ints;
    static constexpr int shorts = sizeof(Shorts) / 2, ints = sizeof(Ints) / 4;
    using Sums = std::array<Unsigned, width / shorts>;
    using Products = std::array<std::int32_t, product_count / 4>;

    struct alignas(64) Accumulator {
        Weights::Row sums;
        Planes planes{};
    };

    /// Sums wrap round, so the way to a position cannot matter.
    [[gnu::always_inline]] Sums update(Accumulator& accumulator, const Planes& planes) const {
        Planes changes;
#pragma GCC unroll 16
        for (int plane = 0; plane < plane_count; ++plane)
            changes[plane] = planes[plane] ^ accumulator.planes[plane];
        Sums sums;
#pragma GCC unroll 32
        for (std::size_t i = 0; i < sums.size(); ++i)
            sums[i] = simd::load<Unsigned>(&accumulator.sums[i * shorts]);
        Simd::for_each_bit(
            changes, [&](unsigned input) __attribute__((always_inline)) {
                const Weights::Row& row = weights_->inputs[input];
                // A sign costs less than the mispredicted end of a second loop.
                const auto sign = static_cast<std::uint16_t>(2 * (planes[input / 64] >> input % 64 & 1) - 1);
#pragma GCC unroll 32
                for (std::size_t i = 0; i < sums.size(); ++i)
                    sums[i] += Simd::with_sign(simd::load<Unsigned>(&row[i * shorts]), sign);
            });
#pragma GCC unroll 32
        for (std::size_t i = 0; i < sums.size(); ++i) simd::store(&accumulator.sums[i * shorts], sums[i]);
        accumulator.planes = planes;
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
    }

    static Score finish(const Weights::Head& head, const Products& products) {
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

    const Weights* weights_;
    std::array<Accumulator, 2> accumulators_;
};

}  // namespace pincer::eval::network
