// Connect Four on Pincer's search: MTDfix on two threads solves positions of known value.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <iostream>
#include <string_view>
#include <vector>

#include "pincer/search/node_search.hpp"
#include "pincer/search/searcher.hpp"

namespace {

namespace search = pincer::search;

/// A set of cells has seven bits for each column. The top one stays empty, so that lines do not wrap.
struct ConnectFour : search::GameDefaults {
    using Cells = std::uint64_t;
    using Move = int;  ///< A column, from 0.
    using MoveList = std::vector<Move>;

    struct State {
        Cells last_mover = 0;
        Cells filled = 0;
    };

    static constexpr int move_kinds = 7 * 7;

    static int cells_left(const State& state) { return 7 * 6 - std::popcount(state.filled); }
    static int height(const State& state, Move column) {
        return std::popcount(state.filled >> 7 * column & 63);
    }

    static bool is_lost(const State& state) {
        return std::ranges::any_of(std::array{1, 6, 7, 8}, [&](int step) {
            const Cells pairs = state.last_mover & state.last_mover >> step;
            return (pairs & pairs >> 2 * step) != 0;
        });
    }

    // The rest is what search::Game asks for.

    static bool has_moves(const State& state) { return cells_left(state) > 0 && !is_lost(state); }

    static void add_moves(const State& state, MoveList& moves) {
        if (!has_moves(state)) return;
        for (const Move column : {3, 2, 4, 1, 5, 0, 6}) {
            if (height(state, column) < 6) moves.push_back(column);
        }
    }

    static int kind_of(const State& state, Move column) { return 7 * column + height(state, column); }

    static State play(const State& state, Move column) {
        const Cells disc = Cells{1} << kind_of(state, column);
        return {(state.filled ^ state.last_mover) | disc, state.filled | disc};
    }

    /// The sum names the position. The table uses both ends of a key, so it is then mixed.
    static std::uint64_t key(const State& state) {
        const std::uint64_t spread = (state.filled + state.last_mover) * 0x9E3779B97F4A7C15;
        return spread ^ spread >> 32;
    }

    static search::Score evaluate(const State& /*state*/) { return 0; }

    static search::Score score_without_moves(const State& state, search::Ply ply) {
        return is_lost(state) ? search::loss_in(ply) : search::draw_score;
    }
};

/// Without pruning, a search that reaches the full board is exact.
search::Score solve(std::string_view columns) {
    ConnectFour::State root;
    for (const char column : columns) root = ConnectFour::play(root, column - '1');
    ConnectFour::MoveList moves;
    ConnectFour::add_moves(root, moves);

    search::NodeSearch<ConnectFour> main_tree({}), helper_tree({});
    main_tree.set_root(root, moves);
    helper_tree.set_root(root, moves);
    const std::array<search::Tree*, 2> trees = {&main_tree, &helper_tree};

    search::Searcher searcher(trees.size(), 16 << 20);
    const search::Task task{.settings = {.pruning = false},
                            .limits = {.depth = ConnectFour::cells_left(root)}};
    return searcher.search(trees, task).choices.front().score;
}

struct Problem {
    std::string_view columns;  ///< The moves so far.
    search::Score value;       ///< For the side to move.
};

/// From Pascal Pons's test sets, with his scores turned into plies.
constexpr std::array<Problem, 6> problems = {{
    {"2252576253462244111563365343671351441", search::loss_in(4)},
    {"52677675164321472411331752454", search::draw_score},
    {"1233722555341451114725221333", search::loss_in(14)},
    {"5554224333234511764415115", search::win_in(11)},
    {"52753311433677442422121", search::win_in(5)},
    {"3455565261655364217", search::loss_in(4)},
}};

}  // namespace

int main() {
    int wrong = 0;
    for (const auto& [columns, value] : problems) {
        const search::Score score = solve(columns);
        std::cout << columns << ": " << (score > 0 ? "win" : score < 0 ? "loss" : "draw");
        if (score != 0) std::cout << " in " << search::win_score - std::abs(score) << " plies";
        std::cout << (score == value ? "\n" : ", which is wrong\n");
        wrong += score != value;
    }
    return wrong == 0 ? 0 : 1;
}
