#include "train/validation.hpp"

#include "eval/any_evaluator.hpp"
#include "train/model.hpp"
#include "train/shares.hpp"

namespace pincer::train {

Validation validate(const eval::WeightsFile& weights, std::span<const Judged> positions, TargetMix mix,
                    int threads) {
    const auto evaluator = eval::make_evaluator(weights);
    std::vector<float> predicted(positions.size());
    sum_in_parallel(threads, [&](std::size_t thread) {
        const auto evaluate = evaluator->clone();
        const std::span<float> out = share_of(std::span(predicted), thread, threads);
        for (std::size_t i = 0; const Judged& judged : share_of(positions, thread, threads))
            out[i++] = expected_share((*evaluate)(judged.position));
        return 0.0;
    });

    Validation mean;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const auto error = [&](double wanted) {
            return (predicted[i] - wanted) * (predicted[i] - wanted) / static_cast<double>(positions.size());
        };
        mean.loss += error(positions[i].target(mix));
        mean.score_loss += error(positions[i].expected);
        mean.result_loss += error(positions[i].got);
    }
    return mean;
}

}  // namespace pincer::train
