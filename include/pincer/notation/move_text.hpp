#pragma once

#include <span>
#include <string>
#include <string_view>

#include "pincer/rules/position.hpp"

namespace pincer {

/// `32-28`, `28x19`, or the landing squares of a capture where the short form is ambiguous.
std::string to_text(const Move& move, const Position& position, Variant variant);
/// Reads any written form that exactly one legal move fits, also Hub's, with the captured squares in any
/// order. Throws an Error that names the cause, with the candidates if several fit.
Move parse_move(std::string_view text, const Position& position, Variant variant);

/// From, to, then the captured squares in rising order: `28x19x23`.
std::string to_hub(const Move& move);
/// The moves in Hub form, separated by spaces.
std::string to_hub(std::span<const Move> line);

}  // namespace pincer
