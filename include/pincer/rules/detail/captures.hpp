#pragma once

#include "pincer/rules/detail/rays.hpp"
#include "pincer/rules/move.hpp"
#include "pincer/rules/position.hpp"

namespace pincer::detail {

[[noreturn]] void throw_too_many_captures();

/// The men among `men` that can jump one of `victims`.
template <Variant V>
constexpr Bitboard capturing_men(Bitboard men, Bitboard victims, Bitboard empty) {
    Bitboard origins = 0;
    for_each_capture_direction<V>(
        [&]<int Step>(Direction<Step>) { origins |= shifted<-Step>(victims & shifted<-Step>(empty)); });
    return origins & men;
}

template <Variant V>
constexpr bool king_can_capture(Square from, Bitboard victims, Bitboard empty) {
    Bitboard landings = 0;
    for_each_capture_direction<V>([&]<int Step>(Direction<Step>) {
        landings |= shifted<Step>(first_blocker<Step>(from, empty) & victims);
    });
    return (landings & empty) != 0;
}

/// Follows every capture route of the pieces that it is given, and keeps the moves that take most.
/// Captured pieces stay on the board until the move ends, and the starting square counts as empty.
template <Variant V>
class CaptureFinder {
public:
    CaptureFinder(const Position& position, MoveList& moves)
        : moves_(moves), enemy_(position.enemy()), kings_(position.kings()), vacant_(position.empty()) {}

    void add_man(Square from) {
        lift(from);
        continue_man(bit(from), 0);
    }

    void add_king(Square from) {
        lift(from);
        for_each_capture_direction<V>([&]<int Step>(Direction<Step>) { try_king_jump<Step>(from, 0); });
    }

    /// Throws if legal moves were lost. An overflow of lesser captures does no harm.
    void check_complete() const {
        if (overflow_value_ == best_value_) throw_too_many_captures();
    }

private:
    static constexpr Rules rules = rules_of(V);

    void lift(Square from) {
        from_ = from;
        empty_ = vacant_ | bit(from);
    }

    void continue_man(Bitboard at, Bitboard captured) {
        for_each_capture_direction<V>([&]<int Step>(Direction<Step>) {
            const Bitboard victim = shifted<Step>(at) & enemy_ & ~captured;
            const Bitboard landing = shifted<Step>(victim) & empty_;
            if (landing == 0) return;
            if (capturing_men<V>(landing, enemy_ & ~(captured | victim), empty_) != 0) {
                continue_man(landing, captured | victim);
            } else {
                record(landing, captured | victim);
            }
        });
    }

    template <int Step>
    [[gnu::always_inline]] void try_king_jump(Square at, Bitboard captured) {
        const Bitboard victim = first_blocker<Step>(at, empty_) & enemy_ & ~captured;
        if ((shifted<Step>(victim) & empty_) != 0) land_king<Step>(victim, captured | victim);
    }

    template <int Step>
    void land_king(Bitboard victim, Bitboard captured) {
        const Bitboard landings = slide<Step>(first(victim), empty_);
        // Going straight on is the same from every landing square, so it is tried once.
        try_king_jump<Step>(first(victim), captured);
        for (const Square at : Squares(landings)) {
            for_each_capture_direction<V>([&]<int Turn>(Direction<Turn>) {
                if constexpr (Turn != Step && Turn != -Step) try_king_jump<Turn>(at, captured);
            });
        }
        const bool halts = rules.king_halts_behind_king && (victim & kings_) != 0;
        record(halts ? shifted<Step>(victim) : landings, captured);
    }

    int value_of(Bitboard captured) const {
        if constexpr (rules.captures_by_value) {
            constexpr int man = 128, king = 2 * man - 2;
            return man * count(captured & ~kings_) + king * count(captured & kings_) +
                   contains(kings_, from_);
        } else {
            return count(captured);
        }
    }

    void record(Bitboard ends, Bitboard captured) {
        const int value = value_of(captured);
        if (value < best_value_) return;
        if (value > best_value_) moves_.clear();
        best_value_ = value;
        for (const Square to : Squares(ends)) {
            const Move move{captured, from_, to};
            // It takes two jumps at least for two routes to be one move.
            if (count(captured) > 1 && moves_.contains(move)) continue;
            if (moves_.size() == MoveList::capacity) {
                overflow_value_ = value;
                return;
            }
            moves_.push_back(move);
        }
    }

    MoveList& moves_;
    Bitboard enemy_;
    Bitboard kings_;
    Bitboard vacant_;
    Bitboard empty_ = 0;
    Square from_{};
    int best_value_ = 0;
    int overflow_value_ = -1;
};

}  // namespace pincer::detail
