#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include "pincer/search/node_search.hpp"
#include "pincer/search/searcher.hpp"
#include "pincer/support/random.hpp"

namespace pincer::test {

/// A game that is nothing but a tree. Node 0 is the root, and a move is the node that it leads to.
struct ToyTree {
    struct Node {
        search::Score evaluation = 0;  ///< For the side to move. A node without children is a loss.
        std::vector<int> children{};
    };

    std::vector<Node> nodes{Node{}};

    int add(int parent, search::Score evaluation) {
        const int child = static_cast<int>(nodes.size());
        nodes.push_back({evaluation});
        nodes[parent].children.push_back(child);
        return child;
    }

    /// No two nodes share their check bits, so the table knows no collisions.
    static std::uint64_t key(int node) { return scramble(node) << search::Table::check_bits | (node + 1); }

    search::Score minimax(int node, search::Depth depth, search::Ply ply) const {
        if (nodes[node].children.empty()) return search::loss_in(ply);
        if (depth == 0) return nodes[node].evaluation;
        search::Score best = -search::infinity;
        for (const int child : nodes[node].children)
            best = std::max(best, -minimax(child, depth - 1, ply + 1));
        return best;
    }

    search::Score value_of_move(int move, search::Depth depth) const {
        return -minimax(nodes[0].children.at(move), depth - 1, 1);
    }

    /// Up to `width` moves a node, with evaluations within ±`spread` and here and there a loss.
    static ToyTree random(Random& random, search::Depth depth, int width, search::Score spread) {
        ToyTree tree;
        tree.grow(0, random, depth, width, spread);
        return tree;
    }

private:
    void grow(int node, Random& random, search::Depth depth, int width, search::Score spread) {
        if (depth < 0 || (node != 0 && random.below(25) == 0)) return;
        for (int left = depth == 0 ? 1 : random.between(node == 0 ? 2 : 1, width); left > 0; --left) {
            grow(add(node, random.between(-spread, spread)), random, depth - 1, width, spread);
        }
    }
};

struct ToyGame : search::GameDefaults {
    using State = int;
    using Move = int;
    using MoveList = std::vector<int>;

    const ToyTree* tree = nullptr;

    void add_moves(int node, MoveList& moves) const { moves = tree->nodes[node].children; }
    static int play(int /*node*/, int move) { return move; }
    static std::uint64_t key(int node) { return ToyTree::key(node); }
    search::Score evaluate(int node) const { return tree->nodes[node].evaluation; }
    bool has_moves(int node) const { return !tree->nodes[node].children.empty(); }
    static search::Score score_without_moves(int /*node*/, search::Ply ply) { return search::loss_in(ply); }
};

/// The search that plays draughts, on toy trees.
class ToySearcher {
public:
    explicit ToySearcher(int threads = 1) : searcher_(threads, 1 << 16) {
        for (int i = 0; i < threads; ++i) {
            trees_.push_back(searches_.emplace_back(std::make_unique<Search>(ToyGame{})).get());
        }
    }

    search::Table& table() { return searcher_.table(); }

    /// Keeps the table.
    search::Result search(const ToyTree& tree, const search::Task& task) {
        for (const auto& each : searches_) {
            each->game().tree = &tree;
            each->set_root(0, tree.nodes[0].children);
            each->forget();
        }
        return searcher_.search(trees_, task);
    }

    search::Result search_afresh(const ToyTree& tree, const search::Task& task) {
        table().clear();
        return search(tree, task);
    }

private:
    using Search = search::NodeSearch<ToyGame>;

    search::Searcher searcher_;
    std::vector<std::unique_ptr<Search>> searches_;
    std::vector<search::Tree*> trees_;
};

/// A search without pruning, whose values are those of minimax.
inline search::Task exact_task(search::Algorithm algorithm, search::Depth depth) {
    search::Task task{.settings = {algorithm, false}, .limits = {.depth = depth}};
    task.settings.tuning.claim_depth.value = 2;  // Toy trees are shallow.
    return task;
}

inline std::vector<search::Algorithm> all_algorithms() {
    std::vector<search::Algorithm> all(search::algorithm_names.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = static_cast<search::Algorithm>(i);
    return all;
}

}  // namespace pincer::test
