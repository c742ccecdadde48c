#pragma once

#include <span>
#include <vector>

#include "eval/weights_file.hpp"
#include "train/targets.hpp"

namespace pincer::train {

/// Mean squared errors. Only the first depends on the mix.
struct Validation {
    double loss = 0;
    double score_loss = 0;
    double result_loss = 0;
};

/// Judges weights by the very evaluator that plays with them.
Validation validate(const eval::WeightsFile& weights, std::span<const Judged> positions, TargetMix mix,
                    int threads);

}  // namespace pincer::train
