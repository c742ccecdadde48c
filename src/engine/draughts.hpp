#pragma once

#include <algorithm>
#include <cassert>
#include <optional>

#include "endgame/database.hpp"
#include "engine/count_stage.hpp"
#include "engine/database_score.hpp"
#include "eval/view.hpp"
#include "pincer/rules/draws.hpp"
#include "pincer/rules/movegen.hpp"
#include "pincer/search/game.hpp"

namespace pincer {

/// Draughts as a search::Game.
template <Variant V, eval::Evaluator Evaluator>
class Draughts {
public:
    using Move = pincer::Move;
    using MoveList = pincer::MoveList;
    using Score = search::Score;
    using Ply = search::Ply;

    struct State {
        Position position;
        const State* parent = nullptr;
        DrawCounts counts;
        bool must_capture = false;
        CountStage stage = CountStage::final;
    };

    /// For each side: a man's step by where it ends and its direction, and any other move by where it ends.
    static constexpr int move_kinds = 2 * 3 * 64;

    explicit Draughts(const Evaluator& evaluator, bool judges_threats = false)
        : evaluator_(evaluator), judges_threats_(judges_threats) {}

    void use_database(const endgame::Database* database, endgame::Deadline deadline) {
        disk_deadline_ = deadline;
        database_ = database;
        database_pieces_ = database != nullptr ? database->max_pieces() : 0;
    }

    static State state_of(const Position& position, const State* parent, DrawCounts counts) {
        return {position, parent, counts, must_capture(position)};
    }

    [[gnu::always_inline]] static State play(const State& state, const Move& move) {
        assert(looks_legal(state, move));
        // Built in place: copying a position that was just written field by field stalls the load.
        State next{state.position.template after<V>(move), &state, {}};
        next.counts = state.counts.after(state.position, move, next.position, V);
        next.must_capture = must_capture(next.position);
        if (state.stage != CountStage::final) [[unlikely]]
            set_stage(next, state.stage);
        return next;
    }

    static void add_moves(const State& state, MoveList& moves) {
        if (state.must_capture) {
            add_captures<V>(state.position, moves);
        } else if (!is_decided_by_king<V>(state.position)) {
            add_quiet_moves<V>(state.position, moves);
        }
    }

    static bool has_moves(const State& state) {
        const Position& position = state.position;
        if (is_decided_by_king<V>(position)) return false;
        const ManSteps steps =
            man_steps(position.to_move(), position.own() & ~position.kings(), position.empty());
        return (steps.by_six | steps.by_seven) != 0 || state.must_capture ||
               count_quiet_moves<V>(position) != 0;
    }

    static Score score_without_moves(const State& state, Ply ply) {
        const Score win = state.stage == CountStage::overrun ? overrun::win_in(ply) : search::win_in(ply);
        return rules.no_move_wins ? win : -win;
    }

    /// Near a draw by counting, the same board is worth less with every move, so the counts join the key.
    static std::uint64_t key(const State& state) {
        const std::uint64_t key =
            state.position.key() ^ static_cast<std::uint64_t>(state.stage) * 0xC2B2AE3D27D4EB4F;
        if (state.position.kings() == 0) return key;
        constexpr int far_from_draw = DrawCounts::king_moves_limit / 2;
        const int king_plies = state.counts.counts_king_moves(V) ? state.counts.king_plies() : 0;
        const std::uint64_t counts = std::max(king_plies - far_from_draw, 0) << 16 |
                                     (state.counts.ending_plies_left() ^ DrawCounts::unlimited);
        return key ^ counts * 0x9E3779B97F4A7C15;
    }

    Score evaluate(const State& state) {
        Score score = evaluator_(state.position);
        if (state.stage != CountStage::final) [[unlikely]] {
            score += piece_bonus(state.position);
            if (state.stage == CountStage::overrun) return overrun::evaluation(score);
        }
        return std::clamp(score, -search::max_evaluation, search::max_evaluation);
    }

    [[gnu::always_inline]] std::optional<Score> verdict(const State& state, Ply ply) {
        if (state.position.kings() != 0 && is_drawn(state, ply)) return search::draw_score;
        if (state.position.piece_count() > database_pieces_ || state.must_capture) return std::nullopt;
        return look_up(state, ply);
    }

    static bool is_forced(const State& state) { return state.must_capture; }

    /// In losing draughts, a capture that the opponent must make is no threat.
    static bool is_threatened(const State& state) {
        return !rules.no_move_wins && can_capture<V>(state.position.passed());
    }

    static bool may_reduce(const State& state, const Move& move) {
        const Position& position = state.position;
        const bool promotes =
            contains(promotion_row(position.to_move()), move.to) && !contains(position.kings(), move.from);
        return !state.must_capture && !promotes;
    }

    /// A man near the far row may be about to break through, which is worth more than any margin.
    static bool may_skip(const State& state, const Move& move) {
        const Position& position = state.position;
        constexpr Bitboard top = square_range(1, 15), bottom = square_range(36, 50);
        return contains(position.kings(), move.from) ||
               !contains(position.to_move() == Side::white ? top : bottom, move.to);
    }

    bool judges_threats() const { return judges_threats_; }

    static int kind_of(const State& state, const Move& move) {
        const bool is_step = !state.must_capture && !contains(state.position.kings(), move.from);
        const int way = is_step ? (index(move.from) ^ index(move.to)) & 1 : 2;
        return (index(state.position.to_move()) * 3 + way) * 64 + index(move.to);
    }

private:
    static constexpr Rules rules = rules_of(V);

    [[gnu::always_inline]] static bool must_capture(const Position& position) {
        return !is_decided_by_king<V>(position) && can_capture<V>(position);
    }

    /// As much of legality as can be told without generating the moves again, at every node.
    static bool looks_legal(const State& state, const Move& move) {
        const Position& position = state.position;
        return contains(position.own(), move.from) &&
               (move.to == move.from || contains(position.empty(), move.to)) &&
               (move.captured & ~position.enemy()) == 0 && move.is_capture() == state.must_capture;
    }

    /// A win on the last move of a count stands.
    [[gnu::always_inline]] static void set_stage(State& state, CountStage before) {
        const bool runs_out = state.counts.is_draw(V) && has_moves(state);
        state.stage = runs_out ? CountStage::overrun : before;
        if (runs_out) state.counts = state.counts.without_limits();
    }

    static bool is_drawn(const State& state, Ply ply) {
        if (state.counts.is_draw(V)) return has_moves(state);
        return state.counts.king_plies() >= 4 && repeats(state, ply);
    }

    /// What has come back once inside the search can be made to come back again. A position from the
    /// game must be there for the third time, under rules that make that a draw.
    static bool repeats(const State& state, Ply ply) {
        bool seen = false;
        const State* earlier = &state;
        for (int back = 2; back <= state.counts.king_plies(); back += 2) {
            assert(earlier->parent != nullptr && earlier->parent->parent != nullptr);
            earlier = earlier->parent->parent;
            if (!earlier->position.repeats(state.position)) continue;
            if (seen || back <= ply) return true;
            seen = state.counts.counts_repetitions();
        }
        return false;
    }

    [[gnu::noinline]] std::optional<Score> look_up(const State& state, Ply ply) const {
        if (database_ == nullptr || !has_moves(state)) return std::nullopt;
        const auto result = database_->probe_quiet(state.position, state.counts, disk_deadline_);
        if (!result) return std::nullopt;
        const bool is_draw = *result == endgame::Result::draw;
        if (is_draw && state.stage == CountStage::final) return search::draw_score;
        if (is_draw || state.stage == CountStage::overrun) return look_up_without_counts(state);
        const Score win = database_win_ahead(state.position.piece_count(), ply);
        assert(search::known_win_floor < win && win < search::known_win_ceiling);
        return *result == endgame::Result::win ? win : -win;
    }

    /// For a position that the counts draw.
    Score look_up_without_counts(const State& state) const {
        const endgame::Result result =
            database_->probe(state.position, disk_deadline_).value_or(endgame::Result::draw);
        if (result == endgame::Result::draw) return overrun::evaluation(piece_bonus(state.position));
        const Score win = overrun::win_in(search::max_ply);
        return result == endgame::Result::win ? win : -win;
    }

    Evaluator evaluator_;
    bool judges_threats_;
    const endgame::Database* database_ = nullptr;
    int database_pieces_ = 0;
    endgame::Deadline disk_deadline_ = endgame::no_deadline;
};

}  // namespace pincer
