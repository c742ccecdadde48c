#pragma once

// What the evaluation of a node says about how much of it to search.

#include <algorithm>
#include <optional>

#include "pincer/search/tree.hpp"

namespace pincer::search::detail {

/// The evaluation of a node that is not forced.
struct Outlook {
    Score score;
    bool threatened;
    bool is_in_shot;  ///< The side to move has forced every reply since the root.
};

/// Near the leaves, a position far outside the window is not searched. The margin below it is the wider one,
/// since the side to move may be in the middle of a shot of its own.
inline std::optional<Score> static_cutoff(const Tuning& tuning, Outlook outlook, Window window, Depth depth) {
    if (depth <= tuning.static_depth && !is_decisive(window.beta)) {
        const Score margin = tuning.static_base + tuning.static_margin * depth +
                             (outlook.threatened ? tuning.static_threat.value : 0);
        if (outlook.score - margin >= window.beta)
            return outlook.score - margin + margin * tuning.static_trust / 100;
    }
    if (depth <= tuning.razor_depth && !outlook.is_in_shot && !is_decisive(window.alpha) &&
        outlook.score + tuning.razor_base + tuning.razor_margin * depth < window.alpha) {
        return outlook.score;
    }
    return std::nullopt;
}

/// The most that a calm move can reach, if that is too little: then only a shot or an attack can help.
inline std::optional<Score> futile_ceiling(const Tuning& tuning, Outlook outlook, Score alpha, Depth depth) {
    if (depth > tuning.futility_depth || outlook.threatened || is_decisive(alpha)) return std::nullopt;
    const Score ceiling = outlook.score + tuning.futility_base + tuning.futility_margin * depth;
    return ceiling <= alpha ? std::optional(ceiling) : std::nullopt;
}

/// Hundredths of a ply to reduce all of a node's late moves by: more the further it is below α.
inline int doubt_of_node(const Tuning& tuning, Outlook outlook, Score alpha) {
    return std::clamp((alpha - outlook.score) * tuning.lmr_node / 16, -50, 150) -
           (outlook.threatened ? tuning.lmr_threat.value : 0);
}

/// The same for one move, by the evaluation after it. That is a learned prior which costs next to nothing,
/// since the child would ask for it anyway.
inline int doubt_of_move(const Tuning& tuning, Score after, Score alpha) {
    return std::clamp((alpha - after) * tuning.lmr_move / 16 - 13, -60, 120);
}

}  // namespace pincer::search::detail
