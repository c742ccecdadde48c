#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "eval/view.hpp"
#include "eval/weights_file.hpp"
#include "pincer/support/random.hpp"

namespace pincer::train {

/// A model's output is a logit; this many hundredths of a man make one. Self-play then settles on weights
/// that value a man near 1.00.
inline constexpr float score_per_logit = 96;

inline float sigmoid(float logit) {
    return 1 / (1 + std::exp(-std::clamp(logit, -30.0F, 30.0F)));
}

inline float expected_share(search::Score score) {
    return sigmoid(static_cast<float>(score) / score_per_logit);
}

/// A position, and the share of the points that the side to move is thought to get.
struct Example {
    eval::View view;
    float target;
};

/// The squared error of a prediction, and its derivative by the logit.
struct Loss {
    Loss(float logit, float target) {
        const float predicted = sigmoid(logit), error = predicted - target;
        loss = error * error;
        slope = 2 * error * predicted * (1 - predicted);
    }
    float loss;
    float slope;
};

/// Floats on cache-line boundaries, so that no vector load straddles two lines.
class Floats {
public:
    explicit Floats(std::size_t size) : lines_((size + 15) / 16), size_(size) {}

    std::span<float> span() { return {reinterpret_cast<float*>(lines_.data()), size_}; }
    std::span<const float> span() const { return {reinterpret_cast<const float*>(lines_.data()), size_}; }

private:
    struct alignas(64) CacheLine {
        std::array<float, 16> values;
    };
    std::vector<CacheLine> lines_;
    std::size_t size_;
};

/// A model's parameters, as the struct that gives them their meaning.
template <class Parameters, class Float>
auto& shaped(std::span<Float> floats) {
    assert(floats.size_bytes() == sizeof(Parameters));
    using Shaped = std::conditional_t<std::is_const_v<Float>, const Parameters, Parameters>;
    return *reinterpret_cast<Shaped*>(floats.data());
}

/// Where one of a model's arrays lies among its parameters.
struct ArrayLayout {
    std::string name;
    std::vector<std::size_t> dimensions;
    std::size_t offset;
    std::size_t stride = 0;  ///< From one value of the first index to the next, if there are gaps.
    float rate = 1;          ///< Times the learning rate.

    /// Of each element in turn.
    std::vector<std::size_t> places() const {
        std::size_t inner = 1;
        for (const std::size_t dimension : std::span(dimensions).subspan(1)) inner *= dimension;
        std::vector<std::size_t> all(dimensions.front() * inner);
        for (std::size_t i = 0; i < all.size(); ++i)
            all[i] = offset + i / inner * std::max(stride, inner) + i % inner;
        return all;
    }
};

/// An evaluation in floating point, as a function of a flat array of parameters.
class Model {
public:
    struct Hyperparameters {
        int batch_size;
        double learning_rate;
        /// How hard a weight that little data speaks for is pulled to zero, in squared errors.
        double prior;
        double decay;  ///< AdamW's, for each unit of the learning rate.
    };

    virtual ~Model() = default;

    virtual Hyperparameters hyperparameters() const = 0;
    virtual std::size_t size() const = 0;
    virtual std::vector<ArrayLayout> arrays() const = 0;
    virtual void initialise(std::span<float> parameters, Random& random) const = 0;
    virtual float logit(std::span<const float> parameters, const eval::View& view) const = 0;
    /// Adds the gradient of the batch's summed loss, which it returns. A thread works on each of
    /// `gradients`, and only their sum has a meaning.
    virtual double add_gradient(std::span<const float> parameters, std::span<const Example> batch,
                                std::span<Floats> gradients) = 0;
    /// Keeps parameters within what their quantised form can hold.
    virtual void constrain(std::span<float> /*parameters*/) const {}

    /// Whether `dequantise` also takes weights of this smaller shape, and keeps their evaluation.
    virtual bool grows_from(std::string_view /*shape*/) const { return false; }

    virtual eval::WeightsFile quantise(std::span<const float> parameters, Variant variant) const = 0;
    virtual void dequantise(const eval::WeightsFile& file, std::span<float> parameters) const = 0;
};

/// Throws a UsageError if there is no such shape.
std::unique_ptr<Model> make_model(std::string_view shape);

/// Uniform within ±size.
inline float noise(Random& random, double size) {
    return static_cast<float>(size * (2 * random.fraction() - 1));
}

/// The nearest integer to `value`, or the nearest that is within ±limit.
inline int rounded_within(float value, int limit) {
    return static_cast<int>(
        std::lround(std::clamp(value, static_cast<float>(-limit), static_cast<float>(limit))));
}

// The two ways between a real weight and its integer, given the integer for 1.0 and its largest value.
inline constexpr auto to_integer = []<class Integer>(float real, Integer& integer, float one, int limit) {
    integer = static_cast<Integer>(rounded_within(real * one, limit));
};
inline constexpr auto to_real = [](float& real, int integer, float one, int /*limit*/) {
    real = static_cast<float>(integer) / one;
};

}  // namespace pincer::train
