#include "study/bench_positions.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "pincer/rules/movegen.hpp"
#include "pincer/support/random.hpp"

namespace pincer::study {
namespace {

/// The lead in pieces after `depth` plies and the captures that follow, a king counting as three.
int lead_in_pieces(const Position& position, Variant variant, int depth, int alpha, int beta) {
    if (depth <= 0 && !can_capture(position, variant)) {
        const auto worth = [&](Bitboard pieces) {
            return count(pieces) + 2 * count(pieces & position.kings());
        };
        return worth(position.own()) - worth(position.enemy());
    }
    for (const Move& move : legal_moves(position, variant)) {
        alpha = std::max(alpha,
                         -lead_in_pieces(position.after(move, variant), variant, depth - 1, -beta, -alpha));
        if (alpha >= beta) break;
    }
    return alpha;
}

bool stays_level(const Position& position, Variant variant, int depth) {
    return lead_in_pieces(position, variant, depth, -1, 1) == 0;
}

/// A random move among those that keep the material level, or nothing if there is none.
std::optional<Position> after_level_move(const Position& position, Variant variant, Random& random) {
    std::vector<Position> choices;
    for (const Move& move : legal_moves(position, variant)) {
        const Position next = position.after(move, variant);
        if (next.kings() == 0 && stays_level(next, variant, 2)) choices.push_back(next);
    }
    if (choices.empty()) return std::nullopt;
    return choices[random.below(choices.size())];
}

std::optional<Position> play_down_to(int pieces, Variant variant, Random& random) {
    std::optional position = Position::start();
    while (position && (position->piece_count() > pieces || !is_quiet(*position, variant))) {
        position = after_level_move(*position, variant, random);
    }
    const bool is_fit =
        position && position->piece_count() >= pieces - 2 && stays_level(*position, variant, 6);
    return is_fit ? position : std::nullopt;
}

}  // namespace

std::vector<Position> bench_positions(Variant variant) {
    constexpr std::array stages = {36, 32, 28, 24, 20, 16};  // Pieces on the board.
    constexpr std::size_t total = 4 * stages.size();
    Random random(2019);
    std::vector<Position> positions;
    while (positions.size() < total) {
        const int pieces = stages[positions.size() % stages.size()];
        if (const auto position = play_down_to(pieces, variant, random)) positions.push_back(*position);
    }
    return positions;
}

}  // namespace pincer::study
