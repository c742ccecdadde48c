#include "selfplay/datagen.hpp"

#include <fmt/format.h>

#include <chrono>
#include <limits>

#include "cli/command.hpp"
#include "cli/json.hpp"
#include "cli/progress.hpp"
#include "pincer/support/text.hpp"
#include "selfplay/choices.hpp"

namespace pincer::cli {
namespace {

struct DatagenArguments : selfplay::Choices {
    std::optional<std::uint64_t> games;
    std::optional<int> threads;
    std::string out;
    bool json = false;
};

void print_datagen_result(const DatagenArguments& arguments, const selfplay::DatagenResult& result,
                          double seconds) {
    const auto per_second = [&](std::uint64_t amount) { return static_cast<double>(amount) / seconds; };
    const records::Totals& added = result.added;
    if (arguments.json) {
        print_json({{"games", result.in_file.games},
                    {"positions", result.in_file.positions},
                    {"seconds", seconds},
                    {"new_games", added.games},
                    {"new_positions", added.positions},
                    {"nodes", added.nodes}});
        return;
    }
    print_line(fmt::format("{}: {} games, {} positions", escape_terminal(arguments.out), result.in_file.games,
                           result.in_file.positions));
    if (added.games == 0) return print_line("Nothing was left to play.");
    print_line(fmt::format("Played {} games in {:.1f} s: {:.0f} positions/s, {:.0f} nodes/s", added.games,
                           seconds, per_second(added.positions), per_second(added.nodes)));
}

selfplay::DatagenResult generate_with_progress(const selfplay::SelfPlay& setup, selfplay::DatagenRun run) {
    std::optional<ProgressBar> bar;
    run.on_notice = print_notice;
    run.on_progress = [&](const records::Totals& done) {
        const std::uint64_t games = std::min(done.games, run.games);
        if (!bar) bar.emplace("games", run.games, games);
        bar->update(games, fmt::format("{} positions", done.positions));
    };
    return selfplay::generate_games(setup, run);
}

void run_datagen(const DatagenArguments& arguments) {
    const selfplay::SelfPlay setup = selfplay::setup_for(arguments);
    const std::unique_ptr<selfplay::Cluster> cluster = selfplay::join_cluster();
    const auto started = std::chrono::steady_clock::now();
    const selfplay::DatagenResult result =
        generate_with_progress(setup, {.out = arguments.out,
                                       .games = arguments.games.value(),
                                       .threads = arguments.threads.value_or(platform::core_count()),
                                       .cluster = cluster.get()});
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;
    if (!cluster || cluster->rank() == 0) print_datagen_result(arguments, result, elapsed.count());
}

}  // namespace

void add_datagen_command(Command& program) {
    const auto arguments = std::make_shared<DatagenArguments>();
    selfplay::SelfPlay& setup = arguments->setup;
    Command command = program.subcommand("datagen", "Play very fast games against itself, as training data",
                                         "pincer datagen --games 10000 --nodes 2000 --out games.bin");
    command.number("--games", arguments->games, 1, 1'000'000'000'000, "Games in the file when the run ends");
    command.text("--out", arguments->out, "The file of games; one that exists is resumed or extended");
    command.require("--games");
    command.require("--out");
    command.number(
        "--nodes", setup.nodes, 1, 1'000'000'000'000,
        fmt::format("Nodes a move (default {}, unless --depth is given)", selfplay::default_nodes));
    command.number("--depth", setup.depth, 1, search::max_depth, "Depth of each move's search");
    command.number("--seed", setup.seed, 0, std::numeric_limits<std::uint64_t>::max(),
                   "The same seed and settings give the same games");
    command.number("--threads", arguments->threads, 1, 1024, "Games played at once (default: one a core)");
    command.number("--hash", arguments->hash_mb, 1, 65536,
                   "Each thread's table in MB (default: to suit the limit)");
    command.text("--openings", arguments->openings, "Start from these positions, one a line");
    command.number("--random-plies", setup.starts.random_plies, 0, 60, "Mean number of random opening moves");
    command.number("--uneven-share", arguments->uneven_share, 0, 1,
                   "Share of starts that favour one side (default 0.2, or 0 with --openings)");
    command.number("--endgame-share", arguments->endgame_share, 0, 1,
                   "Share of starts with 5 to 16 pieces (default 0.2, or 0 with --openings)");
    command.number("--random-share", setup.random_share, 0, 1,
                   "Share of the moves that are random, for positions off the line of play");
    command.flag("--play-out", arguments->play_out, "Play on through proven wins and dead draws");
    command.flag("--json", arguments->json, "Print one JSON object");
    command.engine_options(setup.engine, {"threads", "hash", "tt-size", "seed", "skill", "multipv", "ponder",
                                          "move-overhead", "pin-threads"});
    command.action([arguments] { run_datagen(*arguments); });
}

}  // namespace pincer::cli
