#pragma once

// Users' text on its way in and out. Inside the program, text is valid UTF-8 and a line ends in '\n'.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace pincer {

/// Decodes a stream piece by piece, in constant memory.
///
/// UTF-16 is known by its byte-order mark or its zero bytes. Anything else is UTF-8, and a byte which
/// is not is Windows-1252; so files joined from both kinds read correctly.
/// CR LF and CR become LF. Byte-order marks and DOS end-of-file marks are dropped.
class TextReader {
public:
    /// Throws an Error that names the file if it cannot be opened.
    explicit TextReader(const std::filesystem::path& path);
    /// `input` must outlive the reader. `name` stands for it in messages.
    TextReader(std::istream& input, std::string name);
    TextReader(TextReader&&) noexcept;
    ~TextReader();

    /// Appends some whole characters to `text`, or returns false at the end. Throws an Error if the
    /// stream cannot be read or is plainly not text.
    bool read(std::string& text);
    const std::string& name() const { return name_; }

private:
    enum class Encoding { unknown, bytes, utf16_little, utf16_big };

    Encoding detect_encoding() const;
    // Each returns how much of `bytes_` it used: a character that is cut off waits for its rest.
    std::size_t decode_bytes(bool last, std::string& text);
    std::size_t decode_utf16(bool last, std::string& text);
    void put(char32_t character, std::string& text);

    std::unique_ptr<std::istream> file_;
    std::istream* input_;
    std::string name_;
    std::string bytes_;
    Encoding encoding_ = Encoding::unknown;
    bool after_return_ = false;
    bool legacy_line_ = false;
    bool seen_utf8_ = false;
};

/// All of `bytes`, decoded as by a TextReader.
std::string decode_text(std::string_view bytes, std::string name = "text");

/// The lines of a text, however it was saved.
class LineReader {
public:
    static constexpr std::size_t default_limit = 4096;

    explicit LineReader(const std::filesystem::path& path, std::size_t max_line_bytes = default_limit);
    LineReader(std::istream& input, std::string name, std::size_t max_line_bytes = default_limit);

    /// The next line without its end, valid until the next call. Throws an Error if it is too long.
    std::optional<std::string_view> next();
    /// Of the line last returned, from 1.
    std::uint64_t line_number() const { return line_number_; }
    /// `openings.fen:12`, to begin a message with.
    std::string place() const;

private:
    TextReader reader_;
    std::size_t limit_;
    std::string text_;
    std::size_t used_ = 0;
    std::uint64_t line_number_ = 0;
};

/// Without white space, no-break spaces included, at either end.
std::string_view trim(std::string_view text);
/// With A to Z in lower case.
std::string to_lower(std::string_view text);

/// Safe as content or as a quoted attribute in XML, SVG and HTML. What XML cannot hold becomes U+FFFD.
std::string escape_xml(std::string_view text);
/// One line that cannot steer a terminal: control characters and stray bytes are spelled out, as `\x1b`.
std::string escape_terminal(std::string_view text);
/// The same, but line ends stay.
std::string escape_terminal_lines(std::string_view text);
/// Quoted for a POSIX shell, if it needs it.
std::string shell_word(std::string_view text);
/// The start of a user's text for a message: escaped for a terminal, with `...` where it was cut.
std::string excerpt(std::string_view text, std::size_t max_characters = 40);

}  // namespace pincer
