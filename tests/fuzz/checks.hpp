#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "pincer/support/error.hpp"
#include "pincer/support/text.hpp"

namespace pincer::fuzz {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
    return {reinterpret_cast<const char*>(data), size};
}

/// Aborts, which libFuzzer records as a finding, unless the promise `holds`.
inline void expect(bool holds, const char* promise) {
    if (holds) return;
    std::fprintf(stderr, "broken: %s\n", promise);
    std::abort();
}

inline void expect_printable(std::string_view message) {
    expect(!message.empty() && escape_terminal(message) == message, "a message is one printable line");
}

/// What `parse` returns, or nothing if it refuses its input. Any exception but an Error is a finding.
template <class Parse>
auto accepted(Parse parse) -> std::optional<decltype(parse())> {
    try {
        return parse();
    } catch (const Error& error) {
        expect_printable(error.what());
        return std::nullopt;
    }
}

}  // namespace pincer::fuzz
