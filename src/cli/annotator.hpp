#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "pincer/engine/engine.hpp"
#include "pincer/notation/pdn.hpp"

namespace pincer::cli {

/// What the engine makes of one move of the main line. Scores are for White.
struct Verdict {
    Move move{};
    std::optional<search::Score> score{};  ///< After the move; empty if the work was stopped before it.
    search::Depth depth = 0;
    std::string_view mark{};  ///< `?!`, `?`, `??` or empty.
    Line better{};            ///< With a mark: what to play instead.
};

/// One verdict for each move of the main line. `on_move` is called as each is done.
std::vector<Verdict> judge_game(const PdnGame& game, Engine& engine, const Request& request,
                                const std::function<void()>& on_move);

/// Adds the verdicts to the game, and replaces nothing but the scores of an earlier run.
void add_verdicts(PdnGame& game, const std::vector<Verdict>& verdicts);

}  // namespace pincer::cli
