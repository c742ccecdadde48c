#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "pincer/search/score.hpp"

namespace pincer::search::detail {

/// How often each kind of move has caused a cutoff: anywhere, and after each of the last two moves.
template <int Kinds>
class History {
public:
    static constexpr int limit = 8192;

    void forget() {
        std::fill(rows_.begin(), rows_.end(), Row{});
        played_ = {};
    }

    void note_played(Ply ply, int kind) { played_[ply + 2] = kind; }

    int merit(Ply ply, int kind) const {
        return rows_[anywhere][kind] + rows_[played_[ply + 1]][kind] + rows_[played_[ply]][kind];
    }

    void reward(Ply ply, int kind, int bonus) {
        bonus = std::clamp(bonus, -limit / 4, limit / 4);
        for (const int row : {anywhere, played_[ply + 1], played_[ply]}) {
            // The nearer the limit, the smaller the step towards it, so old merit fades by itself.
            std::int16_t& value = rows_[row][kind];
            value = static_cast<std::int16_t>(value + bonus - value * std::abs(bonus) / limit);
        }
    }

private:
    using Row = std::array<std::int16_t, Kinds>;
    static constexpr int anywhere = Kinds;

    std::vector<Row> rows_ = std::vector<Row>(Kinds + 1);
    std::array<int, max_ply + 3> played_{};
};

/// Hands out move indices best first. It sorts as it goes, since a cutoff mostly comes early.
class MoveOrder {
public:
    /// `favourite` comes first if it is one of the `count` moves.
    MoveOrder(int count, int favourite) : count_(count), favourite_(favourite < count ? favourite : -1) {}

    /// The `rank`th move; ranks are asked for in rising order. Merits are not needed for the favourite.
    template <class Merit>
    int pick(int rank, Merit&& merit) {
        if (rank == 0 && favourite_ >= 0) {
            keys_[0] = favourite_;
            return favourite_;
        }
        if (rank == (favourite_ >= 0 ? 1 : 0)) rate(merit);
        // One pass of a bubble sort, which compiles without branches.
        int best = keys_[count_ - 1];
        for (int i = count_ - 1; i > rank; --i) {
            keys_[i] = std::min(best, keys_[i - 1]);
            best = std::max(best, keys_[i - 1]);
        }
        keys_[rank] = best;
        return picked(rank);
    }

    int picked(int rank) const { return keys_[rank] & 255; }
    int merit(int rank) const { return keys_[rank] >> 8; }

private:
    template <class Merit>
    void rate(Merit&& merit) {
        for (int move = 0; move < count_; ++move) keys_[move] = merit(move) * 256 + move;
        if (favourite_ >= 0) std::swap(keys_[0], keys_[favourite_]);
    }

    int count_;
    int favourite_;
    std::array<int, 255> keys_;
};

}  // namespace pincer::search::detail
