#include "pincer/support/text.hpp"

#include <sstream>

#include "helpers/catch.hpp"
#include "helpers/folders.hpp"

namespace pincer::test {
namespace {

std::string utf16_bytes(std::u16string_view text, bool little_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(little_endian ? unit & 0xFF : unit >> 8);
        bytes += static_cast<char>(little_endian ? unit >> 8 : unit & 0xFF);
    }
    return bytes;
}

}  // namespace

TEST_CASE("Text is decoded however it was saved", "[text]") {
    CHECK(decode_text("\xEF\xBB\xBFné\r\n高\rx\n\x1A") == "né\n高\nx\n");
    CHECK(decode_text("Andr\xE9 \x80 \x93ok\x94") == "André € “ok”");
    CHECK(decode_text("Andr\xE9\nСергей") == "André\nСергей");
    CHECK(decode_text("ö \xEB ö") == "ö ë ö");
    // The last two bytes alone would be UTF-8.
    CHECK(decode_text("\x84"
                      "Fu\xDF\x93") == "„Fuß“");
    CHECK(decode_text("").empty());
    for (const bool little_endian : {true, false}) {
        CHECK(decode_text(utf16_bytes(u"\uFEFF高 é\r\n𝄞", little_endian)) == "高 é\n𝄞");
        CHECK(decode_text(utf16_bytes(u"no mark é", little_endian)) == "no mark é");
        CHECK(decode_text(utf16_bytes(u"\uFEFFx\xD834y", little_endian) + 'z') == "x\uFFFDy\uFFFD");
    }
}

TEST_CASE("Characters and line ends survive the seams between pieces", "[text]") {
    for (std::size_t padding = 16'376; padding < 16'386; ++padding) {
        const std::string expected = std::string(padding, 'a') + "𝄞\né";
        CHECK(decode_text(std::string(padding, 'a') + "𝄞\r\né") == expected);
        CHECK(decode_text(utf16_bytes(std::u16string(padding, u'a') + u"𝄞\r\né", true)) == expected);
    }
}

TEST_CASE("What is not text is refused by name", "[text]") {
    using namespace std::string_view_literals;
    CHECK_THROWS_WITH(decode_text("PK\3\4...", "a.zip"), mentions("a.zip is compressed"));
    CHECK_THROWS_WITH(decode_text("\xFF\xFE\0\0a\0\0\0"sv), mentions("UTF-32"));
    CHECK_THROWS_WITH(decode_text("\177ELF\0\0\0\0"sv), mentions("not a text file"));
    const TemporaryFolder folder;
    CHECK_THROWS_WITH(TextReader(folder.path()), mentions("is a folder"));
    CHECK_THROWS_WITH(TextReader(folder / "missing.txt"), mentions("missing.txt"));
}

TEST_CASE("Lines are numbered and limited", "[text]") {
    std::istringstream short_lines("one\r\n\r\nthree");
    LineReader lines(short_lines, "f", 5);
    CHECK(lines.next() == "one");
    CHECK(lines.next() == "");
    CHECK(lines.next() == "three");
    CHECK(lines.place() == "f:3");
    CHECK_FALSE(lines.next());

    std::istringstream endless("ok\n" + std::string(1'000'000, 'x'));
    LineReader limited(endless, "g", 5);
    CHECK(limited.next() == "ok");
    CHECK_THROWS_WITH(limited.next(), "g:2: the line is longer than 5 bytes");
    CHECK(endless.tellg() < 100'000);
}

TEST_CASE("Escaped text stays text", "[text]") {
    CHECK(escape_xml("<a b=\"é\">&'\x01\xFF") == "&lt;a b=&quot;é&quot;&gt;&amp;&#39;\uFFFD\uFFFD");
    CHECK(escape_terminal("é\x1b[2J\n\xC2\x9B\xFF") == "é\\x1b[2J\\x0a\\x9b\\xff");
    CHECK(escape_terminal_lines("a\x07\nb") == "a\\x07\nb");
    CHECK(shell_word("a/b-1.fen") == "a/b-1.fen");
    CHECK(shell_word("it's $5") == R"('it'\''s $5')");
    CHECK(excerpt("ééé", 2) == "éé...");
    CHECK(trim("\u00A0 a b\t\n") == "a b");
}

}  // namespace pincer::test
