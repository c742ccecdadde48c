#include "support/binary.hpp"

#include <vector>

#include "helpers/catch.hpp"

namespace pincer::test {
namespace {

constexpr SealedFormat note_format{.noun = "note", .magic = "NOTE", .version = 258, .version_bytes = 2};

}  // namespace

TEST_CASE("A sealed file gives back its body, or says what is wrong with it", "[support]") {
    const std::string file = note_format.seal("abc");
    std::string expected = "NOTE\2\1abc";
    put<std::uint32_t>(expected, checksum(expected));
    CHECK(file == expected);
    CHECK(note_format.unseal(file, "n", 3) == "abc");

    const auto changed_at = [&](std::size_t at) { return std::string(file).replace(at, 1, 1, '\3'); };
    CHECK_THROWS_WITH(note_format.unseal(changed_at(0), "n", 0), "n: not a Pincer note");
    CHECK_THROWS_WITH(note_format.unseal(changed_at(4), "n", 0), mentions("version 259"));
    CHECK_THROWS_WITH(note_format.unseal(changed_at(7), "n", 0), mentions("wrong checksum"));
    CHECK_THROWS_WITH(note_format.unseal(file, "n", 4), "n: the note is damaged: it is cut short");
}

TEST_CASE("A frame expands only to its own size", "[support]") {
    const std::string frame = compress_frame(std::string(1000, 'x'));
    std::vector<std::byte> bytes(1001);
    CHECK_FALSE(expand_frame(frame, bytes));
    CHECK_FALSE(expand_frame(frame, std::span(bytes).first(999)));
    bytes.assign(1000, std::byte{});
    CHECK_FALSE(expand_frame(frame.substr(1), bytes));
    REQUIRE(expand_frame(frame, bytes));
    CHECK((bytes == std::vector(1000, std::byte{'x'})));
}

}  // namespace pincer::test
