#pragma once

#include <optional>

#include "pincer/search/searcher.hpp"
#include "search/root.hpp"

namespace pincer::search {

/// All that one thread has found so far. Plain data, so that it can cross a lock-free queue.
struct WorkerStatus {
    int thread = 0;
    Depth finished_depth = 0;
    std::optional<Proof> proof;        ///< The latest.
    Score score = 0;                   ///< Of the proven move: its finished score, or a better bound since.
    std::optional<int> unproven_move;  ///< Case 2 in the last finished iteration.
    int passes = 0;
    int iterations = 0;
    int fixes = 0;
    int prover = 0;  ///< The thread that made the proof, which this one may have taken over.

    /// The rule across threads: the deepest finished iteration, then the deeper proof, then the higher bound.
    bool outranks(const WorkerStatus& other) const;
    /// The proven move. Only a control plays the unproven one, and only until it has a newer proof.
    Choice choice(Algorithm algorithm) const;
};

}  // namespace pincer::search
