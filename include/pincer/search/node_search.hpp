#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <utility>
#include <vector>

#include "pincer/search/detail/history.hpp"
#include "pincer/search/detail/move_order.hpp"
#include "pincer/search/detail/open_nodes.hpp"
#include "pincer/search/detail/pruning.hpp"
#include "pincer/search/detail/reductions.hpp"
#include "pincer/search/game.hpp"
#include "pincer/search/tree.hpp"

namespace pincer::search {

/// The fail-soft search below the root, for one thread. All thirteen drivers use it; under the MTD
/// ones every window is null. Once it is stopped, scores mean nothing and nothing is stored.
template <Game G>
class NodeSearch final : public Tree {
public:
    using State = typename G::State;
    using Move = typename G::Move;
    using MoveList = typename G::MoveList;

    explicit NodeSearch(const G& game) : game_(game) {}

    G& game() { return game_; }

    /// The drivers know a root move by its index in `moves`, which need not hold every legal move.
    void set_root(const State& root, std::vector<Move> moves) {
        root_ = root;
        root_moves_ = std::move(moves);
    }

    void begin(Table& table, const Settings& settings, Monitor& monitor) override {
        table_ = &table;
        monitor_ = &monitor;
        tuning_ = settings.tuning;
        pruning_ = settings.pruning;
        exact_depths_ = settings.algorithm == Algorithm::mtdf_exact;
        fail_hard_ = settings.algorithm == Algorithm::alphabeta;
        scouts_ = settings.algorithm == Algorithm::pvs || settings.algorithm == Algorithm::aspiration_pvs;
        answers_threats_ = true;
        if constexpr (MayJudgeThreats<G>) answers_threats_ = !pruning_ || !game_.judges_threats();
        shared_depth_ = table.claims() != nullptr ? tuning_.claim_depth.value : max_depth + 1;
        counters_ = {};
        open_nodes_.clear();
        resume();
    }

    bool resume() override {
        next_poll_ = counters_.nodes;
        stopped_ = false;
        return true;
    }

    void forget() override { history_.forget(); }

    int root_move_count() const override { return static_cast<int>(root_moves_.size()); }
    Score evaluate_root() override { return game_.evaluate(root_); }
    Counters counters() const override { return counters_; }

    std::optional<Score> search_root_move(int index, int rank, Window window, Depth depth) override {
        assert(table_ != nullptr && monitor_ != nullptr);
        assert(0 <= index && index < root_move_count());
        assert(depth <= max_depth);
        const Node node{root_, window, depth, 0, game_.is_forced(root_)};
        const Move& move = root_moves_[index];
        const Score score = search_move(node, move, game_.play(root_, move), rank, 0);
        return stopped_ ? std::nullopt : std::optional(score);
    }

    /// A root move and the play that the table expects after it. Every move in it is legal.
    std::vector<Move> line(int root_move, int max_length) {
        assert(0 <= root_move && root_move < root_move_count());
        std::vector<Move> moves{root_moves_[root_move]};
        extend_line(game_.play(root_, moves.front()), moves, max_length);
        return moves;
    }

private:
    struct Node {
        const State& state;
        Window window;
        Depth depth;
        Ply ply;
        bool forced;
        std::optional<detail::Outlook> outlook{};  ///< Only where the search may prune by it.
    };

    struct Best {
        Score score = -infinity;
        int move = Entry::no_move;  ///< Set only by a move that beat α.
    };

    Score search(const State& state, Window window, Depth depth, Ply ply) {
        assert(window.alpha < window.beta);
        assert(0 < ply && ply <= max_ply);
        const Score score =
            depth > 0 ? search_node(state, window, depth, ply) : quiesce(state, window, ply, true);
        assert(stopped_ || (-infinity < score && score < infinity));
        return fail_hard_ ? std::clamp(score, window.alpha, window.beta) : score;
    }

    Score search_node(const State& state, Window window, Depth depth, Ply ply) {
        if (const auto score = game_.verdict(state, ply)) return *score;
        if (win_in(ply) <= window.alpha) return win_in(ply);
        if (loss_in(ply) >= window.beta) return loss_in(ply);
        if (ply >= max_ply) return game_.evaluate(state);

        Node node{state, window, depth, ply, game_.is_forced(state)};
        const std::uint64_t key = game_.key(state);
        // Most forced nodes have one reply and never probe. A needless prefetch costs a page walk.
        if (!node.forced) table_->prefetch(key);
        if (pruning_ && !node.forced && game_.has_moves(state)) {
            node.outlook = {game_.evaluate(state), game_.is_threatened(state), is_in_shot_[ply]};
            if (const auto score = detail::static_cutoff(tuning_, *node.outlook, window, depth))
                return *score;
        }

        MoveList moves;
        game_.add_moves(state, moves);
        assert(static_cast<int>(moves.size()) <= Entry::no_move);
        if (moves.size() == 0) return game_.score_without_moves(state, ply);
        // A single reply costs no depth, and no entry either: the position after it gets one.
        if (moves.size() == 1 && pruning_) return search_only_move(node, moves[0]);

        const Entry known = probe(key, ply);
        if (const auto score = settled_by(known, window, depth)) return *score;
        // No earlier iteration came here, so it probably matters little, and its moves are badly ordered.
        if (node.outlook && known.depth == 0 && depth >= tuning_.unknown_depth) --node.depth;
        return expand(node, key, moves, known);
    }

    [[gnu::always_inline]] Score expand(const Node& node, std::uint64_t key, const MoveList& moves,
                                        const Entry& known) {
        const bool is_shared = node.depth >= shared_depth_;
        if (is_shared) open_nodes_.open({key, node.window, node.depth, node.ply});
        Best best = transposition_cutoff(node, moves);
        if (best.score < node.window.beta) best = probcut(node, moves, known);
        if (best.score < node.window.beta) best = search_moves(node, moves, known.move);
        if (const auto settled = is_shared ? open_nodes_.close() : std::nullopt) {
            stopped_ = false;
            next_poll_ = postponed_poll_;
            return *settled;
        }
        if (!stopped_) store(key, node, best);
        return best.score;
    }

    [[gnu::always_inline]] void note_played(const Node& node, const Move& move) {
        history_.note_played(node.ply, game_.kind_of(node.state, move));
        is_in_shot_[node.ply + 1] = node.forced && (node.ply == 0 || is_in_shot_[node.ply - 1]);
    }

    Score search_only_move(const Node& node, const Move& move) {
        if (!count_node()) return 0;
        note_played(node, move);
        return -search(game_.play(node.state, move), -node.window, node.depth, node.ply + 1);
    }

    Best search_moves(Node node, const MoveList& moves, int favourite) {
        assert(node.depth > 0 && moves.size() > 0);
        detail::MoveOrder order(moves.size(), favourite);
        const auto merit = [&](int i) {
            return history_.merit(node.ply, game_.kind_of(node.state, moves[i]));
        };
        const auto ceiling =
            node.outlook ? detail::futile_ceiling(tuning_, *node.outlook, node.window.alpha, node.depth)
                         : std::nullopt;
        Best best;
        while (order.advance(merit)) {
            const Move& move = moves[order.move()];
            const State child = game_.play(node.state, move);
            if (ceiling && is_calm(node.state, move, child)) {
                best.score = std::max(best.score, *ceiling);
                continue;
            }
            const Claims::Claim claim = claim_on(child, node.depth, order.rank());
            // By the end of the list, the table may know what another thread is searching now.
            if (claim.is_contested() && order.postpone()) continue;
            const Score score = search_move(node, move, child, order.rank(), order.merit());
            if (stopped_) break;
            best.score = std::max(best.score, score);
            if (score <= node.window.alpha) continue;
            best.move = order.move();
            if (score >= node.window.beta) {
                reward_cutoff(node, moves, order);
                break;
            }
            node.window.alpha = score;
        }
        return best;
    }

    bool is_calm(const State& state, const Move& move, const State& child) {
        if constexpr (SkipsMoves<G>) {
            return !game_.is_forced(child) && game_.may_skip(state, move) && !game_.is_threatened(child);
        }
        return false;
    }

    /// All threads search the first move together, since it often settles the node.
    Claims::Claim claim_on(const State& child, Depth depth, int rank) {
        if (depth < shared_depth_ || rank == 0) return {};
        return {*table_->claims(), game_.key(child)};
    }

    /// Searches one move: reduced or with a null window first where that is allowed, then in full.
    [[gnu::always_inline]] Score search_move(const Node& node, const Move& move, const State& child, int rank,
                                             int merit) {
        if (!count_node()) return 0;
        note_played(node, move);
        const Depth depth = node.forced && pruning_ ? node.depth : node.depth - 1;
        const Window scout = Window::at(node.window.alpha + 1);
        const bool is_shot = is_in_shot_[node.ply] && game_.is_forced(child);
        if (rank > 0 && pruning_ && depth > 0 && !is_shot && game_.may_reduce(node.state, move)) {
            const Depth less = detail::reduction(tuning_, node.depth, rank, merit, doubt_of(node, child));
            if (less > 0) {
                const Score score = -search(child, -scout, depth - less, node.ply + 1);
                if (score <= node.window.alpha) return score;
            }
        }
        if (rank > 0 && scouts_ && !node.window.is_null()) {
            const Score score = -search(child, -scout, depth, node.ply + 1);
            if (score <= node.window.alpha || score >= node.window.beta) return score;
        }
        return -search(child, -node.window, depth, node.ply + 1);
    }

    [[gnu::always_inline]] int doubt_of(const Node& node, const State& child) {
        const Score alpha = node.window.alpha;
        const int doubt = node.outlook ? detail::doubt_of_node(tuning_, *node.outlook, alpha) : 0;
        if (node.depth < tuning_.lmr_move_depth || game_.is_forced(child) || !game_.has_moves(child))
            return doubt;
        return doubt + detail::doubt_of_move(tuning_, -game_.evaluate(child), alpha);
    }

    void reward_cutoff(const Node& node, const MoveList& moves, const detail::MoveOrder& order) {
        if (node.forced) return;
        const int bonus = tuning_.history_bonus * node.depth;
        for (int rank = 0; rank <= order.rank(); ++rank) {
            history_.reward(node.ply, game_.kind_of(node.state, moves[order.move_at(rank)]),
                            rank == order.rank() ? bonus : -bonus);
        }
    }

    /// Buro's ProbCut: a shallow search that clears β by a margin stands in for the deep one.
    Best probcut(const Node& node, const MoveList& moves, const Entry& known) {
        if (!pruning_ || node.depth < tuning_.probcut_depth || is_decisive(node.window.beta)) return {};
        const Score margin = tuning_.probcut_base + tuning_.probcut_margin * node.depth;
        const Score gamma = node.window.beta + margin;
        const Depth depth = std::max(1, node.depth * tuning_.probcut_share / 100);
        Best best{known.lower, known.move};
        if (!is_deep_enough(known, depth) || known.lower < gamma) {
            if (is_deep_enough(known, depth) && known.upper < gamma) return {};
            best = search_moves({node.state, Window::at(gamma), depth, node.ply, node.forced, node.outlook},
                                moves, known.move);
        }
        if (best.score < gamma) return {};
        return {is_decisive(best.score) ? best.score : best.score - margin, best.move};
    }

    /// Enhanced transposition cutoff: a child whose entry already proves β.
    Best transposition_cutoff(const Node& node, const MoveList& moves) {
        if (node.depth < tuning_.etc_depth) return {};
        for (int i = 0; i < static_cast<int>(moves.size()); ++i) {
            const State child = game_.play(node.state, moves[i]);
            const auto entry = table_->probe(game_.key(child), node.ply + 1);
            if (entry && is_deep_enough(*entry, node.depth - 1) && -entry->upper >= node.window.beta &&
                !game_.verdict(child, node.ply + 1)) {
                return {-entry->upper, i};
            }
        }
        return {};
    }

    /// Plays out forced moves. At the horizon itself, it may also answer a threat.
    Score quiesce(const State& state, Window window, Ply ply, bool at_horizon) {
        assert(window.alpha < window.beta);
        if (const auto score = game_.verdict(state, ply)) return *score;
        if (ply >= max_ply) return game_.evaluate(state);
        MoveList moves;
        if (game_.is_forced(state)) {
            game_.add_moves(state, moves);
            return quiesce_moves(state, moves, window, ply, at_horizon);
        }
        if (!game_.has_moves(state)) return game_.score_without_moves(state, ply);
        const Score score = game_.evaluate(state);
        if (!at_horizon || !answers_threats_ || !game_.is_threatened(state)) return score;
        if (pruning_ && score - tuning_.threat_margin >= window.beta) return score - tuning_.threat_margin;
        game_.add_moves(state, moves);
        return quiesce_moves(state, moves, window, ply, false);
    }

    Score quiesce_moves(const State& state, const MoveList& moves, Window window, Ply ply, bool at_horizon) {
        Score best = -infinity;
        for (int i = 0; i < static_cast<int>(moves.size()) && best < window.beta; ++i) {
            if (!count_node()) return 0;
            window.alpha = std::max(window.alpha, best);
            best = std::max(best, -quiesce(game_.play(state, moves[i]), -window, ply + 1, at_horizon));
        }
        return best;
    }

    Entry probe(std::uint64_t key, Ply ply) {
        const auto entry = table_->probe(key, ply);
        ++counters_.table_probes;
        counters_.table_hits += entry.has_value();
        return entry.value_or(Entry{});
    }

    bool is_deep_enough(const Entry& entry, Depth depth) const {
        return exact_depths_ ? entry.depth == depth : entry.depth >= depth;
    }

    std::optional<Score> settled_by(const Entry& entry, Window window, Depth depth) const {
        if (!is_deep_enough(entry, depth)) return std::nullopt;
        if (entry.lower >= window.beta || entry.lower == entry.upper) return entry.lower;
        return entry.upper <= window.alpha ? std::optional(entry.upper) : std::nullopt;
    }

    void store(std::uint64_t key, const Node& node, const Best& best) {
        assert(!stopped_ && node.depth > 0);
        const Score lower = best.score > node.window.alpha ? best.score : -infinity;
        const Score upper = best.score < node.window.beta ? best.score : infinity;
        table_->store(key, node.ply, {lower, upper, node.depth, best.move});
    }

    /// False, and no node is counted, if the search must stop.
    bool count_node() {
        if (counters_.nodes >= next_poll_ && !poll()) [[unlikely]] {
            return false;
        }
        ++counters_.nodes;
        return true;
    }

    /// Going back to a node that another thread has settled is a stop that ends there.
    [[gnu::noinline]] bool poll() {
        if (stopped_) return false;
        postponed_poll_ = counters_.nodes + monitor_->allowance(counters_.nodes);
        stopped_ = postponed_poll_ == counters_.nodes || open_nodes_.find_settled([this](const auto& open) {
            const Entry known = table_->probe(open.key, open.ply).value_or(Entry{});
            return settled_by(known, open.window, open.depth);
        });
        if (!stopped_) next_poll_ = postponed_poll_;
        return !stopped_;
    }

    void extend_line(const State& state, std::vector<Move>& line, int max_length) {
        const auto ply = static_cast<Ply>(line.size());
        if (ply >= max_length || game_.verdict(state, ply)) return;
        MoveList moves;
        game_.add_moves(state, moves);
        const Entry known = table_->probe(game_.key(state), ply).value_or(Entry{});
        const int index = moves.size() == 1 ? 0 : known.move;
        if (index >= static_cast<int>(moves.size())) return;
        line.push_back(moves[index]);
        extend_line(game_.play(state, moves[index]), line, max_length);
    }

    Counters counters_;
    std::uint64_t next_poll_ = 0;
    std::uint64_t postponed_poll_ = 0;
    bool stopped_ = false;
    bool pruning_ = true;
    bool exact_depths_ = false;
    bool fail_hard_ = false;
    bool scouts_ = false;
    bool answers_threats_ = true;
    Depth shared_depth_ = max_depth + 1;  ///< From here up, a thread minds what the others are doing.
    Table* table_ = nullptr;
    Monitor* monitor_ = nullptr;
    Tuning tuning_;
    G game_;
    detail::History<G::move_kinds> history_;
    detail::OpenNodes open_nodes_;
    /// By ply: the opponent has had only forced moves since the root. Such lines are few, and hold the shots.
    std::array<bool, max_ply + 2> is_in_shot_{true};
    State root_{};
    std::vector<Move> root_moves_;
};

}  // namespace pincer::search
