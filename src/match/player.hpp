#pragma once

#include <array>
#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "match/entrant.hpp"
#include "pincer/engine/engine.hpp"
#include "pincer/rules/game.hpp"
#include "pincer/support/error.hpp"

namespace pincer::match {

using Instant = std::chrono::steady_clock::time_point;

inline Instant now() {
    return std::chrono::steady_clock::now();
}
inline double seconds_since(Instant start) {
    return std::chrono::duration<double>(now() - start).count();
}
inline Instant in_seconds(double seconds) {
    return now() + std::chrono::duration_cast<Instant::duration>(std::chrono::duration<double>(seconds));
}

/// Why a game ended. From `time_forfeit` on, it is the loser's fault.
enum class Ending {
    rules,
    adjudication,
    resignation,
    time_forfeit,
    crash,
    hang,
    flood,
    rubbish,
    illegal_move
};

inline constexpr std::array<std::string_view, 9> ending_names = {
    "normal", "adjudication", "resignation", "time forfeit", "crash",
    "hang",   "flood",        "rubbish",     "illegal move"};

constexpr std::string_view name_of(Ending ending) {
    return ending_names[static_cast<std::size_t>(ending)];
}
constexpr bool is_fault(Ending ending) {
    return ending >= Ending::time_forfeit;
}

/// A player has lost the game other than on the board.
class Forfeit : public Error {
public:
    Forfeit(Ending ending, const std::string& what) : Error(what), ending_(ending) {}
    Ending ending() const { return ending_; }

private:
    Ending ending_;
};

/// A move, and what the player told of its search.
struct Reply {
    Move move{};
    std::optional<search::Score> score{};
    int depth = 0;
    std::uint64_t nodes = 0;
    int fixes = 0;  ///< In the last finished iteration.
};

/// An engine as the referee sees it. It plays one game at a time.
class Player {
public:
    virtual ~Player() = default;

    /// Gets ready to play `side`, starting the engine again if it has failed. Throws an Error if it cannot.
    virtual void begin_game(const Game& game, Side side) = 0;
    /// Throws a Forfeit if the engine fails, or has not answered after `patience` seconds.
    virtual Reply choose(const Game& game, const search::Limits& limits, double patience) = 0;
    virtual void end_game(const Game& /*game*/, std::optional<Side> /*winner*/) {}

    /// Whether it cannot be told its limit exactly, and so cannot be held to a clock.
    virtual bool keeps_own_clock() const { return false; }
};

/// Pincer in this process.
class LocalPlayer : public Player {
public:
    explicit LocalPlayer(const Options& options) : engine_(options) {}

    Engine& engine() { return engine_; }
    void begin_game(const Game& game, Side side) override;
    Reply choose(const Game& game, const search::Limits& limits, double patience) override;

private:
    Engine engine_;
};

/// With `announce`, it logs what users should hear of the engine. One player of each entrant does.
std::unique_ptr<Player> make_player(const Entrant& entrant, bool announce);
std::unique_ptr<Player> make_hub_player(const Entrant& entrant, bool announce);
std::unique_ptr<Player> make_dxp_player(const Entrant& entrant, bool announce);

}  // namespace pincer::match
