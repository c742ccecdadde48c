#pragma once

#include <concepts>
#include <cstdint>
#include <optional>

#include "pincer/search/score.hpp"

namespace pincer::search {

/// What the search asks of a game. Each thread has its own object, which may cache what it likes.
///
/// States are values. A state outlives its children, so a child may point to it, as repetitions need.
/// Derive from GameDefaults to leave out what the game does not have.
template <class G>
concept Game = requires(G game, const typename G::State& state, typename G::MoveList& moves,
                        const typename G::Move& move, Ply ply) {
    /// Fills an empty list with at most 255 legal moves, always in the same order.
    game.add_moves(state, moves);
    { moves.size() } -> std::convertible_to<int>;
    { moves[0] } -> std::convertible_to<typename G::Move>;
    { game.play(state, move) } -> std::same_as<typename G::State>;
    { game.key(state) } -> std::same_as<std::uint64_t>;
    /// For the side to move, within ±max_evaluation.
    { game.evaluate(state) } -> std::same_as<Score>;
    { game.has_moves(state) } -> std::same_as<bool>;
    { game.score_without_moves(state, ply) } -> std::same_as<Score>;

    /// A score that needs no search: a draw by rule, or a database's answer.
    { game.verdict(state, ply) } -> std::same_as<std::optional<Score>>;
    /// The side to move has no choice but to change the balance, so the evaluation means nothing.
    { game.is_forced(state) } -> std::same_as<bool>;
    /// The opponent would be, were it to move.
    { game.is_threatened(state) } -> std::same_as<bool>;
    { game.may_reduce(state, move) } -> std::same_as<bool>;
    /// Below G::move_kinds. Moves of one kind share their record of success.
    { game.kind_of(state, move) } -> std::same_as<int>;
    { G::move_kinds } -> std::convertible_to<int>;
};

/// A game may also say which moves can be skipped in a position far below the window, if they are not sharp.
template <class G>
concept SkipsMoves = requires(G game, const typename G::State& state, const typename G::Move& move) {
    { game.may_skip(state, move) } -> std::same_as<bool>;
};

/// And whether its evaluation has learned what a threat is worth, so that the horizon need not answer one.
template <class G>
concept MayJudgeThreats = requires(G game) {
    { game.judges_threats() } -> std::same_as<bool>;
};

/// A game with no draws by rule, no quiescence and no reductions.
struct GameDefaults {
    static constexpr int move_kinds = 1;

    static std::optional<Score> verdict(const auto& /*state*/, Ply /*ply*/) { return std::nullopt; }
    static bool is_forced(const auto& /*state*/) { return false; }
    static bool is_threatened(const auto& /*state*/) { return false; }
    static bool may_reduce(const auto& /*state*/, const auto& /*move*/) { return false; }
    static int kind_of(const auto& /*state*/, const auto& /*move*/) { return 0; }
};

}  // namespace pincer::search
