#pragma once

// Counts legal moves with whole-board operations and no branch, so that a loop over many positions
// vectorises. It gives up where a man can jump three times or a king twice.

#include <array>
#include <cstdint>

#include "pincer/rules/bitboard.hpp"

namespace pincer::detail {

/// The empty squares that lie in an unbroken line beyond any of `from` (Kogge and Stone's fill).
template <int Step>
constexpr Bitboard flood(Bitboard from, Bitboard empty) {
    const Bitboard two_empty = empty & shifted<Step>(empty);
    const Bitboard four_empty = two_empty & shifted<2 * Step>(two_empty);
    Bitboard reached = empty & shifted<Step>(from);
    reached |= empty & shifted<Step>(reached);
    reached |= two_empty & shifted<2 * Step>(reached);
    reached |= four_empty & shifted<4 * Step>(reached);
    return reached | (empty & shifted<Step>(reached));  // The long diagonal has a ninth.
}

/// One of the two diagonals at right angles to `Step`; the other is its negative.
template <int Step>
inline constexpr int across = Step == north_west || Step == south_east ? north_east : north_west;

/// Pieces that move in one direction never share a target, so each direction is one population count.
class MoveTally {
public:
    constexpr MoveTally(Bitboard enemy, Bitboard empty) : enemy_(enemy), empty_(empty) {}

    template <Side Mover>
    constexpr void add_men(Bitboard men) {
        quiet_ += count(shifted < Mover == Side::white ? north_west : south_east > (men)&empty_);
        quiet_ += count(shifted < Mover == Side::white ? north_east : south_west > (men)&empty_);
        add_jumps<north_west>(men);
        add_jumps<north_east>(men);
        add_jumps<south_west>(men);
        add_jumps<south_east>(men);
    }

    /// `halting` are the enemy pieces behind which a king may not land where it likes.
    constexpr void add_kings(Bitboard kings, Bitboard halting) {
        add_flights<north_west>(kings, halting);
        add_flights<north_east>(kings, halting);
        add_flights<south_west>(kings, halting);
        add_flights<south_east>(kings, halting);
    }

    /// If not, the count means nothing and the routes must be followed.
    constexpr bool is_settled() const { return unsettled_ == 0; }

    constexpr std::uint64_t moves() const {
        const std::uint64_t captures = jumps_[1] != 0 ? jumps_[1] : jumps_[0];
        return captures != 0 ? captures : quiet_;
    }

private:
    /// The men on `from` have made `Made` jumps, and go on in any direction but back.
    template <int Step, int Made = 0>
    constexpr void add_jumps(Bitboard from) {
        if constexpr (Made == 2) {
            unsettled_ |= from & shifted<-Step>(jumpable<Step>());
        } else {
            const Bitboard landings = shifted<Step>(shifted<Step>(from) & enemy_) & empty_;
            jumps_[Made] += count(landings);
            add_jumps<Step, Made + 1>(landings);
            add_jumps<across<Step>, Made + 1>(landings);
            add_jumps<-across<Step>, Made + 1>(landings);
        }
    }

    template <int Step>
    constexpr void add_flights(Bitboard kings, Bitboard halting) {
        const Bitboard reach = flood<Step>(kings, empty_);
        const Bitboard victims = shifted<Step>(kings | reach) & enemy_;
        const Bitboard landings = flood<Step>(victims, empty_);
        quiet_ += count(reach);
        jumps_[0] += count(landings);
        unsettled_ |= landings & (run_ups<Step>() | run_ups<across<Step>>() | run_ups<-across<Step>>());
        unsettled_ |= halting & victims & jumpable<Step>();
    }

    /// The enemy pieces with an empty square behind them.
    template <int Step>
    constexpr Bitboard jumpable() const {
        return enemy_ & shifted<-Step>(empty_);
    }

    /// The empty squares from which a king could capture in one direction.
    template <int Step>
    constexpr Bitboard run_ups() const {
        return flood<-Step>(jumpable<Step>(), empty_);
    }

    Bitboard enemy_;
    Bitboard empty_;
    std::uint64_t quiet_ = 0;
    std::array<std::uint64_t, 2> jumps_{};  ///< Captures of one piece, and of two.
    Bitboard unsettled_ = 0;
};

}  // namespace pincer::detail
