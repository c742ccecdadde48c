#pragma once

#include <cstdint>

#include "pincer/rules/detail/captures.hpp"
#include "pincer/rules/detail/rays.hpp"
#include "pincer/rules/move.hpp"
#include "pincer/rules/position.hpp"

namespace pincer {

/// Where the men of the side to move can step, along the shorter shift (6) and the longer (7).
struct ManSteps {
    Bitboard by_six;
    Bitboard by_seven;
};

constexpr ManSteps man_steps(Side side, Bitboard men, Bitboard empty) {
    // A rotation serves both colours without a branch; what it carries round falls on no square,
    // because no man stands on its own promotion row.
    const bool white = side == Side::white;
    return {std::rotl(men, white ? north_east : south_west) & empty,
            std::rotl(men, white ? north_west : south_east) & empty};
}

template <Variant V>
constexpr bool is_decided_by_king(const Position& position) {
    return rules_of(V).first_king_wins && position.kings() != 0;
}

/// Whether the side to move must capture.
template <Variant V>
constexpr bool can_capture(const Position& position) {
    const Bitboard empty = position.empty();
    if (detail::capturing_men<V>(position.own(), position.enemy(), empty) != 0) return true;
    for (const Square king : Squares(position.own() & position.kings())) {
        if (detail::king_can_capture<V>(king, position.enemy(), empty)) return true;
    }
    return false;
}

/// Fills an empty list with the legal captures.
template <Variant V>
void add_captures(const Position& position, MoveList& moves) {
    detail::CaptureFinder<V> finder(position, moves);
    const Bitboard men = position.own() & ~position.kings();
    for (const Square man : Squares(detail::capturing_men<V>(men, position.enemy(), position.empty()))) {
        finder.add_man(man);
    }
    for (const Square king : Squares(position.own() & position.kings())) finder.add_king(king);
    finder.check_complete();
}

template <Variant V>
constexpr Bitboard movable_kings(const Position& position) {
    const Bitboard kings = position.own() & position.kings();
    return rules_of(V).king_streak_limit ? kings & ~position.resting_king() : kings;
}

inline void add_man_steps(Side side, const ManSteps& steps, MoveList& moves) {
    const int back = side == Side::white ? 1 : -1;
    for (const Square to : Squares(steps.by_six)) {
        moves.push_back({0, static_cast<Square>(index(to) + 6 * back), to});
    }
    for (const Square to : Squares(steps.by_seven)) {
        moves.push_back({0, static_cast<Square>(index(to) + 7 * back), to});
    }
}

/// Adds the moves that capture nothing, which are legal only if no capture is.
template <Variant V>
void add_quiet_moves(const Position& position, MoveList& moves) {
    const Bitboard empty = position.empty();
    const Side side = position.to_move();
    add_man_steps(side, man_steps(side, position.own() & ~position.kings(), empty), moves);
    for (const Square from : Squares(movable_kings<V>(position))) {
        for (const Square to : Squares(detail::king_reach(from, empty))) moves.push_back({0, from, to});
    }
}

template <Variant V>
constexpr int count_quiet_moves(const Position& position) {
    const Bitboard empty = position.empty();
    const ManSteps steps = man_steps(position.to_move(), position.own() & ~position.kings(), empty);
    int total = count(steps.by_six) + count(steps.by_seven);
    for (const Square from : Squares(movable_kings<V>(position)))
        total += count(detail::king_reach(from, empty));
    return total;
}

/// Fills an empty list with the legal moves.
template <Variant V>
void add_legal_moves(const Position& position, MoveList& moves) {
    if (is_decided_by_king<V>(position)) return;
    if (can_capture<V>(position)) {
        add_captures<V>(position, moves);
    } else {
        add_quiet_moves<V>(position, moves);
    }
}

// The same, with the variant chosen at run time.
MoveList legal_moves(const Position& position, Variant variant);
bool can_capture(const Position& position, Variant variant);

/// Neither side has a capture, so a static evaluation means something.
bool is_quiet(const Position& position, Variant variant);

/// The leaves of the move tree at `depth`. Draw rules do not apply.
std::uint64_t perft(const Position& position, Variant variant, int depth);

}  // namespace pincer
