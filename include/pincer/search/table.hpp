#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "pincer/search/claims.hpp"
#include "pincer/search/score.hpp"
#include "pincer/support/platform.hpp"

namespace pincer::search {

/// What is known of a position at one depth.
struct Entry {
    static constexpr int no_move = 255;

    Score lower = -infinity;
    Score upper = infinity;
    Depth depth = 0;
    int move = no_move;  ///< An index into the legal moves. After a collision it may lie past their end.

    bool operator==(const Entry&) const = default;
};

/// The transposition table, shared by all threads without locks.
///
/// An entry is one atomic word, so it cannot be torn, and relaxed order is enough since no other memory
/// hangs on it. A lost race loses an entry; a collision gives a wrong bound or move index, never a crash.
class Table {
public:
    static constexpr int check_bits = 22;
    static constexpr int cluster_size = 4;

    /// Throws an Error if the memory cannot be had.
    explicit Table(std::size_t bytes);

    std::size_t bytes() const { return clusters_.size_bytes(); }

    /// Empties the `part`th of `parts` equal stretches, so that several threads can share the work.
    void clear(std::size_t part = 0, std::size_t parts = 1);
    /// Makes all entries one search older, and so the first to be replaced. Not during a search.
    void age() { age_ = (age_ + 1) & Age::mask; }

    /// Says whether several threads use the table. Not during a search.
    void set_shared(bool shared) { claims_ = shared ? std::make_unique<Claims>() : nullptr; }
    /// Null unless it is shared.
    Claims* claims() const { return claims_.get(); }

    void prefetch(std::uint64_t key) const { __builtin_prefetch(&cluster_of(key)); }

    /// Decisive scores are stored relative to the node, and come back relative to the root.
    std::optional<Entry> probe(std::uint64_t key, Ply ply) const {
        for (const Slot& slot : cluster_of(key).slots) {
            const Word word = slot.load(std::memory_order_relaxed);
            if (matches(word, key)) return moved(unpack(word), -ply);
        }
        return std::nullopt;
    }

    /// With `merge`, the opposite bound of the same depth is kept if it agrees with the new one.
    void store(std::uint64_t key, Ply ply, Entry entry, bool merge = true) {
        assert(-infinity <= entry.lower && entry.lower <= entry.upper && entry.upper <= infinity);
        assert(entry.depth >= 0 && 0 <= entry.move && entry.move <= Entry::no_move);
        entry = moved(entry, ply);
        Slot* weakest = nullptr;
        int least_worth = max_depth + 1;
        for (Slot& slot : cluster_of(key).slots) {
            const Word word = slot.load(std::memory_order_relaxed);
            if (matches(word, key)) return update(slot, word, entry, merge);
            const int value = worth(word);
            weakest = value < least_worth ? &slot : weakest;
            least_worth = std::min(value, least_worth);
        }
        assert(weakest != nullptr);
        weakest->store(pack(key, entry), std::memory_order_relaxed);
    }

private:
    using Word = std::uint64_t;
    using Slot = std::atomic<Word>;
    static_assert(Slot::is_always_lock_free);

    struct alignas(cluster_size * sizeof(Word)) Cluster {
        std::array<Slot, cluster_size> slots;
    };

    template <int Shift, int Bits>
    struct Field {
        static constexpr int mask = (1 << Bits) - 1;
        static constexpr int get(Word word) { return static_cast<int>(word >> Shift) & mask; }
        static constexpr Word put(int value) {
            assert(0 <= value && value <= mask);
            return static_cast<Word>(value) << Shift;
        }
    };
    using Check = Field<0, check_bits>;
    using MoveIndex = Field<22, 8>;
    using Age = Field<30, 4>;
    using Draft = Field<34, 7>;
    using IsUpper = Field<41, 1>;
    using Gap = Field<42, 7>;  // To the other bound; all ones if that is unknown or far away.
    using Bound = Field<49, 15>;
    static constexpr int bound_offset = 1 << 14;  // No entry is zero, which marks an empty slot.

    static bool matches(Word word, std::uint64_t key) { return Check::get(word ^ key) == 0 && word != 0; }

    static Entry moved(Entry entry, Ply plies) {
        const auto move = [plies](Score score) {
            if (!is_decisive(score) || score == infinity || score == -infinity) return score;
            return std::clamp(score > 0 ? score + plies : score - plies, -win_score, win_score);
        };
        return {move(entry.lower), move(entry.upper), entry.depth, entry.move};
    }

    Word pack(std::uint64_t key, const Entry& entry) const {
        const bool is_upper = entry.lower == -infinity;
        const int gap = is_upper || entry.upper == infinity ? Gap::mask : entry.upper - entry.lower;
        return Check::put(Check::get(key)) | MoveIndex::put(entry.move) | Age::put(age_) |
               Draft::put(std::min(entry.depth, max_depth)) | IsUpper::put(is_upper) |
               Gap::put(std::clamp(gap, 0, Gap::mask)) |
               Bound::put((is_upper ? entry.upper : entry.lower) + bound_offset);
    }

    static Entry unpack(Word word) {
        const Score bound = Bound::get(word) - bound_offset;
        const int gap = Gap::get(word);
        if (IsUpper::get(word) != 0) return {-infinity, bound, Draft::get(word), MoveIndex::get(word)};
        return {bound, gap == Gap::mask ? infinity : bound + gap, Draft::get(word), MoveIndex::get(word)};
    }

    int worth(Word word) const {
        constexpr int plies_per_search = 4;
        return word == 0 ? -infinity
                         : Draft::get(word) - plies_per_search * ((age_ - Age::get(word)) & Age::mask);
    }

    void update(Slot& slot, Word word, Entry entry, bool merge) const {
        const Entry old = unpack(word);
        // The deeper entry has just failed to settle this node. It stays only if it is much deeper.
        constexpr Depth slack = 3;
        if (entry.depth + slack < old.depth && Age::get(word) == age_) return;
        if (entry.move == Entry::no_move) entry.move = old.move;
        if (merge && entry.depth == old.depth) {
            const Score lower = std::max(entry.lower, old.lower);
            const Score upper = std::min(entry.upper, old.upper);
            if (lower <= upper && upper - lower < Gap::mask) entry = {lower, upper, entry.depth, entry.move};
        }
        slot.store(pack(word, entry), std::memory_order_relaxed);
    }

    /// The high bits of the key choose the cluster, and the low bits are the check.
    Cluster& cluster_of(std::uint64_t key) const {
        return clusters_[static_cast<std::size_t>((static_cast<__uint128_t>(key) * clusters_.size()) >> 64)];
    }

    platform::PageMemory memory_;
    std::span<Cluster> clusters_;
    std::unique_ptr<Claims> claims_;
    int age_ = 0;
};

}  // namespace pincer::search
