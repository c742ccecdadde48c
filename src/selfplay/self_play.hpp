#pragma once

#include <cstdint>
#include <optional>

#include "pincer/engine/engine.hpp"
#include "records/record_file.hpp"
#include "selfplay/starts.hpp"

namespace pincer::selfplay {

/// All that decides the games of a run, but for how many there are.
struct SelfPlay {
    Options engine{};  ///< Always plays at full skill, on one thread and without the book.
    std::optional<std::uint64_t> nodes{};
    std::optional<search::Depth> depth{};
    std::uint64_t seed = 1;
    StartSettings starts{};
    bool adjudicate = true;
    double random_share = 0;  ///< Of the moves, while the game is open.
};

/// For one of many engines that work side by side: full skill, one thread, one line and no book.
Options self_play_options(Options options);

/// A table that holds the last several searches, and no more, so that it stays in the cache.
int suitable_hash_mb(const SelfPlay& setup);

struct GeneratedGame {
    records::GameRecord record;
    std::uint64_t nodes = 0;  ///< With those spent on choosing the start.
};

/// One engine that plays both sides.
class SelfPlayer {
public:
    /// `setup` must outlive the player.
    explicit SelfPlayer(const SelfPlay& setup);
    /// Shares what `other` knows. Once `control` is stopped, `play` throws an Error.
    SelfPlayer(const SelfPlay& setup, const Engine& other, const search::Control& control);

    /// The same number gives the same game, whatever was played before.
    GeneratedGame play(std::uint64_t number);

    /// The settings, with a fingerprint of how this build searches and evaluates.
    records::FileHeader file_header();

    std::vector<std::string> take_notices() { return engine_.take_notices(); }

private:
    Report search(const Game& game, const search::Limits& limits);
    search::Score judge(const Position& position);
    void play_on(records::GameRecord& record);
    std::uint64_t fingerprint();

    const SelfPlay& setup_;
    Engine engine_;
    const search::Control* control_ = nullptr;
    std::uint64_t nodes_ = 0;
};

}  // namespace pincer::selfplay
