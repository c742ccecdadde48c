#pragma once

#include <concepts>

#include "pincer/rules/position.hpp"
#include "pincer/search/score.hpp"

namespace pincer::eval {

using search::Score;

/// Judges a position for the side to move, which has no capture. Each thread has its own.
template <class E>
concept Evaluator = requires(E evaluate, const Position& position) {
    { evaluate(position) } -> std::same_as<Score>;
};

/// The board turned so that the side to move plays north, as White does. An evaluation of views is
/// symmetric in the colours by construction, and still knows whose move it is.
struct View {
    Bitboard own;
    Bitboard enemy;
    Bitboard kings;

    static constexpr View of(const Position& position) {
        if (position.to_move() == Side::white) return {position.own(), position.enemy(), position.kings()};
        return {rotated(position.own()), rotated(position.enemy()),
                position.kings() != 0 ? rotated(position.kings()) : 0};
    }

    constexpr Bitboard own_men() const { return own & ~kings; }
    constexpr Bitboard enemy_men() const { return enemy & ~kings; }
    constexpr Bitboard own_kings() const { return own & kings; }
    constexpr Bitboard enemy_kings() const { return enemy & kings; }
    constexpr Bitboard empty() const { return all_squares ^ own ^ enemy; }
    constexpr int piece_count() const { return count(own | enemy); }
};

/// The squares of a rectangle of rows and columns.
constexpr Bitboard region(int top, int left, int height, int width) {
    Bitboard set = 0;
    for (int row = top; row < top + height; ++row) {
        for (int column = left; column < left + width; ++column) {
            if (is_dark_square(row, column)) set |= bit(square_at(row, column));
        }
    }
    return set;
}

/// How many more of `men` stand on the east wing than on the west, the outer columns counting double.
constexpr int skew(Bitboard men) {
    constexpr Bitboard far_west = region(0, 0, 10, 2), west_wing = region(0, 0, 10, 4);
    constexpr Bitboard far_east = region(0, 8, 10, 2), east_wing = region(0, 6, 10, 4);
    return count(men & far_east) + count(men & east_wing) - count(men & far_west) - count(men & west_wing);
}

}  // namespace pincer::eval
