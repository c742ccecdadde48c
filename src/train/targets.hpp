#pragma once

#include <vector>

#include "pincer/rules/position.hpp"
#include "records/record_file.hpp"

namespace pincer::train {

/// What a target is made of, besides the search's score.
struct TargetMix {
    float result_weight = 0;
    float later_weight = 0;  ///< Of what the result leaves.
};

/// A position, and three views of the share of the points that the side to move gets.
struct Judged {
    Position position;
    float expected;  ///< By the search's score.
    float got;       ///< By the game's result.
    float later;     ///< By the scores from here on and the result, the nearest counting most: TD(λ).

    float target(TargetMix mix) const {
        const float searched = expected + mix.later_weight * (later - expected);
        return searched + mix.result_weight * (got - searched);
    }
};

/// Whether a file's games have random moves, so that what follows a position says nothing of it.
bool has_random_moves(const records::RecordFile& file);

/// Adds a block's positions, but for those with a capture to make: the search never evaluates them.
/// With `scores_only`, all three views are the score's.
void add_judged(const records::Block& block, bool scores_only, std::vector<Judged>& positions);

}  // namespace pincer::train
