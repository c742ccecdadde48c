#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "eval/view.hpp"

namespace pincer::eval {

/// Remembers the latest scores of a slow evaluator. MTD comes back to the same leaves in pass after
/// pass, and moves of men transpose freely.
template <Evaluator Slow>
class Cached {
public:
    explicit Cached(const Slow& slow) : slow_(slow) {}

    Score operator()(const Position& position) {
        const std::uint64_t key = position.key();
        std::uint64_t& slot = slots_[key % slots_.size()];
        if ((slot ^ key) > score_mask) {
            const Score score = std::clamp(slow_(position), -search::max_evaluation, search::max_evaluation);
            slot = (key & ~score_mask) | (static_cast<std::uint64_t>(score) & score_mask);
        }
        return static_cast<std::int16_t>(slot);
    }

private:
    static constexpr std::uint64_t score_mask = 0xFFFF;

    Slow slow_;
    /// The high 48 bits of a key, and a score. Small enough to stay in the second cache.
    std::array<std::uint64_t, 1 << 14> slots_{};
};

}  // namespace pincer::eval
