#include "engine/move_chooser.hpp"

#include <algorithm>
#include <cassert>

#include "engine/database_score.hpp"
#include "engine/skill.hpp"
#include "engine/traps.hpp"
#include "pincer/notation/move_text.hpp"
#include "search/time_manager.hpp"
#include "support/log.hpp"

namespace pincer {
namespace {

/// The game as the engine counts it, if that is not as it stands. Whoever asks for a move after a count has
/// run out does not apply that count.
std::optional<Game> recounted(const Game& game, DrawRules rules) {
    if (game.draw_rules() == rules && !game.draw_counts().is_draw(game.variant())) return std::nullopt;
    Game counted = game.under(rules);
    counted.ignore_spent_counts();
    return counted;
}

/// Such a search must not depend on how fast the disk is.
bool is_repeatable(const search::Limits& limits) {
    return (limits.depth || limits.nodes) && !limits.move_time && !limits.clock;
}

}  // namespace

MoveChooser::MoveChooser(const Game& game, const Request& request, const Resources& resources)
    : recounted_(recounted(game, resources.options.draw_rules)),
      game_(recounted_ ? *recounted_ : game),
      request_(request),
      resources_(resources),
      database_(resources.knowledge.database.get()) {
    const MoveList legal = game.legal_moves();
    moves_.assign(legal.begin(), legal.end());
    if (is_weakened()) database_ = nullptr;
}

Report MoveChooser::play() {
    if (moves_.empty()) {
        assert(game_.outcome());
        Report over;
        over.score =
            game_.outcome()->winner == game_.position().to_move() ? search::win_in(0) : search::loss_in(0);
        return over;
    }
    if (auto known = from_book()) return *known;
    consult_database();
    if (is_weakened() && Skill(resources_.options.skill).moves_at_random(resources_.random)) {
        moves_ = {moves_[resources_.random.below(moves_.size())]};
    }

    std::vector<search::Tree*> trees;
    trees.reserve(resources_.kernels.size());
    for (const auto& kernel : resources_.kernels) {
        kernel->set_root(game_, count_stage(), moves_, database_,
                         is_repeatable(request_.limits) ? endgame::no_deadline : endgame::at_once);
        trees.push_back(&kernel->tree());
    }
    Report final = report(resources_.searcher.search(trees, task()));
    if (is_weakened()) {
        Skill(resources_.options.skill).choose(final.lines, resources_.random);
        final.lines.resize(std::min<std::size_t>(final.lines.size(), resources_.options.multipv));
        final.score = final.lines.front().score;
    }
    assert(game_.legal_moves().contains(*final.move()));
    return final;
}

bool MoveChooser::is_weakened() const {
    return !request_.analysis && resources_.options.skill < Skill::full;
}

CountStage MoveChooser::count_stage() const {
    return is_near_draw(game_) && !request_.counts_are_final ? CountStage::running : CountStage::final;
}

std::optional<Report> MoveChooser::from_book() {
    if (!resources_.knowledge.book || request_.analysis || is_weakened()) return std::nullopt;
    const auto chosen = resources_.knowledge.book->choose(game_, resources_.options.book_ply,
                                                          resources_.options.book_margin, resources_.random);
    if (!chosen) return std::nullopt;
    assert(game_.legal_moves().contains(chosen->move));
    Report known;
    known.lines = {{{chosen->move}, chosen->score}};
    known.score = chosen->score;
    known.source = Report::Source::book;
    return known;
}

/// Inside the databases, only the moves that keep the result are searched, and without probes: to those
/// all winning moves look alike, and all drawing moves, however little they ask of the opponent.
void MoveChooser::consult_database() {
    if (database_ == nullptr || resources_.options.multipv > 1) return;
    const auto started = endgame::Deadline::clock::now();
    const endgame::Deadline deadline = judging_deadline(started);
    verdict_ = database_->judge(game_, deadline);
    if (verdict_) {
        const bool is_drawn = verdict_->result == endgame::Result::draw;
        moves_ = is_drawn ? best_traps(game_, verdict_->moves, *database_, deadline) : verdict_->moves;
        database_ = nullptr;
    }
    judging_seconds_ = std::chrono::duration<double>(endgame::Deadline::clock::now() - started).count();
    assert(!moves_.empty());
}

/// Half of the move's time, and never so long that a `stop` goes unheard.
endgame::Deadline MoveChooser::judging_deadline(endgame::Deadline now) const {
    if (is_repeatable(request_.limits)) return endgame::no_deadline;
    constexpr double most_seconds = 0.5;
    const search::TimeBudget budget =
        search::plan_time(request_.limits, resources_.options.move_overhead, resources_.settings.tuning);
    const std::chrono::duration<double> allowed(
        std::min({budget.target / 2, budget.deadline / 2, most_seconds}));
    return now + std::chrono::duration_cast<endgame::Deadline::duration>(allowed);
}

search::Task MoveChooser::task() const {
    const Options& options = resources_.options;
    search::Task task{resources_.settings, request_.limits, options.move_overhead, options.multipv,
                      request_.control};
    task.lockstep = options.lockstep;
    if (task.limits.move_time)
        task.limits.move_time = std::max(0.0, *task.limits.move_time - judging_seconds_);
    if (task.limits.clock) task.limits.clock->time -= judging_seconds_;
    const auto limit_depth = [&](search::Depth depth) {
        task.limits.depth = std::min(depth, task.limits.depth.value_or(depth));
    };
    if (is_weakened()) {
        limit_depth(Skill(options.skill).depth());
        task.lines = std::max(task.lines, Skill::candidates);
    }
    // With nothing to decide, a token search is enough to give a score and a move to ponder on.
    if (!request_.analysis && moves_.size() == 1) limit_depth(2);
    if (!request_.analysis && verdict_) limit_depth(8);

    const bool logs = logging::is_on(logging::Level::debug);
    if (request_.on_iteration) {
        task.on_iteration = [this](const auto& result) { request_.on_iteration(report(result)); };
    }
    if (logs || request_.on_fix) task.on_fix = [this](const auto& fix) { on_fix(fix); };
    if (logs || request_.on_pass) task.on_pass = [this](const auto& pass) { on_pass(pass); };
    return task;
}

Report MoveChooser::report(const search::Result& result) const {
    assert(!result.choices.empty());
    Report report;
    const int length = std::clamp(2 * result.depth, 2, search::max_ply);
    for (const search::Choice& choice : result.choices) {
        report.lines.push_back({resources_.kernels.front()->line(choice.move, length),
                                corrected(without_tie_breaks(choice.score, result.depth))});
    }
    report.score = report.lines.front().score;
    report.depth = result.depth;
    report.statistics = result.statistics;
    if (verdict_) report.source = Report::Source::database;
    if (result.unproven_move) report.unproven_move = moves_[*result.unproven_move];
    return report;
}

/// The pieces' bonus and what lies beyond the end of a count only choose among draws.
search::Score MoveChooser::without_tie_breaks(search::Score score, search::Depth depth) const {
    if (count_stage() == CountStage::final || search::is_decisive(score)) return score;
    const bool sees_the_end = depth >= game_.draw_counts().plies_left(game_.variant());
    if (sees_the_end && std::abs(score) <= overrun::band) return search::draw_score;
    return std::clamp(score - piece_bonus(game_.position()), std::min(score, 0), std::max(score, 0));
}

/// The databases' word on the root counts for more than the search's.
search::Score MoveChooser::corrected(search::Score score) const {
    if (!verdict_) return score;
    if (verdict_->result == endgame::Result::draw) return search::draw_score;
    const int sign = verdict_->result == endgame::Result::win ? 1 : -1;
    if (sign * score > search::known_win_ceiling) return score;
    if (verdict_->plies) return sign * database_win_in(*verdict_->plies);
    return sign * std::clamp(sign * score, search::known_win_floor + 1, database_distance_floor);
}

void MoveChooser::on_fix(const search::FixRecord& fix) const {
    logging::debug("thread {} depth {}: {}: {} has the lower bound, {} sorted ahead on an upper bound",
                   fix.thread, fix.depth,
                   is_control(resources_.options.algorithm) ? "case 2, not fixed" : "fix",
                   to_hub(moves_[fix.proven_move]), to_hub(moves_[fix.unproven_move]));
    if (request_.on_fix)
        request_.on_fix({fix.thread, fix.depth, moves_[fix.proven_move], moves_[fix.unproven_move]});
}

void MoveChooser::on_pass(const search::PassRecord& pass) const {
    const Move& move = moves_[pass.move];
    logging::debug("thread {} depth {} gamma {}: failed {} with {}, first move {}", pass.thread, pass.depth,
                   pass.gamma, pass.result >= pass.gamma ? "high" : "low", pass.result, to_hub(move));
    if (request_.on_pass)
        request_.on_pass({pass.thread, pass.depth, pass.gamma, pass.result, move, pass.line});
}

}  // namespace pincer
