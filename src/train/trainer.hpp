#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "eval/weights_file.hpp"
#include "train/checkpoint.hpp"
#include "train/validation.hpp"

namespace pincer::train {

struct Training {
    std::vector<std::filesystem::path> files{};
    std::filesystem::path validation{};  ///< Games to judge by; else some of the others are held out.
    std::string shape{eval::patterns_shape};
    std::optional<eval::WeightsFile> start{};  ///< Of that shape or one that it grows from.
    int epochs = 8;
    double result_weight = 0.3;
    double later_weight = 0;
    std::optional<double> learning_rate{};  ///< At the start; it falls to nothing along a cosine.
    std::optional<double> prior{};
    std::optional<int> batch_size{};
    int buffer_size = 2'000'000;
    std::uint64_t seed = 1;
    int threads = 1;
    std::filesystem::path checkpoint{};  ///< Resumed if it exists.

    std::function<void(const std::string&)> on_notice{};
    /// After each buffer. Returning false saves the checkpoint and ends the run.
    std::function<bool(std::uint64_t done, std::uint64_t total)> on_progress{};
};

struct Trained {
    std::optional<eval::WeightsFile> weights;  ///< Empty if the run was ended early.
    std::vector<Losses> curve;
    std::uint64_t examples = 0;  ///< Learned from in this run, each epoch counting.
    Validation validation{};     ///< Of `weights`.
    std::optional<Validation> start_validation{};
};

/// Adam on mini-batches. The same games, settings and thread count give the same weights.
Trained train(const Training& training);

}  // namespace pincer::train
