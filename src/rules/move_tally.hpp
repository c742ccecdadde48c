#pragma once

// Counts legal moves with whole-board operations and no branch, so that it can take several positions
// at once. It gives up where a man can jump three times or a king twice.

#include "rules/board_lanes.hpp"

namespace pincer::detail {

/// The empty squares that lie in an unbroken line beyond any of `from` (Kogge and Stone's fill).
template <int Step, class Boards>
constexpr Boards flood(Boards from, Boards empty) {
    const Boards two_empty = empty & stepped<Step>(empty);
    const Boards four_empty = two_empty & stepped<2 * Step>(two_empty);
    Boards reached = empty & stepped<Step>(from);
    reached |= empty & stepped<Step>(reached);
    reached |= two_empty & stepped<2 * Step>(reached);
    reached |= four_empty & stepped<4 * Step>(reached);
    return reached | (empty & stepped<Step>(reached));  // The long diagonal has a ninth.
}

/// One of the two diagonals at right angles to `Step`; the other is its negative.
template <int Step>
inline constexpr int across = Step == north_west || Step == south_east ? north_east : north_west;

/// Pieces that move in one direction never share a target, so each direction is one population count.
template <class Boards>
class MoveTally {
public:
    constexpr MoveTally(Boards enemy, Boards empty) : enemy_(enemy), empty_(empty) {}

    template <Side Mover>
    constexpr void add_men(Boards men) {
        constexpr int forward = Mover == Side::white ? 1 : -1;
        quiet_ += bit_counts(stepped<forward * north_west>(men) & empty_);
        quiet_ += bit_counts(stepped<forward * north_east>(men) & empty_);
        add_jumps<north_west>(men);
        add_jumps<north_east>(men);
        add_jumps<south_west>(men);
        add_jumps<south_east>(men);
    }

    /// `halting` are the enemy pieces behind which a king may not land where it likes.
    constexpr void add_kings(Boards kings, Boards halting) {
        add_flights<north_west>(kings, halting);
        add_flights<north_east>(kings, halting);
        add_flights<south_west>(kings, halting);
        add_flights<south_east>(kings, halting);
    }

    /// If not, the count means nothing and the routes must be followed.
    constexpr auto is_settled() const { return unsettled_ == 0; }

    constexpr Boards moves() const {
        const Boards captures = double_jumps_ != 0 ? double_jumps_ : single_jumps_;
        return captures != 0 ? captures : quiet_;
    }

private:
    /// The men on `from` have made `Made` jumps, and go on in any direction but back.
    template <int Step, int Made = 0>
    constexpr void add_jumps(Boards from) {
        if constexpr (Made == 2) {
            unsettled_ |= from & stepped<-Step>(jumpable<Step>());
        } else {
            const Boards landings = stepped<Step>(stepped<Step>(from) & enemy_) & empty_;
            (Made == 0 ? single_jumps_ : double_jumps_) += bit_counts(landings);
            add_jumps<Step, Made + 1>(landings);
            add_jumps<across<Step>, Made + 1>(landings);
            add_jumps<-across<Step>, Made + 1>(landings);
        }
    }

    template <int Step>
    constexpr void add_flights(Boards kings, Boards halting) {
        const Boards reach = flood<Step>(kings, empty_);
        const Boards victims = stepped<Step>(kings | reach) & enemy_;
        const Boards landings = flood<Step>(victims, empty_);
        quiet_ += bit_counts(reach);
        single_jumps_ += bit_counts(landings);
        unsettled_ |= landings & (run_ups<Step>() | run_ups<across<Step>>() | run_ups<-across<Step>>());
        unsettled_ |= halting & victims & jumpable<Step>();
    }

    /// The enemy pieces with an empty square behind them.
    template <int Step>
    constexpr Boards jumpable() const {
        return enemy_ & stepped<-Step>(empty_);
    }

    /// The empty squares from which a king could capture in one direction.
    template <int Step>
    constexpr Boards run_ups() const {
        return flood<-Step>(jumpable<Step>(), empty_);
    }

    Boards enemy_;
    Boards empty_;
    Boards quiet_{};
    Boards single_jumps_{};
    Boards double_jumps_{};
    Boards unsettled_{};
};

}  // namespace pincer::detail
