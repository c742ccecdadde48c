#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "pincer/search/limits.hpp"

namespace pincer::match {

/// `seconds` for every `moves` moves, or for the game if that is 0, and `increment` before each move.
struct TimeControl {
    int moves = 0;
    double seconds = 0;
    double increment = 0;

    bool operator==(const TimeControl&) const = default;
};

/// Reads `60`, `60+0.5`, `75/300` or `75/300+2`. Throws a UsageError.
TimeControl parse_time_control(std::string_view text);
std::string to_string(const TimeControl& control);

/// How much one engine may think.
struct Limit {
    std::optional<double> move_time{};
    std::optional<std::uint64_t> nodes{};
    std::optional<int> depth{};
    std::optional<TimeControl> clock{};

    bool empty() const { return !is_timed() && !nodes && !depth; }
    bool is_timed() const { return move_time || clock; }
    /// Sets `move-time`, `nodes`, `depth` or `clock`; false for any other key. Throws a UsageError.
    bool set(std::string_view key, std::string_view value);
};

/// As in a specification: `move-time=0.1,depth=9`.
std::string to_string(const Limit& limit);

/// One side's clock in a game.
class Clock {
public:
    explicit Clock(const TimeControl& control)
        : control_(control), state_{control.seconds, control.increment, control.moves} {}

    const search::GameClock& state() const { return state_; }
    /// The most that the next move may take.
    double available() const { return state_.time + state_.increment; }
    /// Charges one move.
    void spend(double seconds);

private:
    TimeControl control_;
    search::GameClock state_;
};

/// Reads a number from `min` to `max`. Throws a UsageError that names `what`.
double parse_real(std::string_view text, std::string_view what, double min, double max);
std::int64_t parse_whole(std::string_view text, std::string_view what, std::int64_t min, std::int64_t max);

}  // namespace pincer::match
