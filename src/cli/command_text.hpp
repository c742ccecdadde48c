#pragma once

// Command lines to print, so that a reader can repeat what a report shows.

#include <string>
#include <string_view>

#include "pincer/engine/options.hpp"

namespace pincer::cli {

/// Quoted for a POSIX shell, if it needs it.
inline std::string shell_word(std::string_view text) {
    constexpr std::string_view plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/";
    if (!text.empty() && text.find_first_not_of(plain) == std::string_view::npos) return std::string(text);
    std::string word = "'";
    for (const char letter : text) word += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    return word + "'";
}

/// The flags that turn `defaults` into `options`, each after a space.
inline std::string option_flags(const Options& options, Options defaults) {
    std::string flags;
    for (const Parameter& parameter : parameters()) {
        const std::string value = parameter.get(options);
        if (value == parameter.get(defaults)) continue;
        flags += " --" + parameter.name + " " + shell_word(value);
        parameter.set(defaults, value);  // Some parameters are another's second name.
    }
    return flags;
}

}  // namespace pincer::cli
