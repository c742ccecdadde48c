#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

#include "eval/heads.hpp"
#include "eval/planes.hpp"

namespace pincer::eval {

/// The weights of a network: inputs → `Width` accumulated sums → their pairwise products → `Hidden` → 1.
template <int Width, int Hidden, class Inputs = PairInputs>
struct ProductNetwork {
    static_assert(Width % 128 == 0 && (Hidden == 16 || Hidden == 32), "whole vectors, and no overflow");

    static std::string name() {
        return std::string(Inputs::family) + "-" + std::to_string(Width) + "-" + std::to_string(Hidden);
    }

    using Planes = typename Inputs::Planes;
    static constexpr auto planes_of = Inputs::planes_of;
    /// Which first layer feeds a head.
    static constexpr int stage_of(int head) { return Inputs::stages[head]; }
    static constexpr int stage_count = Inputs::stages.back() + 1;

    static constexpr int input_count = 64 * std::tuple_size_v<Planes>;
    static constexpr int width = Width, product_count = Width / 2, hidden_count = Hidden;

    // The integers that stand for 1.0 in each layer.
    static constexpr int sum_one = 255, product_one = 127, hidden_weight_one = 64;
    static constexpr int hidden_shift = 4, hidden_one = product_one * hidden_weight_one >> hidden_shift;
    static constexpr int units_per_score = 8;
    /// These keep the output within 31 bits.
    static constexpr int hidden_max = 8191, output_weight_max = 4095, bias_max = 1 << 24;

    using Row = std::array<std::int16_t, width>;

    /// A number in a row of bytes is the weight of one sum, plus 256 times that of the sum that it will be
    /// multiplied by. Both lie within ±127, and count `byte_step` times.
    static constexpr bool has_byte_rows = Inputs::has_byte_rows;
    static constexpr int byte_step = 3;
    using InputRow = std::array<std::int16_t, has_byte_rows ? product_count : width>;

    static constexpr int high_byte(std::int16_t both) { return static_cast<std::int16_t>(both + 128) >> 8; }

    /// What a row adds to sum `i`.
    static constexpr int weight_in(const InputRow& row, int i) {
        if (!has_byte_rows) return row[i];
        const std::int16_t both = row[i % product_count];
        return byte_step * (i < product_count ? both - 256 * high_byte(both) : high_byte(both));
    }

    struct alignas(64) Stage {
        std::array<InputRow, input_count> inputs;
        Row bias;
    };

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

    bool is_in_range() const {
        const auto within = [](const auto& values, int limit) {
            return std::ranges::all_of(values, [=](int value) { return value >= -limit && value <= limit; });
        };
        const auto has_sound_bytes = [](const Stage& stage) {
            // The low byte −128 would round the other way when its row is taken away again.
            return std::ranges::all_of(stage.inputs, [](const InputRow& row) {
                return std::ranges::none_of(row,
                                            [](int both) { return (both & 255) == 128 || both > 127 * 257; });
            });
        };
        if (has_byte_rows && !std::ranges::all_of(stages, has_sound_bytes)) return false;
        return std::ranges::all_of(heads, [&](const Head& head) {
            return within(head.output, output_weight_max) && within(head.hidden_bias, bias_max) &&
                   within(head.output_bias, bias_max);
        });
    }

    std::array<Stage, stage_count> stages;
    std::array<Head, head_count> heads;
};

}  // namespace pincer::eval
