#include "selfplay/self_play.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "pincer/rules/movegen.hpp"
#include "pincer/support/error.hpp"
#include "pincer/support/files.hpp"
#include "pincer/support/random.hpp"
#include "support/binary.hpp"

namespace pincer::selfplay {
namespace {

constexpr std::uint64_t judging_nodes = 600;
constexpr std::size_t max_weights_bytes = std::size_t{1} << 30;

/// Tells when an ending is going nowhere. A lead in material is never dead: the evaluation has to learn
/// from the result which leads win.
class DeadDrawDetector {
public:
    void note(const Position& position, search::Score score) {
        const bool level = position.kings(Side::white) != 0 && position.kings(Side::black) != 0 &&
                           position.piece_count() <= max_pieces && std::abs(score) <= max_score;
        level_plies_ = level ? level_plies_ + 1 : 0;
    }

    bool is_dead(const Game& game) const {
        return level_plies_ >= min_plies || game.draw_counts().king_plies() >= max_king_plies;
    }

private:
    static constexpr int max_pieces = 8;
    static constexpr search::Score max_score = 25;
    static constexpr int min_plies = 12;
    /// For the variants that have no rule of this kind.
    static constexpr int max_king_plies = 2 * DrawCounts::king_moves_limit;

    int level_plies_ = 0;
};

/// A side that is behind plays as well as it can, which keeps the game open; so does one that is winning,
/// which ends it.
bool is_open(search::Score score) {
    return -60 < score && score < 250;
}

/// A random move that offers nothing to be taken at once. It may well allow a shot, as most lines of a search
/// do.
std::optional<Move> calm_move(const Game& game, Random& random) {
    MoveList calm;
    for (const Move& move : game.legal_moves()) {
        if (!can_capture(game.position().after(move, game.variant()), game.variant())) calm.push_back(move);
    }
    if (calm.empty()) return std::nullopt;
    return calm[static_cast<int>(random.below(calm.size()))];
}

records::Ending ending_by(Outcome::Reason reason) {
    switch (reason) {
        case Outcome::Reason::no_move: return records::Ending::no_move;
        case Outcome::Reason::first_king: return records::Ending::first_king;
        case Outcome::Reason::repetition: return records::Ending::repetition;
        case Outcome::Reason::king_moves: return records::Ending::king_moves;
        case Outcome::Reason::ending_count: break;
    }
    return records::Ending::ending_count;
}

void conclude(records::GameRecord& record, records::Ending ending,
              std::optional<Side> winner = std::nullopt) {
    record.ending = ending;
    record.white_result = !winner ? 0 : *winner == Side::white ? 1 : -1;
}

/// Gives the moves up to `plies`, which were forced and not searched, the score that they lead to.
void score_forced_moves(std::vector<search::Score>& scores, std::size_t plies, search::Score next) {
    const std::size_t scored = scores.size();
    scores.resize(plies);
    for (std::size_t ply = plies; ply > scored; --ply) {
        const int one_ply_further = !search::is_decisive(next) ? 0 : next > 0 ? 1 : -1;
        next = one_ply_further - next;
        scores[ply - 1] = next;
    }
}

std::string digest_of(const std::vector<Position>& positions) {
    std::uint64_t digest = 0;
    for (const Position& position : positions) {
        for (const Bitboard set : {position.own(), position.enemy(), position.kings()}) {
            digest = scramble(digest + packed(set) + 1) + index(position.to_move());
        }
    }
    return fmt::format("{} positions, {:016x}", positions.size(), digest);
}

void add_engine_settings(records::HeaderSettings& settings, const Options& options) {
    for (const char* name : {"algorithm", "evaluation", "hash", "bb-size", "pruning", "variant"}) {
        if (const Parameter* parameter = find_parameter(name)) settings[name] = parameter->get(options);
    }
    // Files of the first release have no such entry, and mean the default.
    if (options.draw_rules != DrawRules::fmjd) settings["draw-rules"] = name_of(options.draw_rules);
    for (const auto& [name, value] : options.tuning) settings[name] = std::to_string(value);
    if (!options.eval_file.empty()) {
        const std::uint64_t digest = content_digest(read_file(options.eval_file, max_weights_bytes));
        settings["eval-file"] = fmt::format("{:016x}", digest);
    }
}

}  // namespace

Options self_play_options(Options options) {
    options.threads = 1;
    options.book = false;
    options.pin_threads = false;
    options.multipv = 1;
    options.skill = Options{}.skill;
    return options;
}

int suitable_hash_mb(const SelfPlay& setup) {
    constexpr std::uint64_t nodes_per_mb = 8192, max_mb = 256;
    const std::uint64_t by_depth = std::uint64_t{16} << std::min(setup.depth.value_or(search::max_depth), 32);
    const std::uint64_t nodes = std::min(setup.nodes.value_or(by_depth), by_depth);
    return static_cast<int>(std::bit_ceil(std::min(nodes / nodes_per_mb, max_mb)));
}

SelfPlayer::SelfPlayer(const SelfPlay& setup) : setup_(setup), engine_(self_play_options(setup.engine)) {}

SelfPlayer::SelfPlayer(const SelfPlay& setup, const Engine& other, const search::Control& control)
    : setup_(setup), engine_(self_play_options(setup.engine), other), control_(&control) {}

Report SelfPlayer::search(const Game& game, const search::Limits& limits) {
    Report report = engine_.search(game, {.limits = limits, .control = control_, .counts_are_final = true});
    if (control_ != nullptr && control_->stopped()) throw Error("self-play was stopped");
    nodes_ += report.statistics.nodes;
    return report;
}

search::Score SelfPlayer::judge(const Position& position) {
    return search(Game(position, setup_.engine.variant), {.nodes = judging_nodes}).score;
}

GeneratedGame SelfPlayer::play(std::uint64_t number) {
    engine_.clear();
    nodes_ = 0;
    const Start start = choose_start(setup_.starts, setup_.engine.variant, setup_.seed, number,
                                     [&](const Position& position) { return judge(position); });
    records::GameRecord record{{.number = number, .start = start.position, .start_kind = start.kind}};
    play_on(record);
    return {std::move(record), nodes_};
}

void SelfPlayer::play_on(records::GameRecord& record) {
    Game game(record.start, setup_.engine.variant, setup_.engine.draw_rules);
    DeadDrawDetector dead_draw;
    Random random(scramble(setup_.seed), record.number);
    for (;;) {
        if (const std::optional<Outcome> outcome = game.outcome()) {
            conclude(record, ending_by(outcome->reason), outcome->winner);
            break;
        }
        if (game.plies() == records::max_game_plies || (setup_.adjudicate && dead_draw.is_dead(game))) {
            conclude(record, game.plies() == records::max_game_plies ? records::Ending::too_long
                                                                     : records::Ending::dead_draw);
            break;
        }
        if (const MoveList moves = game.legal_moves(); moves.size() == 1) {
            game.play(moves[0]);
            continue;
        }
        const Report report = search(game, {.depth = setup_.depth, .nodes = setup_.nodes});
        const Side mover = game.position().to_move();
        score_forced_moves(record.scores, game.plies(), report.score);
        record.scores.push_back(report.score);
        dead_draw.note(game.position(), report.score);
        const bool strays = is_open(report.score) && random.fraction() < setup_.random_share;
        game.play(strays ? calm_move(game, random).value_or(report.move().value()) : report.move().value());
        if (setup_.adjudicate && search::is_decisive(report.score)) {
            conclude(record, records::Ending::proven, report.score > 0 ? mover : opposite(mover));
            break;
        }
    }
    const int result = record.result_for(game.position().to_move());
    score_forced_moves(record.scores, game.plies(), result * search::win_score);
    record.moves.assign(game.moves().begin(), game.moves().end());
}

/// A digest of short searches from all kinds of start. It changes with the search, the built-in weights and
/// the way that starts are made, none of which a setting names.
std::uint64_t SelfPlayer::fingerprint() {
    constexpr int probes = 8;
    const StartSettings mixed{.uneven_share = 0.25, .endgame_share = 0.5};
    engine_.clear();
    nodes_ = 0;
    std::uint64_t digest = 0;
    for (int probe = 0; probe < probes; ++probe) {
        choose_start(mixed, setup_.engine.variant, 0, probe, [&](const Position& position) {
            const search::Score score = judge(position);
            digest = scramble(digest + nodes_) + score;
            return score;
        });
    }
    return digest;
}

records::FileHeader SelfPlayer::file_header() {
    records::HeaderSettings settings = {
        {"seed", std::to_string(setup_.seed)},
        {"uneven-share", fmt::format("{}", setup_.starts.uneven_share)},
        {"endgame-share", fmt::format("{}", setup_.starts.endgame_share)},
        {"random-plies", std::to_string(setup_.starts.random_plies)},
        {"play-out", setup_.adjudicate ? "false" : "true"},
        {"fingerprint", fmt::format("{:016x}", fingerprint())},
    };
    if (setup_.random_share > 0)
        settings[records::random_share_setting] = fmt::format("{}", setup_.random_share);
    if (setup_.nodes) settings["nodes"] = std::to_string(*setup_.nodes);
    if (setup_.depth) settings["depth"] = std::to_string(*setup_.depth);
    if (!setup_.starts.openings.empty()) settings["openings"] = digest_of(setup_.starts.openings);
    add_engine_settings(settings, setup_.engine);
    return {setup_.engine.variant, std::move(settings)};
}

}  // namespace pincer::selfplay
