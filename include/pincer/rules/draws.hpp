#pragma once

#include <algorithm>
#include <cstdint>

#include "pincer/rules/position.hpp"

namespace pincer {

/// The move counts that draw a game (FMJD Annex 1, article 6, 2015 text), in plies.
class DrawCounts {
public:
    static constexpr int unlimited = 0xFFFF;
    static constexpr int king_moves_limit = 50;  // 6.2

    constexpr DrawCounts() = default;
    /// The counts of a game that begins at `position`.
    constexpr DrawCounts(const Position& position, Variant variant)
        : ending_plies_left_(ending_limit(position, rules_of(variant).move_counts)) {}

    /// The counts after `move` led from `before` to `next`.
    constexpr DrawCounts after(const Position& before, const Move& move, const Position& next,
                               Variant variant) const {
        DrawCounts counts;
        if (next.kings() == 0) return counts;
        if (!move.is_capture() && contains(before.kings(), move.from)) counts.king_plies_ = king_plies_ + 1;
        // A count that is running goes on through promotions and captures; the earliest end holds.
        const int limit = ending_limit(next, rules_of(variant).move_counts);
        if (limit != unlimited) counts.ending_plies_left_ = std::clamp(ending_plies_left_ - 1, 0, limit);
        return counts;
    }

    /// Plies since the last capture or move of a man: how far back a repetition can lie.
    constexpr int king_plies() const { return king_plies_; }
    /// Plies until 6.3 or 6.4 ends the game, or `unlimited` outside those endings.
    constexpr int ending_plies_left() const { return ending_plies_left_; }

    constexpr bool king_moves_used_up(Variant variant) const {
        return rules_of(variant).move_counts == MoveCounts::fmjd && king_plies_ >= king_moves_limit;
    }
    /// A side that has no move at this point has still lost.
    constexpr bool is_draw(Variant variant) const {
        return ending_plies_left_ == 0 || king_moves_used_up(variant);
    }

private:
    static constexpr int ending_limit(const Position& position, MoveCounts kind) {
        const int pieces = position.piece_count();
        if (pieces > 4 || kind == MoveCounts::none) return unlimited;
        const Bitboard kings = position.kings();
        if ((position.own() & kings) == 0 || (position.enemy() & kings) == 0) return unlimited;
        if (count(position.own()) != 1 && count(position.enemy()) != 1) return unlimited;
        if (kind == MoveCounts::fmjd) return pieces == 4 ? 32 : 10;  // 6.3, 6.4
        if (kings != position.occupied() || pieces == 4) return unlimited;
        return pieces == 3 ? 14 : 4;
    }

    std::uint16_t king_plies_ = 0;
    std::uint16_t ending_plies_left_ = unlimited;
};

}  // namespace pincer
