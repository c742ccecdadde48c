#pragma once

#include <array>
#include <bit>
#include <type_traits>

#include "pincer/rules/bitboard.hpp"
#include "pincer/rules/variant.hpp"

namespace pincer::detail {

template <int Step>
using Direction = std::integral_constant<int, Step>;

/// Calls `visit` with each direction as a compile-time constant, which makes every shift an immediate.
template <class Visit>
[[gnu::always_inline]] constexpr void for_each_diagonal(Visit&& visit) {
    visit(Direction<north_west>{});
    visit(Direction<north_east>{});
    visit(Direction<south_west>{});
    visit(Direction<south_east>{});
}

template <Variant V, class Visit>
[[gnu::always_inline]] constexpr void for_each_capture_direction(Visit&& visit) {
    for_each_diagonal(visit);
    if constexpr (rules_of(V).orthogonal_captures) {
        visit(Direction<north>{});
        visit(Direction<south>{});
        visit(Direction<west>{});
        visit(Direction<east>{});
    }
}

/// For each square, those beyond it in one direction.
template <int Step>
inline constexpr std::array<Bitboard, 64> rays = [] {
    std::array<Bitboard, 64> table{};
    for (const Square from : Squares(all_squares)) {
        for (Bitboard at = bit(from); (at = shifted<Step>(at) & all_squares) != 0;) table[index(from)] |= at;
    }
    return table;
}();

/// The first occupied square on the ray, as a set that is empty if there is none.
template <int Step>
constexpr Bitboard first_blocker(Square from, Bitboard empty) {
    const Bitboard blockers = rays<Step>[index(from)] & ~empty;
    if constexpr (Step > 0) {
        return blockers & -blockers;
    } else {
        return blockers & (Bitboard{1} << (63 - std::countl_zero(blockers | 1)));
    }
}

/// The empty squares on the ray before its first blocker.
template <int Step>
constexpr Bitboard slide(Square from, Bitboard empty) {
    const Bitboard ray = rays<Step>[index(from)];
    const Bitboard blockers = ray & ~empty;
    if constexpr (Step > 0) {
        return ray & empty & (blockers ^ (blockers - 1));
    } else {
        return ray & empty & (~Bitboard{0} << (63 - std::countl_zero(blockers | 1)));
    }
}

/// Where a king on `from` can go without capturing.
constexpr Bitboard king_reach(Square from, Bitboard empty) {
    return slide<north_west>(from, empty) | slide<north_east>(from, empty) | slide<south_west>(from, empty) |
           slide<south_east>(from, empty);
}

}  // namespace pincer::detail
