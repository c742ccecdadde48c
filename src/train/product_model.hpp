#pragma once

#include <cstddef>
#include <vector>

#include "train/product_gradient.hpp"
#include "train/shares.hpp"

namespace pincer::train {

template <class Weights>
class ProductModel final : public SeparableModel {
public:
    Hyperparameters hyperparameters() const override {
        return {.batch_size = 4096 * stage_count, .learning_rate = 0.004, .prior = 0, .decay = 0.01};
    }
    std::size_t size() const override { return sizeof(Parameters) / sizeof(float); }

    std::vector<ArrayLayout> arrays() const override {
        const auto of_stages = [](const char* name, std::vector<std::size_t> dimensions, std::size_t byte) {
            if (stage_count == 1) return ArrayLayout{name, std::move(dimensions), byte / sizeof(float)};
            dimensions.insert(dimensions.begin(), stage_count);
            return ArrayLayout{name, std::move(dimensions), byte / sizeof(float),
                               sizeof(Stage) / sizeof(float)};
        };
        const auto of_heads = [](const char* name, std::vector<std::size_t> dimensions, std::size_t byte) {
            return ArrayLayout{name, std::move(dimensions),
                               (offsetof(Parameters, heads) + byte) / sizeof(float),
                               sizeof(Head) / sizeof(float)};
        };
        return {of_stages("inputs", {Weights::input_count, width}, offsetof(Stage, inputs)),
                of_stages("bias", {width}, offsetof(Stage, bias)),
                of_heads("hidden", {head_count, hidden_count, product_count}, offsetof(Head, hidden)),
                of_heads("hidden_bias", {head_count, hidden_count}, offsetof(Head, hidden_bias)),
                of_heads("output", {head_count, hidden_count}, offsetof(Head, output)),
                of_heads("output_bias", {head_count}, offsetof(Head, output_bias))};
    }

    /// All heads start alike, so that they ask the same of a layer that they share. Only the rows of the
    /// pieces start with noise: one that is never used stays zero, and takes no room in the file.
    void initialise(std::span<float> floats, Random& random) const override {
        std::ranges::fill(floats, 0);
        Parameters& parameters = shaped<Parameters>(floats);
        Stage& stage = parameters.stages.front();
        for (int i = 0; i < width; ++i) {
            stage.bias[i] = 0.3F;
            for (int plane = 0; plane < eval::piece_plane_count; ++plane) {
                for (const Square square : Squares(all_squares))
                    stage.inputs[64 * plane + index(square)][i] = noise(random, 0.1);
            }
        }
        std::fill(parameters.stages.begin() + 1, parameters.stages.end(), stage);
        Head head{};
        for (int unit = 0; unit < hidden_count; ++unit) {
            for (int i = 0; i < product_count; ++i) head.hidden[unit][i] = noise(random, 0.2);
            head.hidden_bias[unit] = 0.1F;
            head.output[unit] = unit % 2 == 0 ? 0.3F : -0.3F;
        }
        parameters.heads.fill(head);
    }

    /// The network as it is defined, with none of the short cuts of a tile.
    float logit(std::span<const float> floats, const eval::View& view) const override {
        const Parameters& parameters = shaped<Parameters>(floats);
        const int head_index = eval::head_of(view);
        const Stage& stage = parameters.stages[Weights::stage_of(head_index)];
        const Head& head = parameters.heads[head_index];
        Vector<width> sums = stage.bias;
        eval::simd::for_each_bit(Weights::planes_of(view), [&](unsigned plane, unsigned square) {
            sums.add(stage.inputs[64 * plane + square]);
        });
        Vector<product_count> products;
        for (int i = 0; i < product_count; ++i)
            products[i] = std::clamp(sums[i], 0.0F, 1.0F) * std::clamp(sums[i + product_count], 0.0F, 1.0F);
        float sum = head.output_bias[0];
        for (int unit = 0; unit < hidden_count; ++unit) {
            const float hidden = head.hidden[unit].dot(products) + head.hidden_bias[unit];
            sum += head.output[unit] * std::clamp<float>(hidden, 0, Parameters::hidden_limit);
        }
        return sum;
    }

    double add_share(std::span<const float> floats, std::span<const Example> examples,
                     std::span<float> gradient) const override {
        std::array<std::vector<Example>, head_count> by_head;
        for (const Example& example : examples) by_head[eval::head_of(example.view)].push_back(example);
        const auto pass =
            std::make_unique<ProductPass<Weights>>(shaped<Parameters>(floats), shaped<Parameters>(gradient));
        double loss = 0;
        for (int head = 0; head < head_count; ++head) loss += pass->learn_from(head, by_head[head]);
        return loss;
    }

    void constrain(std::span<float> floats) const override {
        if constexpr (Weights::has_byte_rows) {
            constexpr float row_limit = INT8_MAX / byte_one;
            for (Stage& stage : shaped<Parameters>(floats).stages) {
                for (auto& row : stage.inputs) {
                    for (Lanes& part : row.part) {
                        part = part < row_limit ? part : Lanes{} + row_limit;
                        part = part > -row_limit ? part : Lanes{} - row_limit;
                    }
                }
            }
        }
        constexpr float limit = INT8_MAX / static_cast<float>(Weights::hidden_weight_one);
        for (auto& head : shaped<Parameters>(floats).heads) {
            for (auto& unit : head.hidden) {
                for (int i = 0; i < product_count; ++i) unit[i] = std::clamp(unit[i], -limit, limit);
            }
            for (int unit = 0; unit < hidden_count; ++unit) {
                constexpr float output_limit = Weights::output_weight_max / output_one;
                head.output[unit] = std::clamp(head.output[unit], -output_limit, output_limit);
            }
        }
    }

    eval::WeightsFile quantise(std::span<const float> floats, Variant variant) const override {
        auto weights = std::make_shared<Weights>();
        pair_up(shaped<Parameters>(floats), *weights, to_integer);
        for_each_row(shaped<Parameters>(floats), *weights, quantise_row);
        return eval::WeightsFile::of(variant, weights);
    }

    bool grows_from(std::string_view shape) const override {
        return stage_count > 1 && shape == Plain::name();
    }

    void dequantise(const eval::WeightsFile& file, std::span<float> floats) const override {
        Parameters& parameters = shaped<Parameters>(floats);
        if (file.shape != Weights::name()) return grow_from(file, parameters);
        const Weights& weights = *file.as<Weights>();
        pair_up(parameters, weights, to_real);
        for_each_row(parameters, weights, [](Vector<width>& reals, const InputRow& row) {
            for (int i = 0; i < width; ++i)
                reals[i] = static_cast<float>(Weights::weight_in(row, i)) / Weights::sum_one;
        });
    }

private:
    using Plain = eval::ProductNetwork<Weights::width, Weights::hidden_count>;
    using Parameters = ProductParameters<Weights>;
    using Stage = typename Parameters::Stage;
    using Head = typename Parameters::Head;
    using InputRow = typename Weights::InputRow;
    static constexpr int width = Weights::width, product_count = Weights::product_count;
    static constexpr int hidden_count = Weights::hidden_count, head_count = eval::head_count;
    static constexpr int stage_count = Weights::stage_count;
    static constexpr float byte_one = float{Weights::sum_one} / Weights::byte_step;
    static constexpr float output_one = score_per_logit * Weights::units_per_score;

    /// Each stage is a copy of the plain network's, in which the further inputs count for nothing.
    static void grow_from(const eval::WeightsFile& file, Parameters& parameters) {
        const ProductModel<Plain> model;
        Floats floats(model.size());
        model.dequantise(file, floats.span());
        const auto& plain = shaped<ProductParameters<Plain>>(floats.span());
        for (Stage& stage : parameters.stages) {
            const auto further = std::ranges::copy(plain.stages.front().inputs, stage.inputs.begin()).out;
            std::fill(further, stage.inputs.end(), Vector<width>{});
            stage.bias = plain.stages.front().bias;
        }
        parameters.heads = std::bit_cast<decltype(parameters.heads)>(plain.heads);
    }

    static void for_each_row(auto& reals, auto& integers, auto visit) {
        for (int s = 0; s < stage_count; ++s) {
            for (int input = 0; input < Weights::input_count; ++input)
                visit(reals.stages[s].inputs[input], integers.stages[s].inputs[input]);
        }
    }

    static void quantise_row(const Vector<width>& reals, InputRow& row) {
        const auto byte = [&](int i) { return rounded_within(reals[i] * byte_one, INT8_MAX); };
        for (int i = 0; i < std::ssize(row); ++i) {
            row[i] = static_cast<std::int16_t>(Weights::has_byte_rows
                                                   ? byte(i) + 256 * byte(i + product_count)
                                                   : rounded_within(reals[i] * Weights::sum_one, INT16_MAX));
        }
    }

    /// Calls `visit(real, integer, the integer for 1.0, its largest value)` for each weight outside the rows.
    static void pair_up(auto& reals, auto& integers, auto visit) {
        constexpr int bias_limit = Weights::bias_max;
        for (int s = 0; s < stage_count; ++s) {
            for (int i = 0; i < width; ++i)
                visit(reals.stages[s].bias[i], integers.stages[s].bias[i], Weights::sum_one, INT16_MAX);
        }
        for (int h = 0; h < head_count; ++h) {
            auto& real = reals.heads[h];
            auto& integer = integers.heads[h];
            for (int unit = 0; unit < hidden_count; ++unit) {
                for (int i = 0; i < product_count; ++i) {
                    const int byte = Weights::byte_of_product(i);
                    visit(real.hidden[unit][i], integer.hidden[byte / 4][4 * unit + byte % 4],
                          Weights::hidden_weight_one, INT8_MAX);
                }
                visit(real.hidden_bias[unit], integer.hidden_bias[unit],
                      Weights::product_one * Weights::hidden_weight_one, bias_limit);
                visit(real.output[unit], integer.output[unit], output_one, Weights::output_weight_max);
            }
            visit(real.output_bias[0], integer.output_bias[0], output_one * Weights::hidden_one, bias_limit);
        }
    }
};

}  // namespace pincer::train
