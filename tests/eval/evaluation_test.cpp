#include <set>

#include "eval/any_evaluator.hpp"
#include "eval/basic.hpp"
#include "eval/product_evaluator.hpp"
#include "eval/windows.hpp"
#include "helpers/catch.hpp"
#include "helpers/folders.hpp"
#include "helpers/instruction_sets.hpp"
#include "helpers/random_play.hpp"
#include "helpers/weights.hpp"
#include "pincer/notation/fen.hpp"
#include "pincer/rules/movegen.hpp"
#include "pincer/support/files.hpp"
#include "support/binary.hpp"

namespace pincer::eval {
namespace {

using test::mentions;

/// Walks the move tree as perft does, so that each evaluation starts from the one before.
template <class Visit>
void walk_tree(const Position& position, int depth, Visit& visit) {
    visit(position);
    if (depth == 0) return;
    for (const Move& move : legal_moves(position, Variant::normal)) {
        walk_tree(position.after<Variant::normal>(move), depth - 1, visit);
    }
}

template <class Simd, class Weights>
void check_against_fresh_portable(const std::shared_ptr<const Weights>& weights) {
    ProductEvaluator<Weights, Simd> incremental(weights);
    int mismatches = 0;
    std::set<Score> scores;
    auto compare = [&](const Position& position) {
        const Score score = incremental(position);
        mismatches += score != ProductEvaluator<Weights, simd::Portable>(weights)(position);
        scores.insert(score);
    };
    Random random(7);
    walk_tree(Position::start(), 2, compare);
    for (int i = 0; i < 40; ++i) walk_tree(test::random_position(random), 1, compare);
    CHECK(mismatches == 0);
    CHECK(scores.size() > 20);
}

TEST_CASE("a product network gives the same bits on every instruction set, updated or fresh", "[eval]") {
    const auto weights =
        test::noisy_weights(*train::make_model(first_network_shape)).as<ProductNetwork<256, 32>>();
    using Contacts = ProductNetwork<256, 32, ContactInputs>;
    const auto contacts = built_in_weights(Variant::normal, "network").value().as<Contacts>();
    test::for_each_instruction_set([&]<class Simd>(Simd) {
        check_against_fresh_portable<Simd>(weights);
        check_against_fresh_portable<Simd>(contacts);
    });
}

TEST_CASE("the contact inputs mark where the sides meet, and who can stop whom", "[eval]") {
    const auto further_inputs = [](const char* fen, int count) {
        std::vector<std::vector<int>> planes;
        for (const Bitboard plane : ContactInputs::planes_of(View::of(parse_fen(fen)))) {
            planes.emplace_back();
            for (const Square square : Squares(plane & all_squares)) planes.back().push_back(number(square));
        }
        return decltype(planes)(planes.begin() + 8, planes.begin() + 8 + count);
    };
    using Planes = std::vector<std::vector<int>>;
    CHECK(further_inputs("W:W28,37:B17,18,19,23,29", 9) ==
          Planes{{28}, {}, {28}, {28}, {28}, {}, {28}, {32}, {}});
    // Seen from Black's side, its man stands on 45, and the other on 6.
    CHECK(further_inputs("B:WK5,45:B6", 7) == Planes{{}, {}, {}, {}, {}, {45}, {6}});
}

TEST_CASE("rows of bytes that would not add up exactly are refused", "[eval]") {
    using Contacts = ProductNetwork<256, 32, ContactInputs>;
    const auto weights = std::make_shared<Contacts>();
    weights->stages[1].inputs[70][3] = GENERATE(128, -128, INT16_MAX);
    CHECK_THROWS_WITH(WeightsFile::parse(WeightsFile::of(Variant::normal, weights).to_bytes(), "w"),
                      mentions("w: a weight is out of range"));
}

TEST_CASE("a window's code has a digit in base three for each of its squares", "[eval]") {
    Random random(4);
    for (int round = 0; round < 20; ++round) {
        const Bitboard own = random.next() & all_squares, enemy = random.next() & all_squares & ~own;
        std::vector<std::size_t> expected, found(windows.size());
        for (const Bitboard window : windows) {
            std::size_t code = 0, place = 1;
            for (const Square square : Squares(window)) {
                code += place * (contains(own, square) + 2 * contains(enemy, square));
                place *= 3;
            }
            expected.push_back(code);
        }
        for_each_window_code(own, enemy,
                             [&](std::size_t window, std::size_t code) { found.at(window) = code; });
        CHECK(found == expected);
        [&]<std::size_t... W>(std::index_sequence<W...>) {
            found = {window_code_portable<windows[W]>(own, enemy)...};
        }
        (std::make_index_sequence<windows.size()>{});
        CHECK(found == expected);
    }
}

TEST_CASE("each set bit is visited once, however many there are", "[eval]") {
    const std::array<std::uint64_t, 4> words = {~std::uint64_t{0}, 0, 0x1FFFF, std::uint64_t{1} << 63};
    std::vector<unsigned> expected, found;
    for (unsigned bit = 0; bit < 256; ++bit) {
        if ((words[bit / 64] >> bit % 64 & 1) != 0) expected.push_back(bit);
    }
    simd::for_each_bit(words, [&](unsigned word, unsigned bit) { found.push_back(64 * word + bit); });
    std::ranges::sort(found);
    CHECK(found == expected);
}

TEST_CASE("every evaluation is the same with the colours exchanged", "[eval]") {
    const std::string shape = GENERATE(from_range(shape_names()));
    const auto learned = make_evaluator(test::noisy_weights(*train::make_model(shape)));
    const Basic<Variant::normal> basic;
    Random random(5);
    for (int i = 0; i < 200; ++i) {
        const Position position = test::random_position(random);
        CHECK(basic(position) == basic(position.mirrored()));
        CHECK((*learned)(position) == (*learned)(position.mirrored()));
    }
}

TEST_CASE("the basic evaluation counts a man as about 100", "[eval]") {
    const Basic<Variant::normal> basic;
    CHECK(basic(Position::start()) == 0);
    CHECK(basic(parse_fen("W:W31-50:B1-19")) == Approx(100).margin(15));
    CHECK(basic(parse_fen("B:W31-50:B1-19")) == Approx(-100).margin(15));
}

TEST_CASE("a wrong weights file is refused with its name and its fault", "[eval]") {
    const std::string sound = test::noisy_weights(*train::make_model(first_network_shape)).to_bytes();
    CHECK(WeightsFile::parse(sound, "w").to_bytes() == sound);
    CHECK_THROWS_WITH(WeightsFile::parse("", "w"), mentions("w: not a Pincer weights file"));
    CHECK_THROWS_WITH(WeightsFile::parse(sound.substr(0, 13), "w"), mentions("cut short"));
    CHECK_THROWS_WITH(WeightsFile::parse(sound.substr(0, 999), "w"), mentions("wrong checksum"));

    std::string changed = sound;
    changed[500] ^= 1;
    CHECK_THROWS_WITH(WeightsFile::parse(changed, "w"), mentions("wrong checksum"));
    changed[8] = 9;
    CHECK_THROWS_WITH(WeightsFile::parse(changed, "w"), mentions("version 9"));
}

TEST_CASE("a weights file names its shape, which must be known and fit the weights", "[eval]") {
    const auto file_with = [](int version, char first, const std::string& rest) {
        const SealedFormat format{"weights file", "PINCERWT", static_cast<std::uint64_t>(version), 2};
        return WeightsFile::parse(format.seal(std::string{first, '\0'} + rest), "w");
    };
    CHECK_THROWS_WITH(file_with(2, 9, "windows-7"), mentions("w: the shape 'windows-7' is not among"));
    CHECK_THROWS_WITH(file_with(2, 9, "windows"), mentions("cut short"));
    CHECK_THROWS_WITH(file_with(2, 8, "patterns" + compress_frame("few")),
                      mentions("size that patterns needs"));
    CHECK_THROWS_WITH(file_with(1, 3, ""), mentions("unknown evaluation"));
    for (const std::string& shape : shape_names()) {
        const WeightsFile file = test::noisy_weights(*train::make_model(shape), Variant::frisian);
        const WeightsFile read = WeightsFile::parse(file.to_bytes(), "w");
        CHECK(read.shape == shape);
        CHECK(read.variant == Variant::frisian);
        CHECK(read.digest() == file.digest());
    }
}

TEST_CASE("weights of format version 1 keep their meaning and their digest", "[eval]") {
    const auto [name, score] =
        GENERATE(std::pair("patterns-v1.weights", -91), std::pair("network-v1.weights", -105));
    const auto path = test::source_path(std::string("tests/samples/") + name);
    const auto file = WeightsFile::load(path);
    CHECK((*make_evaluator(file))(parse_fen("B:W27,28,32,33,38,K45:B12,13,16,18,19,24")) == score);
    CHECK(file.digest() == content_digest(read_file(path, 1 << 20)));
}

}  // namespace
}  // namespace pincer::eval
