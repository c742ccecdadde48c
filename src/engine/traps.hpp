#pragma once

#include <vector>

#include "endgame/database.hpp"

namespace pincer {

/// Of moves that all draw, those after which the largest share of the opponent's replies lose. All of them,
/// if none sets a trap without offering a piece.
std::vector<Move> best_traps(const Game& game, const std::vector<Move>& drawing,
                             const endgame::Database& database, endgame::Deadline deadline);

}  // namespace pincer
