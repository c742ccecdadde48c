// The conventions of the command line, and analyze, perft and bench, through the real program.

#include <csignal>
#include <nlohmann/json.hpp>
#include <set>

#include "helpers/catch.hpp"
#include "helpers/folders.hpp"
#include "helpers/process.hpp"
#include "helpers/tables.hpp"
#include "pincer/rules/movegen.hpp"
#include "study/bench_positions.hpp"

namespace pincer::test {
namespace {

/// Runs the words of `call` with `--json`.
nlohmann::json answer_to(const std::string& call) {
    const RunResult result = run_pincer(split_text(call + " --json", ' '));
    CAPTURE(call, result.err);
    REQUIRE(result.exit_code == 0);
    return nlohmann::json::parse(result.out);
}

void check_call_fails(const std::string& call, int exit_code, const std::string& cause) {
    const RunResult result = run_pincer(split_text(call, ' '));
    CAPTURE(call);
    CHECK(result.exit_code == exit_code);
    CHECK(result.out.empty());
    CHECK_THAT(result.err, mentions(cause));
}

}  // namespace

TEST_CASE("Every command has help with an example", "[cli]") {
    const std::vector<std::string> lines = split_text(run_pincer({"--help"}).out, '\n');
    auto line = std::find(lines.begin(), lines.end(), "Commands:");
    REQUIRE(line != lines.end());
    while (++line != lines.end() && !line->empty()) {
        const std::string name = line->substr(2, line->find(' ', 2) - 2);
        if (name.empty()) continue;
        const RunResult help = run_pincer({name, "--help"});
        CHECK(help.exit_code == 0);
        CHECK_THAT(help.out, mentions("Example:") && mentions("pincer " + name));
    }
    CHECK(run_pincer({"--version"}).out.starts_with("Pincer "));
}

TEST_CASE("A wrong call exits with 2, and bad data with 1", "[cli]") {
    check_call_fails("analyse-it", 2, "unknown command 'analyse-it'");
    check_call_fails("analyze --deep 3", 2, "unknown option '--deep'");
    check_call_fails("perft", 2, "--depth");
    check_call_fails("analyze --time nan", 2, "'nan'");
    check_call_fails("analyze --nodes -1", 2, "'-1'");
    check_call_fails("analyze --depth 3x", 2, "'3x'");
    check_call_fails("analyze --algorithm best", 2, "mtdfix");
    check_call_fails("analyze --infinite --depth 3", 2, "--infinite");
    check_call_fails("analyze W:W55:B1", 1, "square 55");
    check_call_fails("analyze --moves 32-23", 1, "ply 1");
    check_call_fails("bench --positions no-such.fen", 1, "no-such.fen");
}

TEST_CASE("Arguments and file names cannot steer the terminal", "[cli]") {
    check_call_fails("x\x1b[2J", 2, "unknown command 'x\\x1b[2J'");
    check_call_fails("analyze --depth \x1b[2J", 2, "not '\\x1b[2J'");
    check_call_fails("analyze --variant \x1b[2J", 2, "not '\\x1b[2J'");

    const TemporaryFolder folder;
    const std::string name = folder / "\x1b[2J";
    const std::vector<std::vector<std::string>> calls = {
        {"datagen", "--games", "1", "--nodes", "50", "--out", name + ".bin"},
        {"data", "export", name + ".bin", "--out", name + ".csv"},
        {"book", "build", "--positions", "1", "--nodes", "50", "--out", name + ".book"},
        {"endgame", "build", "--pieces", "2", "--dir", name}};
    for (const std::vector<std::string>& call : calls) {
        CHECK_THAT(run_pincer(call).out, mentions("\\x1b[2J") && !mentions("\x1b"));
    }
}

TEST_CASE("With no command, a client on a pipe is answered in Hub", "[cli]") {
    CHECK_THAT(run_pincer({}, "hub\nquit\n").out, mentions("id name=Pincer") && mentions("wait"));
    CHECK_THAT(run_pincer({"--threads", "3"}, "hub\nquit\n").out, mentions("name=threads value=3"));
}

TEST_CASE("Output that cannot be written is a failure", "[cli]") {
    const RunResult full = run_program({"sh", "-c", R"("$0" perft --depth 1 > /dev/full)", pincer_binary()});
    CHECK(full.exit_code == 1);
    CHECK_THAT(full.err, mentions("standard output"));

    Child unread(pincer_command({"analyze", "--infinite", "--bb-size", "0"}));
    unread.close_output();
    const RunResult result = unread.finish();
    CHECK(result.exit_code == 1);
    CHECK(result.err.empty());
}

TEST_CASE("The log goes to standard error or to a file", "[cli]") {
    const TemporaryFolder folder;
    CHECK_THAT(run_pincer({"analyze", "--depth", "2", "--log-level", "debug"}).err, mentions("debug:"));
    CHECK(
        run_pincer({"analyze", "--depth", "2", "--bb-size", "0", "--log-file", folder / "log"}).err.empty());
    CHECK_THAT(folder.read("log"), mentions("[debug]"));
}

TEST_CASE("perft counts, in total and by move", "[cli]") {
    CHECK(answer_to("perft --depth 0")["leaves"] == 1);
    CHECK(answer_to("perft --depth 5 --threads 2")["leaves"] == 27117);
    CHECK(answer_to("perft --depth 4 --variant frisian")["leaves"] == 3874);
    CHECK(answer_to("perft B:W50:B --depth 3")["leaves"] == 0);
    CHECK(answer_to("perft --depth 2 --divide")["divide"]["32-28"] == 9);
    CHECK_THAT(run_pincer({"perft", "--depth", "2", "--divide"}).out,
               mentions("32-28    9\n") && mentions("81 leaves"));
}

TEST_CASE("analyze reports its move, score and lines", "[cli]") {
    const nlohmann::json win = answer_to("analyze W:W28:B23 --depth 4 --bb-size 0");
    CHECK(win["move"] == "28x19x23");
    CHECK(win["pv"] == nlohmann::json::array({"28x19x23"}));
    CHECK(win["score"] == 99.99);
    for (const char* key : {"depth", "nodes", "seconds", "passes", "fixes", "final_fixes"})
        CHECK(win[key].is_number());

    const nlohmann::json lines = answer_to("analyze --depth 4 --multipv 3")["lines"];
    REQUIRE(lines.size() == 3);
    CHECK(lines[0]["move"] != lines[1]["move"]);
    CHECK(lines[0]["score"] >= lines[2]["score"]);
    CHECK(answer_to("analyze B:W50:B --depth 2")["move"].is_null());
}

TEST_CASE("analyze draws the board and marks the last move", "[cli]") {
    const RunResult result = run_pincer({"analyze", "W:W28:B23,K1", "--moves", "28x19", "--depth", "2"});
    CHECK(result.out.starts_with("     B     .     .     .     .          1     2     3     4     5\n"));
    CHECK_THAT(result.out,
               mentions("[w]") && mentions(" x ") && mentions("Black to move") && !mentions("\x1b"));
}

TEST_CASE("Ctrl-C ends an analysis with its best move", "[cli]") {
    Child analysis(pincer_command({"analyze", "--infinite"}));
    analysis.read_until("    3 ");
    analysis.signal(SIGINT);
    const RunResult result = analysis.finish();
    CHECK(result.exit_code == 0);
    CHECK_THAT(result.out, mentions("best move 3"));
}

TEST_CASE("bench repeats its node count, which depends on the search", "[cli]") {
    const TemporaryFolder folder;
    const std::string call =
        "bench --depth 5 --hash 1 --positions " + folder.write("a.fen", "W:W31-50:B1-20\nB:W50:B\n");
    const nlohmann::json nodes = answer_to(call)["nodes"];
    CHECK(answer_to(call)["nodes"] == nodes);
    CHECK(answer_to(call + " --algorithm alphabeta")["nodes"] != nodes);
    CHECK(answer_to("bench --depth 1 --hash 1")["searches"].size() == 24);
}

TEST_CASE("The built-in positions are distinct and quiet", "[cli]") {
    for (const Variant variant : {Variant::normal, Variant::frisian}) {
        std::set<std::uint64_t> keys;
        for (const Position& position : study::bench_positions(variant)) {
            CHECK(is_quiet(position, variant));
            keys.insert(position.key());
        }
        CHECK(keys.size() == 24);
    }
}

}  // namespace pincer::test
