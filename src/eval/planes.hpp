#pragma once

// The inputs of the product networks, as sets of squares. What has changed since another position is then an
// exclusive or. Stored weights depend on each set's meaning and place, so other inputs need a new family.

#include <algorithm>
#include <array>
#include <string_view>

#include "eval/heads.hpp"
#include "eval/mobility.hpp"

namespace pincer::eval {

/// Every family begins with each side's men, and then each side's kings.
inline constexpr int piece_plane_count = 4;

/// Those of `here` that have one of `there` a step away.
template <int Step>
constexpr Bitboard facing(Bitboard here, Bitboard there) {
    return here & shifted<-Step>(there);
}

/// The pieces, and each pair of men side by side on a diagonal: what formations are made of.
struct PairInputs {
    static constexpr std::string_view family = "products";
    static constexpr std::array<int, head_count> stages{};
    static constexpr bool has_byte_rows = false;
    using Planes = std::array<Bitboard, 8>;

    [[gnu::always_inline]] static Planes planes_of(const View& view) {
        const Bitboard own = view.own_men(), enemy = view.enemy_men();
        return {own,
                enemy,
                view.own_kings(),
                view.enemy_kings(),
                facing<south_west>(own, own),
                facing<south_east>(own, own),
                facing<south_west>(enemy, enemy),
                facing<south_east>(enemy, enemy)};
    }
};

/// Those, and where the two sides meet. Such sets are small and seldom change, so they cost little, and shots
/// begin there. With kings on the board, the last six say who can stop whom instead.
struct ContactInputs {
    static constexpr std::string_view family = "contacts";
    /// Up to 20 men, more, and kings. Each stage has a first layer of its own, which costs no time.
    static constexpr std::array<int, head_count> stages{0, 0, 1, 1, 2, 2};
    /// Fetching rows is most of the work, so their weights have 8 bits.
    static constexpr bool has_byte_rows = true;
    using Planes = std::array<Bitboard, 17>;

    [[gnu::always_inline]] static Planes planes_of(const View& view) {
        const Bitboard own = view.own_men(), enemy = view.enemy_men();
        const PairInputs::Planes pairs = PairInputs::planes_of(view);
        const Rest rest = view.kings == 0 ? of_men(own, enemy, view.empty()) : of_kings(view);
        Planes planes;
        std::copy(pairs.begin(), pairs.end(), planes.begin());
        planes[8] = facing<north_east>(own, enemy);
        planes[9] = facing<north_west>(own, enemy);
        planes[10] = facing<north>(own, enemy);
        std::copy(rest.begin(), rest.end(), planes.begin() + 11);
        return planes;
    }

private:
    using Rest = std::array<Bitboard, 6>;

    [[gnu::always_inline]] static Rest of_men(Bitboard own, Bitboard enemy, Bitboard empty) {
        const auto gaps = [empty](Bitboard men) {
            return facing<north_east>(facing<south_west>(empty, men), men) |
                   facing<north_west>(facing<south_east>(empty, men), men);
        };
        return {facing<2 * north_east>(own, enemy),
                facing<2 * north_west>(own, enemy),
                facing<west>(own, enemy),
                facing<east>(own, enemy),
                gaps(own),
                gaps(enemy)};
    }

    /// The squares one step ahead of `men`, where `Left` and `Right` are their ways forward.
    template <int Left, int Right>
    static constexpr Bitboard ahead(Bitboard men) {
        return (shifted<Left>(men) | shifted<Right>(men)) & all_squares;
    }

    /// Their squares, and all that they could walk to in seven steps.
    template <int Left, int Right>
    static constexpr Bitboard cones(Bitboard men) {
        for (int step = 0; step < 7; ++step) men |= ahead<Left, Right>(men);
        return men;
    }

    static Bitboard reach_of(Bitboard kings, const View& view) {
        Bitboard reach = 0;
        for (const Square king : Squares(kings)) reach |= detail::king_reach(king, view.empty());
        return reach;
    }

    /// Two bits of 26: for the kings' safe squares, and for their number.
    static Bitboard king_counts(Bitboard pieces, Bitboard reach, const View& view) {
        constexpr int most_squares = 20, most_kings = 4;
        const Bitboard squares = Bitboard{1}
                                 << std::min(count(reach & safe_squares(pieces, view)), most_squares);
        return squares | Bitboard{2} << (most_squares + std::min(count(pieces & view.kings), most_kings));
    }

    /// Each side's steps that a king of the other watches, and its men that have passed all the other's.
    static Rest of_kings(const View& view) {
        const Bitboard own = view.own_men(), enemy = view.enemy_men();
        const Bitboard own_reach = reach_of(view.own_kings(), view);
        const Bitboard enemy_reach = reach_of(view.enemy_kings(), view);
        return {ahead<north_west, north_east>(own) & enemy_reach,
                ahead<south_west, south_east>(enemy) & own_reach,
                own & ~cones<south_west, south_east>(enemy),
                enemy & ~cones<north_west, north_east>(own),
                king_counts(view.own, own_reach, view),
                king_counts(view.enemy, enemy_reach, view)};
    }
};

}  // namespace pincer::eval
