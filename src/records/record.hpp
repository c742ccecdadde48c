#pragma once

// What is kept of a self-play game. docs/data.md gives the layout of the files byte by byte.

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "pincer/rules/position.hpp"
#include "pincer/search/score.hpp"

namespace pincer::records {

/// The longest game that a file holds.
inline constexpr int max_game_plies = 4000;

/// Where a game's first position came from. The values are stored in files.
enum class StartKind : std::uint8_t { balanced, uneven, endgame, file };
inline constexpr std::array<std::string_view, 4> start_kind_names = {"balanced", "uneven", "endgame", "file"};

/// Why a game ended: by one of five rules, or by adjudication. The values are stored in files.
enum class Ending : std::uint8_t {
    no_move,
    first_king,
    repetition,
    king_moves,
    ending_count,
    proven,
    dead_draw,
    too_long,
};
inline constexpr std::array<std::string_view, 8> ending_names = {
    "no_move", "first_king", "repetition", "king_moves", "ending_count", "proven", "dead_draw", "too_long"};

/// A game without its moves.
struct GameSummary {
    std::uint64_t number = 0;  ///< From 0. With the settings, it decides the whole game.
    Position start{};
    StartKind start_kind = StartKind::balanced;
    Ending ending = Ending::no_move;
    int white_result = 0;  ///< 1, 0 or −1.

    constexpr int result_for(Side side) const { return side == Side::white ? white_result : -white_result; }
    bool operator==(const GameSummary&) const = default;
};

struct GameRecord : GameSummary {
    std::vector<Move> moves{};
    std::vector<search::Score> scores{};  ///< One for each move, for the side that made it.

    bool operator==(const GameRecord&) const = default;
};

/// One position of a game, with what there is to learn from it.
struct Sample {
    Position position;
    Move move;            ///< What was played. A capture only if one was compulsory.
    search::Score score;  ///< For the side to move.
    int result;           ///< For the side to move: 1, 0 or −1.
    std::uint64_t game;
    int ply;  ///< From the game's start.
};

}  // namespace pincer::records
