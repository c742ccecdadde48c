#pragma once

namespace pincer::search {

/// Hundredths of a man, for the side to move.
using Score = int;
/// Plies still to search.
using Depth = int;
/// Plies from the root.
using Ply = int;

inline constexpr Depth max_depth = 99;
inline constexpr Ply max_ply = 127;

inline constexpr Score draw_score = 0;
/// No evaluation is larger. Scores beyond it are proven, and shrink by one for each ply from the root.
inline constexpr Score max_evaluation = 7000;
/// A win whose length is not known, such as one from a database, lies between these two.
inline constexpr Score known_win_floor = 8000;
inline constexpr Score known_win_ceiling = 9000;
inline constexpr Score win_score = 10000;
inline constexpr Score infinity = win_score + 1;

constexpr Score win_in(Ply plies) {
    return win_score - plies;
}
constexpr Score loss_in(Ply plies) {
    return -win_in(plies);
}
constexpr bool is_decisive(Score score) {
    return score > max_evaluation || score < -max_evaluation;
}
constexpr double in_men(Score score) {
    return score / 100.0;
}

}  // namespace pincer::search
