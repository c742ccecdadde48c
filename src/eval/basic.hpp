#pragma once

#include <algorithm>
#include <cstdlib>

#include "eval/view.hpp"

namespace pincer::eval {

/// A small hand-written evaluation: where training starts, and the yardstick for what it learns.
template <Variant V>
class Basic {
public:
    Score operator()(const Position& position) const {
        const Score for_white = side_score<Side::white>(position) - side_score<Side::black>(position);
        const Score score = position.to_move() == Side::white ? for_white : -for_white;
        // In losing draughts pieces are a burden only at the very end: until then they are spare moves.
        if constexpr (rules_of(V).no_move_wins) return score / 4;
        return is_drawish(position) ? score / 8 : score;
    }

private:
    template <Side S>
    static Score side_score(const Position& position) {
        constexpr auto own = [](Bitboard for_white) {
            return S == Side::white ? for_white : rotated(for_white);
        };
        constexpr Bitboard centre = own(region(4, 2, 3, 6)), edges = region(1, 0, 8, 1) | region(1, 9, 8, 1);
        constexpr Bitboard guards = own(square_range(47, 49));
        constexpr Bitboard advanced = own(square_range(6, 20)), nearly_kings = own(square_range(6, 15));

        const Bitboard men = position.men(S);
        const int kings = count(position.kings(S));
        return 100 * count(men) + 250 * kings + (kings > 0 ? 60 : 0) + 4 * count(men & centre) -
               3 * count(men & edges) + 5 * count(men & guards) + 10 * count(men & advanced) +
               30 * count(men & nearly_kings) - 2 * std::abs(skew(men));
    }

    /// It takes four pieces to catch a lone king.
    static bool is_drawish(const Position& position) {
        return V == Variant::normal && (position.own() & position.kings()) != 0 &&
               (position.enemy() & position.kings()) != 0 &&
               std::max(count(position.own()), count(position.enemy())) <= 3;
    }
};

}  // namespace pincer::eval
