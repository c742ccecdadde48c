#include "train/trainer.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <chrono>
#include <numbers>

#include "pincer/support/error.hpp"
#include "support/binary.hpp"
#include "support/threads.hpp"
#include "train/examples.hpp"
#include "train/shares.hpp"

namespace pincer::train {
namespace {

TargetMix mix_of(const Training& training) {
    return {static_cast<float>(training.result_weight), static_cast<float>(training.later_weight)};
}

class Trainer {
public:
    explicit Trainer(const Training& training)
        : training_(training),
          model_(make_model(training.shape)),
          hyperparameters_(model_->hyperparameters()),
          source_(training.files, training.validation, mix_of(training), training.buffer_size, training.seed),
          total_buffers_(static_cast<std::uint64_t>(training.epochs) * source_.buffers_per_epoch()),
          state_(fingerprint(), model_->size()),
          gradients_(training.threads, Floats(model_->size())),
          rates_(model_->size()) {
        hyperparameters_.learning_rate = training.learning_rate.value_or(hyperparameters_.learning_rate);
        hyperparameters_.prior = training.prior.value_or(hyperparameters_.prior);
        // A small set of games still needs enough steps.
        constexpr std::uint64_t fewest_batches = 100, smallest_batch = 64;
        hyperparameters_.batch_size = static_cast<int>(std::clamp<std::uint64_t>(
            source_.training_positions() / fewest_batches, smallest_batch, hyperparameters_.batch_size));
        hyperparameters_.batch_size = training.batch_size.value_or(hyperparameters_.batch_size);
        for (const ArrayLayout& array : model_->arrays()) {
            for (const std::size_t place : array.places()) rates_.span()[place] = array.rate;
        }
        for (const std::string& notice : source_.notices()) notify(notice);
        begin();
    }

    Trained run() {
        auto saved = std::chrono::steady_clock::now();
        while (state_.buffers_done < total_buffers_) {
            learn_from_buffer();
            const bool goes_on =
                !training_.on_progress || training_.on_progress(state_.buffers_done, total_buffers_);
            const auto now = std::chrono::steady_clock::now();
            if (!training_.checkpoint.empty() && (!goes_on || now - saved > std::chrono::seconds(10))) {
                state_.save(training_.checkpoint);
                saved = now;
            }
            if (!goes_on) return {std::nullopt, state_.curve, examples_};
        }
        Trained trained{quantised(), state_.curve, examples_};
        trained.validation = validation_of(*trained.weights);
        if (training_.start) trained.start_validation = validation_of(*training_.start);
        warn_if_worse(trained);
        return trained;
    }

private:
    std::uint64_t fingerprint() const {
        const Training& t = training_;
        // What version 1 could ask for has the words that it had there, so that its checkpoints resume.
        std::string shape = t.shape;
        if (shape == eval::patterns_shape) shape = "false";
        if (shape == eval::first_network_shape) shape = "true";
        std::string settings = fmt::format("{} {} {} {} {} {} {} {}", shape, t.epochs, t.result_weight,
                                           t.learning_rate.value_or(-1), t.prior.value_or(-1), t.buffer_size,
                                           t.seed, t.start ? t.start->digest() : 0);
        if (t.later_weight != 0) settings += fmt::format(" later {}", t.later_weight);
        if (t.batch_size) settings += fmt::format(" batch {}", *t.batch_size);
        if (!t.validation.empty()) settings += fmt::format(" validation {}", source_.validation().size());
        return source_.fingerprint() ^ checksum(settings);
    }

    void notify(const std::string& message) const {
        if (training_.on_notice) training_.on_notice(message);
    }

    void check_start(const eval::WeightsFile& start) const {
        if (start.shape != training_.shape && !model_->grows_from(start.shape)) {
            throw Error(fmt::format("the starting weights are of the shape {}, but {} is being trained",
                                    start.shape, training_.shape));
        }
        if (start.variant != source_.variant()) {
            notify(fmt::format("starting from weights for {}, to learn {}", name_of(start.variant),
                               name_of(source_.variant())));
        } else if (training_.validation.empty()) {
            notify("the starting weights may have learned from the held-out games; --validate names others");
        }
    }

    void begin() {
        if (!training_.checkpoint.empty() && std::filesystem::exists(training_.checkpoint)) {
            state_.restore(training_.checkpoint);
            notify(fmt::format("resuming from {}", training_.checkpoint.string()));
        } else if (const auto& start = training_.start) {
            check_start(*start);
            model_->dequantise(*start, state_.parameters.span());
        } else {
            Random random(training_.seed);
            model_->initialise(state_.parameters.span(), random);
        }
    }

    void learn_from_buffer() {
        const auto examples = source_.training_buffer(static_cast<int>(state_.buffers_done));
        const std::size_t batches = examples.size() / hyperparameters_.batch_size + 1;
        double loss = 0;
        for (std::size_t batch = 0; batch < batches && !examples.empty(); ++batch) {
            const double progress =
                (state_.buffers_done + static_cast<double>(batch) / batches) / total_buffers_;
            loss += step(share_of(examples, batch, batches),
                         hyperparameters_.learning_rate * (1 + std::cos(std::numbers::pi * progress)) / 2);
        }
        examples_ += examples.size();
        ++state_.buffers_done;

        constexpr std::uint64_t most_curve_points = 24;
        if ((total_buffers_ - state_.buffers_done) % (total_buffers_ / most_curve_points + 1) != 0) return;
        state_.curve.push_back({static_cast<double>(state_.buffers_done) / source_.buffers_per_epoch(),
                                loss / std::max<std::size_t>(examples.size(), 1),
                                validation_of(quantised()).loss});
    }

    double step(std::span<const Example> batch, double rate) {
        const double loss = model_->add_gradient(state_.parameters.span(), batch, gradients_);
        ++state_.steps;
        tbb::parallel_for(
            tbb::blocked_range<std::size_t>(0, model_->size()),
            [&](const auto& range) { descend(range.begin(), range.end(), batch.size(), rate); },
            tbb::static_partitioner{});
        model_->constrain(state_.parameters.span());
        return loss;
    }

    /// One step of AdamW (Loshchilov and Hutter) for a range of parameters. Clears their gradients.
    void descend(std::size_t begin, std::size_t end, std::size_t batch_size, double rate) {
        float* gradient = gradients_.front().span().data();
        for (Floats& floats : std::span(gradients_).subspan(1)) {
            float* other = floats.span().data();
            for (std::size_t i = begin; i < end; ++i) gradient[i] += std::exchange(other[i], 0);
        }

        constexpr float beta1 = 0.9F, beta2 = 0.995F;
        // `tiny` keeps the moments of an unused weight out of the denormal range, which is very slow.
        constexpr float tiny = 1e-15F, epsilon = 1e-8F;
        const auto steps = static_cast<double>(state_.steps);
        const auto stride =
            static_cast<float>(rate * std::sqrt(1 - std::pow(beta2, steps)) / (1 - std::pow(beta1, steps)));
        const auto kept = static_cast<float>(1 - rate * hyperparameters_.decay);
        const auto pull = static_cast<float>(2 * hyperparameters_.prior / source_.training_positions());
        const float mean = 1 / static_cast<float>(batch_size);
        float* parameters = state_.parameters.span().data();
        float* momentum = state_.momentum.span().data();
        float* variance = state_.variance.span().data();
        const float* rates = rates_.span().data();
#ifndef __clang__
#pragma GCC ivdep
#endif
        for (std::size_t i = begin; i < end; ++i) {
            const float slope = std::exchange(gradient[i], 0) * mean + pull * parameters[i] + tiny;
            momentum[i] = beta1 * momentum[i] + (1 - beta1) * slope;
            variance[i] = beta2 * variance[i] + (1 - beta2) * (slope * slope + tiny * tiny);
            parameters[i] =
                kept * parameters[i] - stride * rates[i] * momentum[i] / (std::sqrt(variance[i]) + epsilon);
        }
    }

    eval::WeightsFile quantised() const {
        const std::span<const float> parameters = state_.parameters.span();
        if (!std::ranges::all_of(parameters, [](float value) { return std::isfinite(value); })) {
            throw Error("the training diverged; try a smaller --learning-rate");
        }
        return model_->quantise(parameters, source_.variant());
    }

    Validation validation_of(const eval::WeightsFile& weights) const {
        return validate(weights, source_.validation(), mix_of(training_), training_.threads);
    }

    void warn_if_worse(const Trained& trained) const {
        constexpr double chance = 1.002;  // Rounding the weights moves the loss by less than this.
        const double last = trained.validation.loss;
        const Losses best = std::ranges::min(trained.curve, {}, &Losses::validation);
        if (trained.start_validation && last > chance * trained.start_validation->loss) {
            notify(fmt::format(
                "warning: the validation loss rose from {:.6f} with the starting weights to {:.6f}",
                trained.start_validation->loss, last));
        } else if (last > chance * best.validation) {
            notify(
                fmt::format("warning: the validation loss rose from {:.6f} at epoch {:.3g} to {:.6f}; "
                            "try more games or fewer epochs",
                            best.validation, best.epoch, last));
        }
    }

    const Training& training_;
    std::unique_ptr<Model> model_;
    Model::Hyperparameters hyperparameters_;
    ExampleSource source_;
    std::uint64_t total_buffers_;
    Checkpoint state_;
    std::vector<Floats> gradients_;
    Floats rates_;
    std::uint64_t examples_ = 0;
};

}  // namespace

Trained train(const Training& training) {
    Trained trained;
    run_in_arena(training.threads, [&] { trained = Trainer(training).run(); });
    return trained;
}

}  // namespace pincer::train
