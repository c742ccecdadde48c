#pragma once

#include <array>
#include <bit>

namespace pincer::search {

/// What a search must use for a tunable to have any effect.
enum class Needs { nothing, pruning, guess, mtdfix, pruning_mtdfix, aspiration, clock, threads };

/// A constant of the search that matches may move. Margins are in hundredths of a man.
struct Tunable {
    const char* name;
    int value;
    int min;
    int max;
    int step = 0;  ///< How far SPSA nudges it: enough to be worth a few Elo. 0 for a switch, which it leaves.
    Needs needs = Needs::nothing;
    /// The search does not read it. Its line stays, so that whatever names it goes on working.
    bool retired = false;

    constexpr operator int() const { return value; }
};

/// Any release may change these values, add a tunable or retire one. None is removed, and no range narrows.
struct Tuning {
    Tunable mtd_step{"mtd-step", 4, 1, 32, 2, Needs::mtdfix};
    Tunable mtd_growth{"mtd-growth", 200, 100, 400, 30, Needs::mtdfix};
    Tunable mtd_tolerance{"mtd-tolerance", 2, 0, 24, 1, Needs::pruning_mtdfix};
    Tunable mtd_parity{"mtd-parity", 40, 0, 100, 15, Needs::guess};
    Tunable aspiration_window{"aspiration-window", 18, 2, 60, 5, Needs::aspiration};
    Tunable two_bounds{.name = "two-bounds", .value = 1, .min = 0, .max = 1, .retired = true};
    Tunable etc_depth{"etc-depth", 6, 2, 99, 1};
    Tunable static_depth{"static-depth", 6, 0, 16, 1, Needs::pruning};
    Tunable static_base{"static-base", 13, 0, 120, 8, Needs::pruning};
    Tunable static_margin{"static-margin", 22, 2, 80, 5, Needs::pruning};
    Tunable static_trust{"static-trust", 50, 0, 100, 12, Needs::pruning};
    Tunable probcut_depth{"probcut-depth", 6, 2, 99, 1, Needs::pruning};
    Tunable probcut_base{"probcut-base", 10, 0, 120, 8, Needs::pruning};
    Tunable probcut_margin{"probcut-margin", 11, 0, 30, 2, Needs::pruning};
    Tunable probcut_share{"probcut-share", 35, 15, 75, 6, Needs::pruning};
    Tunable lmr_base{"lmr-base", 48, 0, 200, 18, Needs::pruning};
    Tunable lmr_scale{"lmr-scale", 54, 0, 120, 10, Needs::pruning};
    Tunable lmr_history{"lmr-history", 50, 0, 200, 15, Needs::pruning};
    Tunable history_bonus{"history-bonus", 200, 20, 800, 50};
    Tunable threat_margin{"threat-margin", 200, 0, 400, 35, Needs::pruning};
    Tunable time_horizon{"time-horizon", 24, 10, 50, 4, Needs::clock};
    Tunable time_share{"time-share", 65, 30, 120, 9, Needs::clock};
    Tunable time_fall{"time-fall", 20, 0, 100, 8, Needs::clock};
    Tunable helper_stagger{"helper-stagger", 8, 0, 8, 1, Needs::threads};
    Tunable claim_depth{"claim-depth", 3, 2, 99, 1, Needs::threads};
    Tunable helper_spread{"helper-spread", 3, 0, 20, 1, Needs::threads};
    Tunable static_threat{"static-threat", 107, 0, 400, 40, Needs::pruning};
    Tunable razor_depth{"razor-depth", 4, 0, 16, 1, Needs::pruning};
    Tunable razor_base{"razor-base", 81, 0, 400, 30, Needs::pruning};
    Tunable razor_margin{"razor-margin", 64, 0, 200, 20, Needs::pruning};
    Tunable futility_depth{"futility-depth", 8, 0, 16, 2, Needs::pruning};
    Tunable futility_base{"futility-base", 20, 0, 120, 10, Needs::pruning};
    Tunable futility_margin{"futility-margin", 11, 0, 80, 4, Needs::pruning};
    Tunable lmr_node{"lmr-node", 26, 0, 100, 12, Needs::pruning};
    Tunable lmr_threat{"lmr-threat", 57, 0, 200, 40, Needs::pruning};
    Tunable lmr_move{"lmr-move", 39, 0, 200, 15, Needs::pruning};
    Tunable lmr_move_depth{"lmr-move-depth", 3, 2, 99, 1, Needs::pruning};
    Tunable unknown_depth{"unknown-depth", 4, 2, 99, 1, Needs::pruning};
};

/// Tuning holds nothing but tunables, so it can be listed without naming each a second time.
using TunableList = std::array<Tunable, sizeof(Tuning) / sizeof(Tunable)>;

inline TunableList to_list(const Tuning& tuning) {
    return std::bit_cast<TunableList>(tuning);
}
inline Tuning from_list(const TunableList& list) {
    return std::bit_cast<Tuning>(list);
}

}  // namespace pincer::search
