#pragma once

#include "pincer/rules/game.hpp"
#include "pincer/support/random.hpp"

namespace pincer::test {

/// Random moves from the start, until the rules end the game or it has `max_plies`.
inline Game random_game(Random& random, Variant variant = Variant::normal, int max_plies = 1000) {
    Game game(Position::start(), variant);
    while (game.plies() < max_plies && !game.outcome()) {
        const MoveList moves = game.legal_moves();
        game.play(moves[random.between(0, moves.size() - 1)]);
    }
    return game;
}

/// Pieces scattered over the board, each a king with chance `king_share`, and either side to move.
inline Position random_position(Random& random, int white_pieces, int black_pieces,
                                double king_share = 0.25) {
    Bitboard occupied = 0;
    Bitboard kings = 0;
    const auto scatter = [&](Side side, int pieces) {
        Bitboard placed = 0;
        while (count(placed) < pieces) {
            const bool is_king = random.fraction() < king_share;
            const Bitboard barred = occupied | (is_king ? 0 : promotion_row(side));
            const Bitboard place = bit(square(random.between(1, square_count))) & ~barred;
            placed |= place;
            occupied |= place;
            if (is_king) kings |= place;
        }
        return placed;
    };
    const Bitboard white = scatter(Side::white, white_pieces);
    const Bitboard black = scatter(Side::black, black_pieces);
    return {random.below(2) == 0 ? Side::white : Side::black, white, black, kings};
}

/// The same, with 1 to 20 pieces a side.
inline Position random_position(Random& random) {
    const int white_pieces = random.between(1, max_pieces_per_side);
    return random_position(random, white_pieces, random.between(1, max_pieces_per_side));
}

}  // namespace pincer::test
