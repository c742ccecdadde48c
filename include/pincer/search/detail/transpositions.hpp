#pragma once

#include <cstdint>
#include <optional>

#include "pincer/search/tree.hpp"

namespace pincer::search::detail {

/// What one thread remembers of positions: the shared table, and a small one of its own in front.
///
/// Most nodes are near the leaves, where a trip to main memory costs about as much as it can save. They use
/// only the small table, which stays in the cache, and so they crowd nothing out of the shared one.
class Transpositions {
public:
    void begin(Table& shared, const Settings& settings) {
        shared_ = &shared;
        const Depth near_depth = settings.pruning ? settings.tuning.near_depth : 0;
        // An exact search must not meet the bounds of a pruned one.
        if (clears_table(settings.algorithm) || near_depth != near_depth_) forget();
        near_depth_ = near_depth;
        merges_ = settings.tuning.two_bounds != 0;
        near_.age();
    }

    /// Empties the thread's own table.
    void forget() { near_.clear(); }

    Claims* claims() const { return shared_->claims(); }

    void prefetch(std::uint64_t key, Depth depth) const {
        (depth > near_depth_ ? *shared_ : near_).prefetch(key);
    }

    /// For a search to `depth`. A shallower entry still has a move to offer.
    std::optional<Entry> probe(std::uint64_t key, Ply ply, Depth depth) const {
        if (depth > near_depth_) {
            if (const auto entry = shared_->probe(key, ply)) return entry;
        }
        return near_.probe(key, ply);
    }

    void store(std::uint64_t key, Ply ply, const Entry& entry) {
        if (entry.depth > near_depth_) shared_->store(key, ply, entry, merges_);
        if (near_depth_ > 0) near_.store(key, ply, entry, merges_);
    }

private:
    static constexpr std::size_t near_bytes = 256 << 10;

    Table* shared_ = nullptr;
    Table near_{near_bytes};
    Depth near_depth_ = 0;
    bool merges_ = true;
};

}  // namespace pincer::search::detail
