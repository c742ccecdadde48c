#pragma once

#include <fmt/format.h>

#include <charconv>
#include <string_view>
#include <type_traits>

#include "pincer/support/error.hpp"

namespace pincer {

/// Reads a number from `min` to `max`. Throws a UsageError that names `what`.
template <class Number>
Number parse_number(std::string_view text, std::string_view what, Number min, Number max) {
    const std::string_view digits = text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
    const char* const last = digits.data() + digits.size();
    Number value{};
    const auto [end, error] = std::from_chars(digits.data(), last, value);
    if (error == std::errc{} && end == last && value >= min && value <= max) return value;
    throw UsageError(fmt::format("{} must be a {}number from {} to {}, not '{}'", what,
                                 std::is_integral_v<Number> ? "whole " : "", min, max, text));
}

}  // namespace pincer
