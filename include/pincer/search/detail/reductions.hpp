#pragma once

#include <algorithm>
#include <array>
#include <cassert>

#include "pincer/search/score.hpp"
#include "pincer/search/tuning.hpp"

namespace pincer::search::detail {

/// 100 ln n, in integers so that every machine searches the same tree.
inline constexpr std::array<int, 256> centi_log = [] {
    std::array<int, 256> table{};
    int micro = 0;
    for (int n = 2; n < 256; ++n) {
        micro += 2'000'000 / (2 * n - 1);  // The midpoint rule for 1/x from n − 1 to n.
        table[n] = micro / 10'000;
    }
    return table;
}();

/// The plies by which a late move is searched less deep, until it proves itself.
/// `doubt` is what the evaluation adds, in hundredths of a ply.
inline Depth reduction(const Tuning& tuning, Depth depth, int rank, int merit, int doubt = 0) {
    assert(0 < depth && depth <= max_depth);
    assert(0 <= rank && rank + 1 < std::ssize(centi_log));
    const int hundredths = tuning.lmr_base + doubt +
                           tuning.lmr_scale * centi_log[depth] * centi_log[rank + 1] / 10'000 -
                           tuning.lmr_history * merit / 8192;
    return std::clamp(hundredths / 100, 0, depth - 1);
}

}  // namespace pincer::search::detail
