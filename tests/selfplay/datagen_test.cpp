#include <csignal>
#include <nlohmann/json.hpp>
#include <set>
#include <thread>

#include "helpers/catch.hpp"
#include "helpers/folders.hpp"
#include "helpers/process.hpp"
#include "pincer/notation/fen.hpp"
#include "pincer/notation/move_text.hpp"
#include "pincer/notation/pdn.hpp"
#include "pincer/rules/movegen.hpp"
#include "pincer/support/files.hpp"
#include "records/data_stats.hpp"
#include "selfplay/datagen.hpp"
#include "selfplay/self_play.hpp"

namespace pincer::selfplay {
namespace {

using test::mentions;
using Words = std::vector<std::string>;

Words operator+(Words words, const Words& more) {
    words.insert(words.end(), more.begin(), more.end());
    return words;
}

SelfPlay quick_self_play(Variant variant) {
    return {.engine = {.variant = variant, .hash_mb = 1, .evaluation = Evaluation::basic, .bb_size = 0},
            .nodes = 60};
}

std::vector<records::GameRecord> games_in_file(const std::string& path) {
    std::vector<records::GameRecord> games;
    records::RecordSet({path}).for_each_game(
        [&](const records::GameRecord& game, Variant) { games.push_back(game); });
    return games;
}

void check_ending(const records::GameRecord& record, Variant variant) {
    Game game(record.start, variant);
    for (const Move& move : record.moves) {
        REQUIRE(!game.outcome());
        game.play(move);
    }
    const Side last_mover = opposite(game.position().to_move());
    if (record.ending == records::Ending::proven) {
        CHECK(record.result_for(last_mover) * record.scores.back() > search::max_evaluation);
    } else if (record.ending == records::Ending::dead_draw || record.ending == records::Ending::too_long) {
        CHECK(record.white_result == 0);
        CHECK(game.position().kings() != 0);
    } else {
        const std::optional<Side> winner = game.outcome().value().winner;
        CHECK(record.result_for(last_mover) == (!winner ? 0 : winner == last_mover ? 1 : -1));
    }
}

struct DatagenFolder : test::TemporaryFolder {
    Words arguments(const std::string& name, int games) const {
        return {"datagen",
                "--evaluation",
                "basic",
                "--depth",
                "1",
                "--uneven-share",
                "0",
                "--endgame-share",
                "1",
                "--games",
                std::to_string(games),
                "--out",
                *this / name,
                "--json"};
    }

    static nlohmann::json succeed(const Words& words) {
        const test::RunResult run = test::run_pincer(words);
        INFO(run.err);
        REQUIRE(run.exit_code == 0);
        return nlohmann::json::parse(run.out);
    }

    static void fail(const Words& words, int code, const std::string& cause) {
        const test::RunResult run = test::run_pincer(words);
        CHECK(run.exit_code == code);
        CHECK_THAT(run.err, mentions(cause));
    }

    std::string sample = test::source_path("tests/samples/games-v1.bin");
};

TEST_CASE("Self-play gives legal games with true results, whatever was played before", "[data]") {
    const Variant variant = GENERATE(from_range(all_variants));
    SelfPlay setup = quick_self_play(variant);
    setup.adjudicate = GENERATE(true, false);
    SelfPlayer player(setup);
    const records::GameRecord first = player.play(0).record;
    for (std::uint64_t number = 1; number <= 4; ++number) {
        const records::GameRecord record = player.play(number).record;
        REQUIRE(record.scores.size() == record.moves.size());
        check_ending(record, variant);
        if (!setup.adjudicate)
            CHECK((record.ending != records::Ending::proven && record.ending != records::Ending::dead_draw));
        records::for_each_sample(record, variant, [&](const records::Sample& sample) {
            const bool is_last = sample.ply + 1 == static_cast<int>(record.moves.size());
            if (is_last || legal_moves(sample.position, variant).size() > 1) return;
            REQUIRE(std::abs(sample.score + record.scores[sample.ply + 1]) ==
                    search::is_decisive(sample.score));
        });
    }
    CHECK(player.play(0).record == first);
}

TEST_CASE("Random moves offer nothing, repeat with the seed, and are named in the file", "[data]") {
    SelfPlay setup = quick_self_play(Variant::normal);
    setup.starts = {.uneven_share = 0, .endgame_share = 0};
    const records::GameRecord plain = SelfPlayer(setup).play(0).record;
    CHECK_FALSE(SelfPlayer(setup).file_header().settings.contains("random-share"));
    setup.random_share = 1;
    const records::GameRecord strayed = SelfPlayer(setup).play(0).record;
    check_ending(strayed, Variant::normal);
    CHECK(strayed.start == plain.start);
    CHECK(strayed.scores.front() == plain.scores.front());
    CHECK(strayed.moves != plain.moves);
    CHECK_FALSE(can_capture(strayed.start.after(strayed.moves.front(), Variant::normal), Variant::normal));
    CHECK(SelfPlayer(setup).play(0).record == strayed);
    CHECK(SelfPlayer(setup).file_header().settings.at("random-share") == "1");
}

TEST_CASE("Self-play counts as draw-rules says, and its files name other rules than the default", "[data]") {
    SelfPlay setup = quick_self_play(Variant::normal);
    setup.adjudicate = false;
    setup.starts = {.uneven_share = 0, .endgame_share = 0};
    setup.starts.openings = {parse_fen("W:WK47,K48:BK3")};
    CHECK(SelfPlayer(setup).play(0).record.ending == records::Ending::ending_count);
    CHECK_FALSE(SelfPlayer(setup).file_header().settings.contains("draw-rules"));
    setup.engine.draw_rules = DrawRules::none;
    CHECK(SelfPlayer(setup).play(0).record.moves.size() > 10);
    CHECK(SelfPlayer(setup).file_header().settings.at("draw-rules") == "none");
}

TEST_CASE("Starts are playable, varied and shared out as asked", "[data]") {
    const Variant variant = GENERATE(from_range(all_variants));
    const PositionScorer material = [](const Position& at) {
        return 100 * (count(at.own()) - count(at.enemy()));
    };
    std::array<int, records::start_kind_names.size()> kinds{};
    std::set<std::uint64_t> keys;
    int with_kings = 0;
    for (std::uint64_t number = 0; number < 1000; ++number) {
        const auto [position, kind] = choose_start({}, variant, 1, number, material);
        REQUIRE(!Game(position, variant).outcome());
        REQUIRE(parse_fen(to_fen(position)) == position);
        if (kind == records::StartKind::balanced) REQUIRE(material(position) == 0);
        if (kind == records::StartKind::endgame)
            REQUIRE(std::clamp(position.piece_count(), 5, 16) == position.piece_count());
        with_kings += position.kings() != 0;
        ++kinds[static_cast<std::size_t>(kind)];
        keys.insert(position.key());
    }
    CHECK(keys.size() > 995);
    CHECK(kinds[0] == Approx(600).margin(50));
    CHECK(kinds[1] == Approx(200).margin(40));
    CHECK((with_kings > 20) == (variant != Variant::bt));
}

TEST_CASE_METHOD(DatagenFolder, "datagen writes the same games however the run is divided", "[data]") {
    const nlohmann::json whole = succeed(arguments("whole", 200) + Words{"--threads", "1"});
    const std::string expected = read("whole");
    CHECK(whole["games"] == 200);
    CHECK(whole["nodes"] > whole["positions"]);
    CHECK(expected.size() < 4 * whole["positions"].get<std::size_t>());

    succeed(arguments("threads", 200) + Words{"--threads", "3"});
    CHECK(read("threads") == expected);

    succeed(arguments("extended", 70));
    CHECK(succeed(arguments("extended", 200))["new_games"] == 130);
    CHECK(games_in_file(*this / "extended") == games_in_file(*this / "whole"));

    {
        write("killed", "");
        test::Child child(test::pincer_command(arguments("killed", 192)));
        const auto deadline = std::chrono::steady_clock::now() + test::default_patience;
        while (read("killed").size() < 1000 && std::chrono::steady_clock::now() < deadline) {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        }
        child.signal(SIGKILL);
        child.finish();
    }
    CHECK(succeed(arguments("killed", 200))["new_games"] < 200);
    CHECK(read("killed") == expected);

    // A limit on file size, in units of 512 bytes, stands in for a full disk.
    const std::string limit = "ulimit -f " + std::to_string(expected.size() / 1024) + "; exec \"$@\"";
    const test::RunResult full =
        test::run_program(Words{"sh", "-c", limit, "sh"} + test::pincer_command(arguments("full", 200)));
    CHECK(full.exit_code == 1);
    CHECK_THAT(full.err, mentions(*this / "full"));
    CHECK(records::RecordFile(*this / "full").damage().empty());
    CHECK(succeed(arguments("full", 200))["new_games"] == 136);
    CHECK(read("full") == expected);

    fail(arguments("whole", 300) + Words{"--seed", "2"}, 1, "seed is 1 there and 2 here");
    CHECK(succeed(arguments("whole", 10))["new_games"] == 0);
    CHECK(read("whole") == expected);
}

TEST_CASE_METHOD(DatagenFolder, "What all of datagen's engines notice is said once", "[data]") {
    SelfPlay setup = quick_self_play(Variant::normal);
    setup.engine.bb_size = 4;
    setup.engine.bb_path = *this / "nowhere";
    Words notices;
    generate_games(setup, {.out = *this / "games",
                           .games = 24,
                           .threads = 3,
                           .on_notice = [&](const std::string& notice) { notices.push_back(notice); }});
    REQUIRE(notices.size() == 1);
    CHECK_THAT(notices[0], mentions("no endgame databases"));
}

TEST_CASE_METHOD(DatagenFolder, "Two MPI ranks write what one process does", "[data][mpi]") {
    const auto module = std::filesystem::path(test::pincer_binary()).replace_filename("pincer-mpi.so");
    if (!exists(module) ||
        test::run_program({"sh", "-c", "mpirun --version | grep 'Open MPI'"}).exit_code != 0) {
        SKIP_TEST("this needs a build with Open MPI");
    }
    // Shared memory only. Open MPI leaks at exit, which is not ours to mend.
    const Words launcher = {"env",
                            "ASAN_OPTIONS=detect_leaks=0",
                            "mpirun",
                            "--allow-run-as-root",
                            "--oversubscribe",
                            "--mca",
                            "pml",
                            "ob1",
                            "--mca",
                            "btl",
                            "self,vader",
                            "--mca",
                            "oob_tcp_if_include",
                            "lo",
                            "-n",
                            "2"};
    succeed(arguments("alone", 270));
    write("shared", read("alone").substr(0, read("alone").size() / 3));
    const test::RunResult run = test::run_program(
        launcher + test::pincer_command(arguments("shared", 270) + Words{"--threads", "2"}));
    INFO(run.err);
    REQUIRE(run.exit_code == 0);
    CHECK(nlohmann::json::parse(run.out)["new_games"] == 206);
    CHECK(read("shared") == read("alone"));
}

TEST_CASE_METHOD(DatagenFolder, "datagen starts from a file of positions", "[data]") {
    const Words call = {"datagen", "--depth",       "1",         "--games", "6", "--json",
                        "--out",   *this / "games", "--openings"};
    fail(call + Words{write("none", "# nothing\n")}, 1, "no position");
    fail(call + Words{write("over", "B:W50:B\n")}, 1, "already over in B:W50:B");
    succeed(call + Words{write("two", "W:W31-40:B11-20\r\nB:W36-45:B6-15\r\n")});
    const std::vector<records::GameRecord> games = games_in_file(*this / "games");
    CHECK(games.at(0).start == parse_fen("W:W31-40:B11-20"));
    CHECK(games.at(1).start == parse_fen("B:W36-45:B6-15"));
    CHECK(games.at(2).start != games[0].start);
    CHECK(games.at(5).start_kind == records::StartKind::file);
    fail(call + Words{write("one", "W:W31-40:B11-20\n")}, 1, "openings is 2 positions");
}

TEST_CASE_METHOD(DatagenFolder, "Wrong calls of datagen and data are refused", "[data]") {
    fail({"datagen", "--games", "1", "--out", *this / "x", "--uneven-share", ".6", "--endgame-share", ".6"},
         2, "more than 1");
    fail({"data", "stats", *this / "absent"}, 1, "absent");
    fail({"data", "stats", write("empty", "")}, 1, "empty");
    fail({"data", "export", sample, "--out", *this / "x.txt"}, 2, ".npz, .csv or .pdn");
    fail({"data", "export", sample, "--quiet", "--out", *this / "x.pdn"}, 2, "whole games");
    fail({"data", "export", sample, "--out", *this / "absent/x.csv"}, 1, "absent/x.csv");
    const std::string misnamed = write("games.csv", records::encode_file_header({Variant::frisian}));
    fail({"data", "export", misnamed, "--out", misnamed}, 2, "is an input of this command");
    fail({"data", "export", sample, misnamed, "--out", *this / "x.csv"}, 1, "frisian");
}

TEST_CASE_METHOD(DatagenFolder, "data reports damage and reads what is sound", "[data]") {
    const std::string bytes = read_file(sample, 1 << 20);
    const test::RunResult run =
        test::run_pincer({"data", "stats", write("torn", bytes + "PBLK"), sample, "--json"});
    CHECK(run.exit_code == 1);
    CHECK_THAT(run.err, mentions("torn: damage at offset " + std::to_string(bytes.size())));
    const nlohmann::json stats = nlohmann::json::parse(run.out);
    CHECK(stats["games"] == 2 * records::RecordFile(sample).games());
    CHECK(stats["duplicate_games"] == records::RecordFile(sample).games());
}

TEST_CASE_METHOD(DatagenFolder, "Exported PDN holds the games", "[data]") {
    const std::vector<records::GameRecord> games = games_in_file(sample);
    CHECK(succeed({"data", "export", sample, "--out", *this / "x.pdn", "--json"})["games"] == games.size());
    PdnReader reader(*this / "x.pdn");
    for (const records::GameRecord& record : games) {
        const PdnEntry* entry = reader.next();
        REQUIRE((entry != nullptr && entry->error.empty()));
        const Game game = to_game(entry->game);
        CHECK(game.start() == record.start);
        CHECK(std::vector(game.moves().begin(), game.moves().end()) == record.moves);
        CHECK(white_points(entry->game.tag("Result").value()) == record.white_result + 1);
    }
    CHECK(reader.next() == nullptr);
}

TEST_CASE_METHOD(DatagenFolder, "An export keeps the links and permissions of the file that it replaces",
                 "[data]") {
    namespace fs = std::filesystem;
    constexpr fs::perms owner_only = fs::perms::owner_read | fs::perms::owner_write;
    fs::permissions(write("real.csv", "old,table"), owner_only);
    fs::create_symlink("real.csv", *this / "link.csv");
    succeed({"data", "export", sample, "--out", *this / "link.csv", "--json"});
    CHECK(read("real.csv").starts_with("game,ply,"));
    CHECK(fs::status(*this / "real.csv").permissions() == owner_only);
    CHECK(std::distance(fs::directory_iterator(path()), {}) == 2);
}

TEST_CASE_METHOD(DatagenFolder, "Filters choose the positions of an export", "[data]") {
    int all = 0, quiet = 0, level = 0;
    for (const records::GameRecord& game : games_in_file(sample)) {
        records::for_each_sample(game, Variant::normal, [&](const records::Sample& at) {
            ++all;
            quiet += is_quiet(at.position, Variant::normal);
            level += std::abs(at.score) <= 50;
        });
    }
    const auto kept = [&](const Words& filter) {
        const int positions = succeed(Words{"data", "export", sample, "--json", "--out", *this / "x.csv"} +
                                      filter)["positions"];
        const std::string text = read("x.csv");
        CHECK(std::count(text.begin(), text.end(), '\n') == positions + 1);
        return positions;
    };
    CHECK(kept({}) == all);
    CHECK(kept({"--quiet"}) == quiet);
    CHECK(kept({"--max-score", "0.5"}) == level);
    CHECK(kept({"--sample", "0.25"}) == Approx(all / 4.0).epsilon(0.25));
    CHECK(kept({"--sample", "0"}) == 0);
}

TEST_CASE_METHOD(DatagenFolder, "NumPy loads an export, as the manual shows", "[data]") {
    const std::string python = "/usr/bin/python3";
    if (test::run_program({"sh", "-c", python + " -c 'import numpy'"}).exit_code != 0) {
        SKIP_TEST("this needs NumPy");
    }
    // Enough copies that the arrays are written in several pieces.
    const Words call = Words{"data", "export", "--json"} + Words(60, sample);
    const int positions = succeed(call + Words{"--out", *this / "positions.npz"})["positions"];
    succeed(call + Words{"--out", *this / "positions.csv"});

    const std::string manual = read_file(test::source_path("docs/data.md"), 1 << 20);
    const std::size_t begin = manual.find('\n', manual.find("```python"));
    const std::string example = manual.substr(begin, manual.find("```", begin) - begin);
    const test::RunResult run = test::run_program(
        {python, "-"}, "import os, sys\nos.chdir(r'" + path().string() + "')" + example + R"(
import csv
rows = list(csv.DictReader(open("positions.csv")))
columns = {name: data[name].tolist() for name in data.files}
for i in range(0, len(rows), 37):
    at = {name: column[i] for name, column in columns.items()}
    def side(men, kings):
        return ",".join("K" * int(kings[n]) + str(n + 1) for n in np.flatnonzero(men | kings))
    assert rows[i] == {
        "game": str(at["game"]), "ply": str(at["ply"]), "score": "%.2f" % at["score"], "result": str(at["result"]),
        "fen": "WB"[at["side_to_move"]] + ":W" + side(*planes[i, :2]) + ":B" + side(*planes[i, 2:]),
        "move": ("x" if at["move_captured"] else "-").join(map(str, [at["move_from"], at["move_to"]] +
            [n + 1 for n in range(50) if at["move_captured"] >> n & 1]))}, rows[i]
)");
    INFO(run.err);
    CHECK(run.exit_code == 0);
    CHECK_THAT(run.out, mentions("(" + std::to_string(positions) + ", 4, 50)"));
}

}  // namespace
}  // namespace pincer::selfplay
