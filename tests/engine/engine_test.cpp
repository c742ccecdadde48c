#include "pincer/engine/engine.hpp"

#include <set>

#include "endgame/database.hpp"
#include "helpers/catch.hpp"
#include "helpers/folders.hpp"
#include "helpers/process.hpp"
#include "helpers/random_play.hpp"
#include "helpers/weights.hpp"
#include "pincer/notation/fen.hpp"
#include "pincer/notation/move_text.hpp"
#include "pincer/rules/movegen.hpp"
#include "pincer/support/error.hpp"

namespace pincer {
namespace {

using test::mentions;

Options small_engine(Variant variant = Variant::normal) {
    return {.variant = variant, .hash_mb = 1, .bb_size = 0, .book = false};
}

/// For tests of the search, whose answers must not move with the shipped weights.
Engine basic_engine() {
    Options options = small_engine();
    options.evaluation = Evaluation::basic;
    return Engine(options);
}

Options with_two_pieces(const test::TemporaryFolder& folder) {
    REQUIRE(test::run_pincer({"endgame", "build", "--pieces", "2", "--dir", folder / "bb"}).exit_code == 0);
    Options options = small_engine();
    options.bb_size = 2;
    options.bb_path = folder / "bb";
    return options;
}

Report analyse(Engine& engine, const Game& game, search::Depth depth) {
    return engine.search(game, {.limits = {.depth = depth}, .analysis = true});
}

void play_moves(Game& game, std::initializer_list<std::string_view> moves) {
    for (const std::string_view text : moves) game.play(parse_move(text, game.position(), game.variant()));
}

TEST_CASE("one thread searches the same tree every time", "[engine]") {
    Engine engine(small_engine());
    const Request request{.limits = {.nodes = 20'000}};
    const Report first = engine.search(Game(), request);
    CHECK(first.statistics.nodes == 20'000);
    // The table is kept, so a depth that it has seen costs less than it does a new engine.
    Engine fresh(small_engine());
    CHECK(analyse(engine, Game(), 8).statistics.nodes < analyse(fresh, Game(), 8).statistics.nodes);
    engine.new_game();
    const Report again = engine.search(Game(), request);
    CHECK(again.lines.front().moves == first.lines.front().moves);
    CHECK(again.statistics.passes == first.statistics.passes);
}

TEST_CASE("every line is legal, in every variant and with any table", "[engine][threads]") {
    Random random(11);
    for (const Variant variant : all_variants) {
        Options options = small_engine(variant);
        options.threads = 2;
        options.multipv = 3;
        Engine engine(options);
        for (int i = 0; i < 8; ++i) {
            const Game game = test::random_game(random, variant, random.between(0, 90));
            const Report report = analyse(engine, game, 5);
            std::set<std::string> first_moves;
            for (const Line& line : report.lines) {
                Game copy = game;
                for (const Move& move : line.moves) REQUIRE_NOTHROW(copy.play(move));
                first_moves.insert(to_hub(line.moves.front()));
            }
            CHECK(std::ssize(first_moves) == std::min(3, game.legal_moves().size()));
            CHECK(std::ranges::is_sorted(report.lines, std::greater{}, &Line::score));
        }
    }
}

TEST_CASE("the search finds a shot and gives the distance of a win", "[engine]") {
    Engine engine = basic_engine();
    // A composition from the PDN standard's test files.
    const Report shot = analyse(engine, Game(parse_fen("W:W6,17,18,38,41:B8,14,24,34,36")), 12);
    CHECK(to_hub(*shot.move()) == "17-12");
    CHECK(shot.score > search::max_evaluation);
    CHECK(analyse(engine, Game(parse_fen("W:W32:B27")), 4).score == search::win_in(1));
    const Report over = analyse(engine, Game(parse_fen("B:W50:B")), 4);
    CHECK(!over.move());
    CHECK(over.score == search::loss_in(0));
}

TEST_CASE("each variant's way to win is seen", "[engine]") {
    Engine breakthrough(small_engine(Variant::bt));
    CHECK(analyse(breakthrough, Game(parse_fen("W:W7:B20,25,30"), Variant::bt), 3).score ==
          search::win_in(1));
    Engine losing(small_engine(Variant::losing));
    CHECK(analyse(losing, Game(parse_fen("W:W32:B22"), Variant::losing), 4).score == search::win_in(2));
}

TEST_CASE("the search knows the draw rules", "[engine]") {
    Engine engine = basic_engine();
    SECTION("the side that is lost takes a third repetition") {
        Game game(parse_fen("B:WK47,K48,K49,K50,36,45:BK1"));
        play_moves(game, {"1-7", "47-42", "7-1", "42-47", "1-7", "47-42", "7-1", "42-47"});
        const Report report = analyse(engine, game, 3);
        CHECK(report.score == search::draw_score);
        CHECK(to_hub(*report.move()) == "1-7");
    }
    SECTION("two kings cannot catch one in five moves") {
        CHECK(analyse(engine, Game(parse_fen("W:WK47,K48:BK5")), 14).score == search::draw_score);
    }
}

TEST_CASE("a move time ends the search, and pondering suspends it", "[engine]") {
    Engine engine(small_engine());
    CHECK(engine.search(Game(), {.limits = {.move_time = 0.0}}).move());
    CHECK(engine.search(Game(), {.limits = {.clock = search::GameClock{-1, 0, 0}}}).move());

    search::Control control(true);
    const auto hit_at_nine = [&](const Report& report) {
        if (report.depth == 9) control.ponder_hit();
    };
    CHECK(engine.search(Game(), {{.move_time = 0.0}, false, &control, hit_at_nine}).depth >= 9);
}

TEST_CASE("options that cannot be used are refused, and change nothing", "[engine]") {
    const test::TemporaryFolder folder;
    Engine engine(small_engine());
    const auto refusal = [&](std::string_view name, const std::string& value) -> std::string {
        try {
            Options options = engine.options();
            set_option(options, name, value);
            engine.configure(options);
        } catch (const Error& error) {
            return error.what();
        }
        return "accepted";
    };
    CHECK_THAT(refusal("threads", "two"),
               mentions("threads must be a whole number from 1 to 1024, not 'two'"));
    CHECK_THAT(refusal("move-overhead", "nan"), mentions("'nan'"));
    CHECK_THAT(refusal("algorithm", "best"), mentions("aspiration-pvs"));
    CHECK_THAT(refusal("colour", "red"), mentions("'colour'"));
    CHECK_THAT(refusal("eval-file", folder / "absent"), mentions("absent"));
    const std::string killer =
        test::noisy_weights(*train::make_model("patterns"), Variant::killer).to_bytes();
    CHECK_THAT(refusal("eval-file", folder.write("w", killer)), mentions("made for the variant killer"));
    CHECK(engine.options() == small_engine());
    CHECK(analyse(engine, Game(), 3).move());
    CHECK_THROWS_AS(Engine(Options{.threads = 0}), UsageError);
}

TEST_CASE("the databases decide the root and end the search below it", "[engine]") {
    const test::TemporaryFolder folder;
    Engine engine(with_two_pieces(folder));

    const Report inside = analyse(engine, Game(parse_fen("W:WK46:B1")), 1);
    CHECK(inside.source == Report::Source::database);
    CHECK(inside.score > search::known_win_floor);
    const Report above = analyse(engine, Game(parse_fen("W:WK3:B26,36")), 6);
    CHECK(above.source == Report::Source::search);
    CHECK(above.score > search::known_win_floor);
    CHECK(above.score < search::known_win_ceiling);
}

TEST_CASE("of the moves that draw, the one that leaves the most ways to lose is played", "[engine]") {
    const test::TemporaryFolder folder;
    const Options options = with_two_pieces(folder);
    Engine engine(options);
    const endgame::Database database(options.bb_path, Variant::normal, 2);
    const auto losing_share = [&](const Position& after) {
        const MoveList replies = legal_moves(after, Variant::normal);
        return std::count_if(replies.begin(), replies.end(),
                             [&](const Move& reply) {
                                 return database.probe(after.after<Variant::normal>(reply)) ==
                                        endgame::Result::win;
                             }) /
               static_cast<double>(replies.size());
    };
    for (const char* fen : {"W:WK36:BK4", "W:WK50:BK3", "W:WK27:BK5"}) {
        const Position position = parse_fen(fen);
        double best = 0;
        const endgame::RootVerdict verdict = database.judge(Game(position)).value();
        for (const Move& move : verdict.moves)
            best = std::max(best, losing_share(position.after<Variant::normal>(move)));
        CHECK(best > 0);
        CHECK(losing_share(position.after<Variant::normal>(*analyse(engine, Game(position), 4).move())) ==
              best);
    }
}

TEST_CASE("a low skill varies its moves, but takes no move that loses at once", "[engine]") {
    Options options = small_engine();
    options.skill = 4;
    options.seed = 1;
    Engine engine(options);
    std::set<std::string> openings;
    for (int i = 0; i < 30; ++i) {
        openings.insert(to_hub(*engine.search(Game(), {}).move()));
        CHECK(to_hub(*engine.search(Game(parse_fen("W:W32:B23,5")), {}).move()) == "32-27");
    }
    CHECK(openings.size() > 1);
}

}  // namespace
}  // namespace pincer
