#include "book/book.hpp"

#include <set>

#include "book/growth.hpp"
#include "helpers/catch.hpp"
#include "helpers/folders.hpp"
#include "helpers/process.hpp"
#include "pincer/notation/move_text.hpp"
#include "pincer/rules/movegen.hpp"
#include "pincer/support/error.hpp"
#include "pincer/support/files.hpp"

namespace pincer::book {
namespace {

using test::mentions;

/// Arbitrary, within ten hundredths, but the same each time.
std::optional<search::Score> arbitrary_score(const Position& position) {
    return Random(packed(position.own()), packed(position.enemy())).between(-10, 10);
}

Book grown(Book book, int size, const std::vector<Scorer>& scorers = {arbitrary_score}) {
    while (grow(book, size, scorers)) {
    }
    return book;
}

search::Score minimax_over(const Book& book, const Position& position) {
    if (book.moves(position).empty()) return *arbitrary_score(position);
    search::Score best = -search::infinity;
    for (const Move& move : legal_moves(position, book.variant())) {
        best = std::max(best, -minimax_over(book, position.after(move, book.variant())));
    }
    return best;
}

Position after_opening(std::string_view move) {
    return Position::start().after(parse_move(move, Position::start(), Variant::normal), Variant::normal);
}

/// 32-28 and 33-28 are best, 31-27 is 3 worse, and all others are 50 worse.
Book book_of_first_moves() {
    const auto score = [](const Position& position) -> std::optional<search::Score> {
        if (position == after_opening("32-28") || position == after_opening("33-28")) return 0;
        return position == after_opening("31-27") ? 3 : 50;
    };
    return grown(Book(), 1, {score});
}

std::set<std::string> choices_of(const Book& book, const Game& game, int book_ply, int book_margin) {
    Random random(1);
    std::set<std::string> moves;
    for (int i = 0; i < 200; ++i)
        moves.insert(to_hub(book.choose(game, book_ply, book_margin, random)->move));
    return moves;
}

}  // namespace

TEST_CASE("A book's scores are the minimax of its leaves, also after storage", "[book]") {
    const Variant variant = GENERATE(from_range(all_variants));
    const Book book = Book::parse(grown(Book(variant), 60).to_bytes(), "copy");
    CHECK(book.size() == 60);
    CHECK(book.variant() == variant);
    const std::vector<BookMove> moves = book.moves(Position::start());
    REQUIRE(moves.size() == 9);
    for (const auto& [move, score] : moves) {
        CHECK(score == -minimax_over(book, Position::start().after(move, variant)));
    }
}

TEST_CASE("The margin holds only during the first plies", "[book]") {
    const Book book = book_of_first_moves();
    const std::set<std::string> best = {"32-28", "33-28"};
    CHECK(choices_of(book, Game(), 4, 2) == best);
    CHECK(choices_of(book, Game(), 1, 3) == std::set<std::string>{"31-27", "32-28", "33-28"});
    CHECK(choices_of(book, Game(), 0, 100) == best);

    const Book deeper = grown(book, 2);
    const Game set_up(leaves_to_expand(book, 1).at(0));
    CHECK(choices_of(deeper, set_up, 2, 100).size() == 9);
    CHECK(choices_of(deeper, set_up, 1, 100).size() < 9);

    Random random(1);
    CHECK_FALSE(book.choose(set_up, 4, 4, random));
    CHECK_FALSE(book.choose(Game(Position::start(), Variant::killer), 4, 4, random));
}

TEST_CASE("Good lines are expanded before bad ones", "[book]") {
    const std::vector<Position> leaves = leaves_to_expand(book_of_first_moves(), 3);
    CHECK(std::ranges::is_permutation(std::span(leaves).first(2),
                                      std::array{after_opening("32-28"), after_opening("33-28")}));
    CHECK(leaves.at(2) == after_opening("31-27"));
}

TEST_CASE("Neither threads nor an interruption change a book", "[book]") {
    const std::string whole = grown(Book(), 50).to_bytes();
    CHECK(grown(Book(), 50, {arbitrary_score, arbitrary_score, arbitrary_score}).to_bytes() == whole);

    int searches = 0;
    const auto tiring = [&](const Position& position) {
        return ++searches > 200 ? std::nullopt : arbitrary_score(position);
    };
    const Book begun = Book::parse(grown(Book(), 50, {tiring}).to_bytes(), "begun");
    CHECK(begun.size() > 1);
    CHECK(begun.size() < 50);
    CHECK(grown(begun, 50).to_bytes() == whole);
}

TEST_CASE("A book of version 1 is read, and no damaged one", "[book]") {
    const Book sample = Book::load(test::source_path("tests/samples/v1.book"));
    CHECK(sample.size() == 12);
    CHECK(sample.moves(Position::start()).at(0).score == minimax_over(sample, Position::start()));

    const std::string whole = sample.to_bytes();
    CHECK(whole == read_file(test::source_path("tests/samples/v1.book"), 1 << 20));
    for (std::size_t at = 0; at < whole.size(); ++at) {
        std::string changed = whole;
        changed[at] ^= 2;
        CHECK_THROWS_WITH(Book::parse(changed, "my.book"), mentions("my.book"));
        CHECK_THROWS_AS(Book::parse(whole.substr(0, at), "my.book"), Error);
    }
}

TEST_CASE("The book command resumes, and leaves other files alone", "[book][cli]") {
    const test::TemporaryFolder folder;
    const auto build = [&](const std::string& name, const std::string& positions,
                           const std::string& variant) {
        return test::run_pincer({"book", "build", "--out", folder / name, "--positions", positions, "--nodes",
                                 "500", "--variant", variant, "--json"});
    };
    REQUIRE(build("a.book", "1", "normal").exit_code == 0);
    CHECK_THAT(build("a.book", "5", "normal").out, mentions(R"("positions":5,"added":4)"));
    REQUIRE(build("b.book", "5", "normal").exit_code == 0);
    CHECK(folder.read("a.book") == folder.read("b.book"));
    CHECK_THAT(test::run_pincer({"book", "show", folder / "a.book"}).out, mentions("32-28"));

    CHECK(build("a.book", "6", "killer").exit_code == 2);
    folder.write("notes.txt", "keep me");
    CHECK_THAT(build("notes.txt", "1", "normal").err, mentions("notes.txt: not a Pincer book"));
    CHECK(folder.read("notes.txt") == "keep me");
}

}  // namespace pincer::book
