#pragma once

#include <optional>
#include <string>

#include "cli/output.hpp"
#include "pincer/rules/position.hpp"

namespace pincer::cli {

struct BoardStyle {
    std::optional<Move> last_move{};  ///< Marked: its ends in brackets, captured pieces as `x`.
    Side bottom = Side::white;
    bool colour = output_has_colour();
};

/// Ten lines, with a key to the square numbers beside the board. Men are `w` and `b`, and kings `W` and `B`.
std::string draw_board(const Position& position, const BoardStyle& style = {});

}  // namespace pincer::cli
