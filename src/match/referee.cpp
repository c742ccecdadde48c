#include "match/referee.hpp"

#include <fmt/core.h>

#include <cstdlib>

namespace pincer::match {
namespace {

/// For how many moves in a row one side has reported a win, a loss or a draw.
struct Opinion {
    int winning = 0;
    int losing = 0;
    int level = 0;

    void update(search::Score score, const Regulations& regulations) {
        winning = regulations.win && score >= regulations.win->score ? winning + 1 : 0;
        losing = regulations.win && score <= -regulations.win->score ? losing + 1 : 0;
        level = regulations.draw && std::abs(score) <= regulations.draw->score ? level + 1 : 0;
    }
};

class Referee {
public:
    Referee(const Game& opening, const std::array<Seat, 2>& seats, const Regulations& regulations)
        : seats_(seats), regulations_(regulations), played_{opening} {
        for (const int side : {0, 1}) {
            const auto& control = seats[side].limit.clock;
            if (control && !seats[side].player->keeps_own_clock()) clocks_[side].emplace(*control);
        }
    }

    PlayedGame play(const search::Control& control) {
        const Instant start = now();
        for (const Side side : {Side::white, Side::black}) seat(side).player->begin_game(played_.game, side);
        played_.player_seconds = seconds_since(start);

        while (!ended_by_rules() && !adjudicated()) {
            const bool moved = take_turn(played_.game.position().to_move());
            // The search may have been cut short, or the engine ended by the same Ctrl-C.
            throw_if_stopped(control);
            if (!moved) break;
        }
        for (const Seat& each : seats_) each.player->end_game(played_.game, played_.winner);
        return std::move(played_);
    }

private:
    const Seat& seat(Side side) const { return seats_[index(side)]; }

    bool end(std::optional<Side> winner, Ending ending, std::string reason) {
        played_.winner = winner;
        played_.ending = ending;
        played_.reason = std::move(reason);
        return true;
    }

    bool ended_by_rules() {
        const std::optional<Outcome> outcome = played_.game.outcome();
        return outcome && end(outcome->winner, Ending::rules, std::string(describe(outcome->reason)));
    }

    bool adjudicated() {
        const int moves = static_cast<int>(played_.moves.size()) / 2;
        if (const auto& win = regulations_.win; win && moves >= win->from_move) {
            for (const Side side : {Side::white, Side::black}) {
                const int agreed =
                    std::min(opinions_[index(side)].winning, opinions_[index(opposite(side))].losing);
                if (agreed >= win->moves)
                    return end(side, Ending::adjudication, "both sides score it as won");
            }
        }
        const auto& draw = regulations_.draw;
        if (draw && moves >= draw->from_move &&
            std::min(opinions_[0].level, opinions_[1].level) >= draw->moves) {
            return end(std::nullopt, Ending::adjudication, "both sides score it as drawn");
        }
        return moves >= regulations_.max_moves &&
               end(std::nullopt, Ending::adjudication, fmt::format("{} moves played", moves));
    }

    /// False if the side has forfeited.
    bool take_turn(Side side) {
        try {
            const PlayedMove move = ask(side);
            if (!played_.game.legal_moves().contains(move.reply.move)) {
                throw Forfeit(Ending::illegal_move, "played an illegal move");
            }
            played_.game.play(move.reply.move);
            played_.moves.push_back(move);
            // A forced move often comes without a score, which is no change of mind.
            if (move.reply.score) opinions_[index(side)].update(*move.reply.score, regulations_);
            return true;
        } catch (const Forfeit& forfeit) {
            const bool flag_fell = forfeit.ending() == Ending::hang && clocks_[index(side)];
            end(opposite(side), flag_fell ? Ending::time_forfeit : forfeit.ending(),
                fmt::format("{} {}", side == Side::white ? "White" : "Black", forfeit.what()));
            return false;
        }
    }

    PlayedMove ask(Side side) {
        const Limit& limit = seat(side).limit;
        std::optional<Clock>& clock = clocks_[index(side)];
        search::Limits limits{.depth = limit.depth, .nodes = limit.nodes, .move_time = limit.move_time};
        double patience =
            limit.move_time.value_or(0) + regulations_.hang_limit.value_or(limit.move_time ? 10 : 60);
        if (clock) {
            constexpr double grace = 1;  // An engine that is only a little late need not be restarted.
            limits.clock = clock->state();
            patience = clock->available() + regulations_.time_margin + grace;
        }

        const Instant start = now();
        const Reply reply = seat(side).player->choose(played_.game, limits, patience);
        const double seconds = seconds_since(start);
        played_.player_seconds += seconds;
        if (clock) {
            if (seconds > clock->available() + regulations_.time_margin) {
                throw Forfeit(Ending::time_forfeit,
                              fmt::format("took {:.3f} s with {:.3f} s left", seconds, clock->available()));
            }
            clock->spend(seconds);
        }
        return {reply, seconds};
    }

    const std::array<Seat, 2>& seats_;
    const Regulations& regulations_;
    PlayedGame played_;
    std::array<std::optional<Clock>, 2> clocks_;
    std::array<Opinion, 2> opinions_;
};

std::string adjudication_text(const std::optional<Adjudication>& rule) {
    return rule ? fmt::format("{},{},{}", search::in_men(rule->score), rule->moves, rule->from_move) : "off";
}

}  // namespace

Settings settings_of(const Regulations& regulations) {
    // The hang limit is left out: a match on a slower machine may need to go on with a longer one.
    return {{"adjudicate-win", adjudication_text(regulations.win)},
            {"adjudicate-draw", adjudication_text(regulations.draw)},
            {"max-moves", std::to_string(regulations.max_moves)},
            {"time-margin", fmt::format("{}", regulations.time_margin)}};
}

std::optional<PlayedGame> play_game(const Game& opening, const std::array<Seat, 2>& seats,
                                    const Regulations& regulations, const search::Control& control) {
    try {
        return Referee(opening, seats, regulations).play(control);
    } catch (const Interruption&) {
        return std::nullopt;
    }
}

}  // namespace pincer::match
