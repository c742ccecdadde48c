#pragma once

#include <cstdint>
#include <string>

#include "notation/text_cursor.hpp"

namespace pincer::detail {

struct PdnToken {
    enum class Kind {
        end,
        tag,           ///< `text` is the name.
        comment,       ///< `text` is without its braces.
        line_comment,  ///< `text` is without its `%`.
        number,
        dots,
        move,  ///< `text` is digits, `-` and `x`.
        mark,
        open,
        close,
        setup,  ///< `value` is the FEN.
        result,
        bad_tag,  ///< `text` says what is wrong.
        bad,      ///< The same.
    };

    Kind kind = Kind::end;
    std::string text;
    std::string value;
    std::uint64_t line = 1;
    std::uint64_t offset = 0;

    bool is_comment() const { return kind == Kind::comment || kind == Kind::line_comment; }
};

/// Splits PDN into tokens. What is malformed becomes a bad token, so that the games after it are found.
class PdnLexer {
public:
    explicit PdnLexer(TextReader reader);

    /// Overwrites `token`, reusing its storage.
    void read(PdnToken& token);
    /// Whether the file ends within a short distance, with nothing but comments before.
    bool only_comments_remain();

    TextCursor& cursor() { return cursor_; }

private:
    using Kind = PdnToken::Kind;

    // Each fills in the token's text and returns its kind.
    Kind read_any(PdnToken& token);
    Kind read_numeric(std::string& text);
    Kind result_or_remark();
    Kind read_mark(std::string& text);
    Kind read_bracket(std::string& text);
    Kind read_comment(std::string& text);
    Kind read_line_comment(std::string& text);
    Kind read_tag(PdnToken& token);
    Kind read_setup(PdnToken& token);
    Kind read_unknown(std::string& text);

    /// Reads `"value"` and `closer` on one line, or nothing.
    bool take_quoted(char closer, std::string& value);
    bool take_digits(std::string& text);
    bool take_separator(std::string& text);
    void skip_blanks();
    void skip_white_space();
    void skip_line();
    /// The distance of the first byte from `ahead` on that is no blank.
    std::size_t after_blanks(std::size_t ahead);
    bool tag_line_at(std::size_t ahead);

    TextCursor cursor_;
};

}  // namespace pincer::detail
