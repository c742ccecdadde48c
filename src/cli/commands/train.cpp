#include <fmt/format.h>
#include <fmt/ranges.h>

#include <chrono>

#include "cli/command.hpp"
#include "cli/interrupt.hpp"
#include "cli/json.hpp"
#include "cli/progress.hpp"
#include "pincer/support/error.hpp"
#include "pincer/support/files.hpp"
#include "pincer/support/platform.hpp"
#include "pincer/support/text.hpp"
#include "report/chart.hpp"
#include "support/output_guard.hpp"
#include "train/trainer.hpp"

namespace pincer::cli {
namespace {

struct TrainArguments {
    train::Training training{.threads = platform::core_count()};
    std::vector<std::string> files;
    std::string evaluation;
    std::string shape;
    std::string validation;
    std::string start;
    std::string out;
    bool force = false;
    bool json = false;
};

/// The one that is named, or that of the starting weights, or the evaluation's usual one.
std::string shape_to_train(const TrainArguments& arguments, const std::optional<eval::WeightsFile>& start) {
    const std::string& evaluation = arguments.evaluation;
    const auto fits = [&](std::string_view shape) {
        return evaluation.empty() || evaluation == eval::evaluation_of(shape);
    };
    if (!arguments.shape.empty()) {
        if (fits(arguments.shape)) return arguments.shape;
        throw UsageError(fmt::format("--shape {} is not of --evaluation {}", arguments.shape, evaluation));
    }
    if (start && fits(start->shape)) return start->shape;
    return std::string(evaluation == "network" ? eval::first_network_shape : eval::patterns_shape);
}

train::Training training_of(const TrainArguments& arguments) {
    const std::string& evaluation = arguments.evaluation;
    if (!evaluation.empty() && evaluation != "patterns" && evaluation != "network") {
        throw UsageError(
            fmt::format("--evaluation must be patterns or network, not '{}'", excerpt(evaluation)));
    }
    if (!arguments.shape.empty()) eval::require_shape(arguments.shape);
    train::Training training = arguments.training;
    training.files.assign(arguments.files.begin(), arguments.files.end());
    training.validation = arguments.validation;
    if (!arguments.start.empty()) training.start = eval::WeightsFile::load(arguments.start);
    training.shape = shape_to_train(arguments, training.start);
    training.checkpoint = arguments.out + ".checkpoint";
    training.on_notice = print_notice;
    return training;
}

train::Trained train_with_progress(train::Training training) {
    const InterruptGuard guard;
    std::optional<ProgressBar> bar;
    training.on_progress = [&](std::uint64_t done, std::uint64_t total) {
        if (!bar) bar.emplace("buffers", total, done);
        bar->update(done);
        return !guard.interrupted();
    };
    return train::train(training);
}

report::Chart loss_chart(const std::vector<train::Losses>& curve) {
    report::Chart chart{"Loss", "Epoch", "Mean squared error", {{"training", {}}, {"validation", {}}}};
    for (const train::Losses& losses : curve) {
        chart.series[0].points.push_back({losses.epoch, losses.train});
        chart.series[1].points.push_back({losses.epoch, losses.validation});
    }
    return chart;
}

void run_train(const TrainArguments& arguments) {
    std::vector<std::string> inputs = arguments.files;
    inputs.insert(inputs.end(), {arguments.start, arguments.validation});
    const OutputGuard weights(arguments.out, FileKind::weights, arguments.force, inputs);
    const OutputGuard curves(arguments.out + ".svg", FileKind::svg, arguments.force, inputs);
    const train::Training training = training_of(arguments);
    const auto started = std::chrono::steady_clock::now();
    const train::Trained trained = train_with_progress(training);
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    if (!trained.weights) {
        throw Error(
            fmt::format("interrupted; the same command resumes from {}", training.checkpoint.string()));
    }
    replace_file(arguments.out, trained.weights->to_bytes());
    replace_file(arguments.out + ".svg", report::to_svg(loss_chart(trained.curve)));
    std::filesystem::remove(training.checkpoint);

    const train::Losses& last = trained.curve.back();
    const train::Validation& validation = trained.validation;
    if (arguments.json) {
        Json report = {{"shape", training.shape},
                       {"train_loss", last.train},
                       {"validation_loss", validation.loss},
                       {"validation_score_loss", validation.score_loss},
                       {"validation_result_loss", validation.result_loss},
                       {"positions", trained.examples},
                       {"seconds", seconds}};
        if (trained.start_validation) report["start_validation_loss"] = trained.start_validation->loss;
        return print_json(report);
    }
    print_line(fmt::format("{}: loss {:.6f} in training, {:.6f} on held-out games; {:.2f} M positions/s",
                           escape_terminal(arguments.out), last.train, validation.loss,
                           static_cast<double>(trained.examples) / seconds / 1e6));
    print_line(fmt::format("On those games: {:.6f} against scores, {:.6f} against results{}",
                           validation.score_loss, validation.result_loss,
                           trained.start_validation ? fmt::format("; the starting weights' loss was {:.6f}",
                                                                  trained.start_validation->loss)
                                                    : ""));
}

}  // namespace

void add_train_command(Command& program) {
    const auto arguments = std::make_shared<TrainArguments>();
    train::Training& training = arguments->training;
    Command command = program.subcommand("train", "Learn an evaluation from files of games",
                                         "pincer train games.bin --evaluation patterns --out my.weights");
    command.texts("FILE", arguments->files, "Games from datagen, all of one variant");
    command.text("--out", arguments->out, "The weights; the loss curves go beside them, in OUT.svg");
    command.require("FILE");
    command.require("--out");
    command.text("--evaluation", arguments->evaluation,
                 "patterns or network (default: that of --shape or --start, or else patterns)");
    command.text("--shape", arguments->shape, fmt::format("One of {}", fmt::join(eval::shape_names(), ", ")));
    command.text("--start", arguments->start, "Weights to go on from, of any variant");
    command.text("--validate", arguments->validation,
                 "Games to judge by, instead of holding out some of FILE");
    command.number("--epochs", training.epochs, 1, 10'000, "Passes over the games");
    command.number("--result-weight", training.result_weight, 0, 1,
                   "The share of the game's result in a target; the rest is the search's score");
    command.number("--later-weight", training.later_weight, 0, 1,
                   "The share of the game's later scores in what the result leaves");
    command.number("--learning-rate", training.learning_rate, 0, 1,
                   "At the start (default: the evaluation's own)");
    command.number("--prior", training.prior, 0, 1000,
                   "How hard rarely seen weights are pulled to zero (default: the evaluation's own)");
    command.number("--batch", training.batch_size, 16, 1'000'000,
                   "Positions for each step (default: the shape's own)");
    command.number("--buffer", training.buffer_size, 1000, 200'000'000,
                   "Positions shuffled at once, 32 bytes each");
    command.number("--seed", training.seed, 0, UINT64_MAX,
                   "For the order of the positions and the first weights");
    command.number("--threads", training.threads, 1, 1024, "Threads");
    command.force_flag(arguments->force);
    command.flag("--json", arguments->json, "Print one JSON object");
    command.action([arguments] { run_train(*arguments); });
}

}  // namespace pincer::cli
