#include "match/player.hpp"

#include <spdlog/spdlog.h>

namespace pincer::match {

void LocalPlayer::begin_game(const Game& /*game*/, Side /*side*/) {
    // A game must not depend on which ones this worker happened to play before it.
    engine_.clear();
}

Reply LocalPlayer::choose(const Game& game, const search::Limits& limits, double /*patience*/) {
    const Report report = engine_.search(game, {.limits = limits, .control = &control_});
    const std::optional<Move> move = report.move();
    if (!move) throw Forfeit(Ending::illegal_move, "gave no move");
    const bool scored = report.depth > 0 || report.source == Report::Source::database;
    return {.move = *move,
            .score = scored ? std::optional(report.score) : std::nullopt,
            .depth = report.depth,
            .nodes = report.statistics.nodes,
            .fixes = report.statistics.final_fixes};
}

std::unique_ptr<Player> make_player(const Entrant& entrant, bool announce, const search::Control& control) {
    if (entrant.kind == Entrant::Kind::hub) return make_hub_player(entrant, announce, control);
    if (entrant.speaks_dxp()) return make_dxp_player(entrant, announce, control);
    auto player = std::make_unique<LocalPlayer>(entrant.options, control);
    for (const std::string& notice : player->engine().take_notices()) {
        if (announce) spdlog::warn("{}: {}", entrant.name, notice);
    }
    return player;
}

}  // namespace pincer::match
