#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <utility>

#include "eval/bits.hpp"
#include "eval/view.hpp"
#include "pincer/rules/movegen.hpp"

/// The `patterns` evaluation: a sum of table entries, most of them chosen by the men in a 4 × 4 window.
/// The idea is Fabien Letouzey's, after Michael Buro's work on Othello.
namespace pincer::eval::patterns {

/// 16 windows on even rows and columns, and the 9 that straddle them.
inline constexpr auto windows = [] {
    std::array<Bitboard, 25> all{};
    int n = 0;
    for (int top = 0; top <= 6; ++top) {
        for (int left = top % 2; left <= 6; left += 2) all[n++] = region(top, left, 4, 4);
    }
    return all;
}();

/// A byte's bits as digits in base three.
inline constexpr auto ternary = [] {
    std::array<std::uint16_t, 256> table{};
    for (int byte = 1; byte < 256; ++byte) table[byte] = 3 * table[byte / 2] + byte % 2;
    return table;
}();

// Where each table starts. Those of two halves have the side to move's first.
inline constexpr int window_size = 6561, men_counts = 21, king_counts = 4, reach_counts = 18, skews = 16;
inline constexpr int man_value = 0, king_value = 1, first_king_value = 2;
inline constexpr int material_table = 3;
inline constexpr int king_square_table = material_table + men_counts * men_counts * king_counts * king_counts;
inline constexpr int king_reach_table = king_square_table + 2 * 64;
inline constexpr int mobility_table = king_reach_table + 2 * reach_counts;
inline constexpr int skew_table = mobility_table + 2 * reach_counts;
inline constexpr int window_tables = skew_table + 2 * skews;
inline constexpr int feature_count = window_tables + static_cast<int>(windows.size()) * window_size;

/// The share of the opening weight falls from all, with 40 pieces, to none.
inline constexpr int full_phase = 2 * max_pieces_per_side;
inline int phase(const View& view) {
    return std::min(view.piece_count(), full_phase);
}

/// The empty squares on which a piece could be taken at once by one of `men`.
inline Bitboard guarded_by(Bitboard men, Bitboard empty) {
    Bitboard guarded = 0;
    detail::for_each_diagonal(
        [&]<int Step>(detail::Direction<Step>) { guarded |= shifted<Step>(men) & shifted<-Step>(empty); });
    return guarded & empty;
}

template <class Visit>
[[gnu::always_inline]] inline void visit_side(Side side, Bitboard pieces, const View& view, Visit&& visit) {
    const int half = index(side);
    const Bitboard empty = view.empty();
    const Bitboard men = pieces & ~view.kings;
    const Bitboard safe = empty & ~guarded_by((view.own ^ view.enemy ^ pieces) & ~view.kings, empty);
    const ManSteps steps = man_steps(side, men, safe);
    visit(mobility_table + half * reach_counts +
              std::min(count(steps.by_six | steps.by_seven), reach_counts - 1),
          1);
    visit(skew_table + half * skews + std::min(std::abs(skew(men)), skews - 1), 1);
    for (const Square king : Squares(pieces & view.kings)) {
        visit(king_square_table + half * 64 + index(king), 1);
        visit(king_reach_table + half * reach_counts + count(detail::king_reach(king, empty) & safe), 1);
    }
}

/// Calls `visit(feature, times)` for each feature of a view. The engine and the trainer both use it.
template <class Visit>
[[gnu::always_inline]] inline void for_each_feature(const View& view, Visit&& visit) {
    const Bitboard own_men = view.own_men(), enemy_men = view.enemy_men();
    [&]<std::size_t... W>(std::index_sequence<W...>) __attribute__((always_inline)) {
        (visit(window_tables + static_cast<int>(W) * window_size + ternary[window_byte<windows[W]>(own_men)] +
                   2 * ternary[window_byte<windows[W]>(enemy_men)],
               1),
         ...);
    }
    (std::make_index_sequence<windows.size()>{});

    const int own_kings = count(view.own_kings()), enemy_kings = count(view.enemy_kings());
    visit(man_value, count(own_men) - count(enemy_men));
    visit(king_value, own_kings - enemy_kings);
    visit(first_king_value, (own_kings > 0) - (enemy_kings > 0));
    const int kings =
        std::min(own_kings, king_counts - 1) * king_counts + std::min(enemy_kings, king_counts - 1);
    const int men =
        std::min(count(own_men), men_counts - 1) * men_counts + std::min(count(enemy_men), men_counts - 1);
    visit(material_table + kings * men_counts * men_counts + men, 1);
    visit_side(Side::white, view.own, view, visit);
    visit_side(Side::black, view.enemy, view, visit);
}

struct Weights {
    static constexpr int units_per_score = 8;

    /// Side by side, so that a feature costs one cache line.
    struct Pair {
        std::int16_t opening;
        std::int16_t ending;
    };
    std::array<Pair, feature_count> pairs;
};

class Evaluator {
public:
    explicit Evaluator(const Weights& weights) : weights_(&weights) {}

    Score operator()(const Position& position) const { return (*this)(View::of(position)); }

    Score operator()(const View& view) const {
        int opening = 0, ending = 0;
        for_each_feature(
            view, [&](int feature, int times) __attribute__((always_inline)) {
                opening += weights_->pairs[feature].opening * times;
                ending += weights_->pairs[feature].ending * times;
            });
        const int share = phase(view);
        return (opening * share + ending * (full_phase - share)) / (full_phase * Weights::units_per_score);
    }

private:
    const Weights* weights_;
};

}  // namespace pincer::eval::patterns
