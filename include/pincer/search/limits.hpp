#pragma once

#include <atomic>
#include <cstdint>
#include <optional>

#include "pincer/search/score.hpp"

namespace pincer::search {

/// A player's clock, in seconds.
struct GameClock {
    double time = 0;       ///< Left before this move's increment is added. May be zero or less.
    double increment = 0;  ///< Added before every move.
    int moves_to_go = 0;   ///< Until more time is given; 0 if never.
};

/// A search ends at the first limit that it meets; with none, when it is stopped or reaches `max_depth`.
struct Limits {
    std::optional<Depth> depth{};
    std::optional<std::uint64_t> nodes{};
    std::optional<double> move_time{};
    std::optional<GameClock> clock{};
};

/// How another thread, or a signal handler, steers one search. Make it before the search starts, and no
/// request can be lost.
class Control {
public:
    /// While pondering, time does not run.
    explicit Control(bool pondering = false) : pondering_(pondering) {}

    void stop() { stopped_.store(true, std::memory_order_relaxed); }
    /// The expected move was played: time runs from now.
    void ponder_hit() { pondering_.store(false, std::memory_order_relaxed); }

    bool stopped() const { return stopped_.load(std::memory_order_relaxed); }
    bool pondering() const { return pondering_.load(std::memory_order_relaxed); }

private:
    std::atomic<bool> stopped_ = false;
    std::atomic<bool> pondering_;
};

}  // namespace pincer::search
