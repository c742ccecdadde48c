#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace pincer::utf8 {

inline constexpr char32_t replacement = 0xFFFD;
inline constexpr std::size_t max_length = 4;

struct Character {
    char32_t code;
    std::size_t length;  ///< In bytes. A stray byte has length 1 and is its own code.
    bool valid;
};

constexpr bool is_surrogate(char32_t code) {
    return code >= 0xD800 && code <= 0xDFFF;
}

/// The first character of a text that is not empty.
constexpr Character front(std::string_view text) {
    const char32_t lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return {lead, 1, true};
    const Character stray{lead, 1, false};
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || text.size() < length) return stray;

    char32_t code = lead & (0x7F >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if ((text[i] & 0xC0) != 0x80) return stray;
        code = code << 6 | (text[i] & 0x3F);
    }
    constexpr std::array<char32_t, max_length + 1> smallest = {0, 0, 0x80, 0x800, 0x10000};
    if (code < smallest[length] || code > 0x10FFFF || is_surrogate(code)) return stray;
    return {code, length, true};
}

inline void append(char32_t code, std::string& text) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(0xFF80 >> followers | code >> 6 * followers);
    for (int i = followers - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

}  // namespace pincer::utf8
