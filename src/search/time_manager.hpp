#pragma once

#include <chrono>
#include <limits>
#include <optional>

#include "pincer/search/searcher.hpp"

namespace pincer::search {

/// The seconds that one move may take.
struct TimeBudget {
    static constexpr double endless = std::numeric_limits<double>::infinity();

    double target = endless;    ///< No new iteration starts after this, unless the search is in doubt.
    double deadline = endless;  ///< The search is cut off here.
};

TimeBudget plan_time(const Limits& limits, double move_overhead, const Tuning& tuning);

/// Decides when a search has had its time. Time runs from construction, or from the end of pondering.
class TimeManager {
public:
    explicit TimeManager(const Task& task);

    /// Seconds since construction, pondering included.
    double elapsed() const;
    bool is_timed() const { return budget_.deadline != TimeBudget::endless; }
    bool is_past_deadline();
    /// Asked after each new depth.
    bool has_had_enough(Depth depth, const Choice& choice);

private:
    /// Empty while pondering.
    std::optional<double> time_on_clock();

    const Task& task_;
    TimeBudget budget_;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    std::optional<double> clock_started_;
    std::optional<Choice> previous_;
    double doubt_ = 0;
};

}  // namespace pincer::search
