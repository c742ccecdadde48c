#include "engine/traps.hpp"

#include <algorithm>

namespace pincer {
namespace {

double share_of_losing_replies(Game& game, const endgame::Database& database, endgame::Deadline deadline) {
    const MoveList replies = game.legal_moves();
    if (game.outcome() || replies[0].is_capture()) return 0;
    int losing = 0;
    for (const Move& reply : replies) {
        game.play(reply);
        losing += !game.outcome() &&
                  database.probe(game.position(), game.draw_counts(), deadline) == endgame::Result::win;
        game.undo();
    }
    return static_cast<double>(losing) / replies.size();
}

}  // namespace

std::vector<Move> best_traps(const Game& game, const std::vector<Move>& drawing,
                             const endgame::Database& database, endgame::Deadline deadline) {
    Game ahead = game;
    std::vector<Move> best;
    double best_share = 0;
    for (const Move& move : drawing) {
        ahead.play(move);
        const double share = share_of_losing_replies(ahead, database, deadline);
        ahead.undo();
        if (share > best_share) best.clear();
        best_share = std::max(best_share, share);
        if (share == best_share) best.push_back(move);
    }
    return best;
}

}  // namespace pincer
