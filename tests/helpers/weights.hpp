#pragma once

#include "learn/model.hpp"

namespace pincer::test {

/// A model's first parameters with noise on every one, so that no term of it is silent.
inline learn::Floats noisy_parameters(const learn::Model& model, std::uint64_t seed) {
    learn::Floats parameters(model.size());
    Random random(seed);
    model.initialise(parameters.span(), random);
    for (float& parameter : parameters.span()) parameter += static_cast<float>(random.fraction() - 0.5) / 10;
    return parameters;
}

inline eval::WeightsFile noisy_weights(const learn::Model& model, Variant variant = Variant::normal) {
    return model.quantise(noisy_parameters(model, 1).span(), variant);
}

}  // namespace pincer::test
