#include <set>
#include <stdexcept>

#include "helpers/catch.hpp"
#include "search/toy_game.hpp"

namespace pincer::test {
namespace {

using namespace search;

/// Two root moves: a sound one, and a blunder worth -300 that only shows in the middle one of its replies.
struct Trap {
    static constexpr int sound = 0, blunder = 1;

    ToyTree tree;
    int after_sound = tree.add(0, -50);
    int after_blunder = tree.add(0, 0);

    explicit Trap(Score sound_value) {
        for (const Score score : {sound_value, sound_value}) tree.add(tree.add(after_sound, score), 0);
        for (const Score score : {40, -300, 40}) tree.add(tree.add(after_blunder, score), 0);
    }

    /// To depth 2, with what a deeper search of an earlier move has left about the sound move.
    Result search(Algorithm algorithm, Score at_least, Score at_most) {
        ToySearcher searcher;
        searcher.table().store(ToyTree::key(after_sound), 1, {-at_most, -at_least, 9});
        Task task = exact_task(algorithm, 2);
        task.lines = lines;
        task.on_pass = [this](const PassRecord& pass) {
            if (pass.depth == 2) passes += pass.result >= pass.gamma ? 'H' : 'L';
        };
        task.on_fix = [this](const FixRecord& fix) { fixes.push_back(fix); };
        return searcher.search(tree, task);
    }

    int lines = 1;
    std::string passes{};  ///< High or low, at depth 2.
    std::vector<FixRecord> fixes{};
};

/// Case 2: the table proves 80 for the sound move. Asked for more, it is searched and shows only 30, and
/// the blunder's first reply gives it an upper bound of 40.
Result search_case_two(Trap& trap, Algorithm algorithm) {
    return trap.search(algorithm, 80, infinity);
}

void fill_with_lies(Table& table, const ToyTree& tree, Random random) {
    table.clear();
    for (int node = 0; node < std::ssize(tree.nodes); ++node) {
        if (random.below(2) == 0) continue;
        const Score lie = random.below(10) == 0 ? random.between(-9900, 9900) : random.between(-40, 40);
        Entry entry{lie, lie, random.between(1, 8), random.between(0, 6)};
        if (random.below(4) != 0) (random.below(2) == 0 ? entry.upper = infinity : entry.lower = -infinity);
        table.store(ToyTree::key(node), 0, entry);
    }
}

/// Notes which root moves beat α, without relying on the drivers' own account of it.
class Witness final : public Tree {
public:
    explicit Witness(const ToyTree& tree) : inner_(ToyGame{{}, &tree}) {
        inner_.set_root(0, tree.nodes[0].children);
    }

    void begin(Table& table, const Settings& settings, Monitor& monitor) override {
        inner_.begin(table, settings, monitor);
    }
    void forget() override { inner_.forget(); }
    int root_move_count() const override { return inner_.root_move_count(); }
    Score evaluate_root() override { return inner_.evaluate_root(); }
    Counters counters() const override { return inner_.counters(); }
    std::optional<Score> search_root_move(int move, int rank, Window window, Depth depth) override {
        const auto score = inner_.search_root_move(move, rank, window, depth);
        if (score > window.alpha) last_proven = move;
        return score;
    }

    std::optional<int> last_proven;

private:
    NodeSearch<ToyGame> inner_;
};

/// Every algorithm on each of `count` trees.
void check_against_minimax(int threads, int count, bool lockstep = false) {
    ToySearcher searcher(threads);
    for (int seed = 0; seed < count; ++seed) {
        Random random(seed, threads);
        const Depth depth = lockstep ? 6 : random.between(1, seed % 16 == 0 ? 6 : 4);
        const ToyTree tree = ToyTree::random(random, depth, 4, seed % 2 == 0 ? 5 : 200);
        const Score value = tree.minimax(0, depth, 0);
        for (const Algorithm algorithm : all_algorithms()) {
            Task task = exact_task(algorithm, depth);
            task.lockstep = lockstep;
            const Result result = searcher.search_afresh(tree, task);
            const Choice choice = result.choices.front();
            if (choice.score == value && tree.value_of_move(choice.move, depth) == value &&
                result.depth == depth)
                continue;
            FAIL(name_of(algorithm) << " on tree " << seed << ": move " << choice.move << " with "
                                    << choice.score << " at depth " << result.depth << ", not " << value);
        }
    }
    SUCCEED();
}

ToyTree large_toy_tree() {
    Random random(3);
    return ToyTree::random(random, 9, 5, 100);
}

}  // namespace

TEST_CASE("In case 2, MTD(f) plays the blunder", "[search]") {
    Trap trap(30);
    const Result result = search_case_two(trap, Algorithm::mtdf);
    CHECK(trap.passes == "HL");
    CHECK(result.choices.front().move == Trap::blunder);
    CHECK(trap.tree.value_of_move(Trap::blunder, 2) == -300);
    CHECK(result.statistics.final_fixes == 1);
}

TEST_CASE("In case 2, MTDfix keeps the proven move and its bound", "[search]") {
    const Algorithm algorithm = GENERATE(Algorithm::mtdfix_paper, Algorithm::mtdfix);
    CAPTURE(name_of(algorithm));
    Trap trap(30);
    // One line is played from the thread's proof, and several from the order that the driver leaves.
    trap.lines = GENERATE(1, 2);
    const Result result = search_case_two(trap, algorithm);
    CHECK(trap.passes.starts_with("HL"));
    CHECK(result.choices.front().move == Trap::sound);
    CHECK(result.choices.front().score == 80);
    CHECK(result.unproven_move == Trap::blunder);
    CHECK(result.statistics.fixes == 1);
    CHECK(result.statistics.final_fixes == 1);
    REQUIRE(trap.fixes.size() == 1);
    CHECK(trap.fixes[0].proven_move == Trap::sound);
    CHECK(trap.fixes[0].unproven_move == Trap::blunder);
}

TEST_CASE("Clearing the table avoids a case 2 that an old entry would cause", "[search]") {
    Trap trap(30);
    const Result result = search_case_two(trap, GENERATE(Algorithm::mtdf_clear, Algorithm::mtdf_exact));
    CHECK(result.choices.front().move == Trap::sound);
    CHECK(result.choices.front().score == 30);
    CHECK(result.statistics.fixes == 0);
}

// The table holds the sound move to 45 at most. Asked for no more than that, it is searched and shows 50.
TEST_CASE("Case 1 is harmless: the bounds cross on a proven move", "[search]") {
    const Algorithm algorithm = GENERATE(Algorithm::mtdf, Algorithm::mtdfix_paper, Algorithm::mtdfix);
    CAPTURE(name_of(algorithm));
    Trap trap(50);
    const Result result = trap.search(algorithm, -infinity, 45);
    CHECK(trap.passes == "LH");
    CHECK(result.choices.front().move == Trap::sound);
    CHECK(result.choices.front().score == 50);
    CHECK(result.statistics.fixes == 0);
}

TEST_CASE("All algorithms find the minimax value and a move that reaches it", "[search]") {
    check_against_minimax(1, 2000);
}

TEST_CASE("They do so on several threads", "[search][threads]") {
    check_against_minimax(GENERATE(2, 8), 1000);
}

// On so small a tree real helpers often come too late; these never do.
TEST_CASE("They do so in lockstep", "[search]") {
    check_against_minimax(GENERATE(2, 8), 12, true);
}

TEST_CASE("Whatever the table says and whenever it stops, the move has a lower bound", "[search]") {
    Searcher searcher(1, 1 << 12);
    int fixes = 0, fallbacks = 0, unproven_by_control = 0;
    for (int seed = 0; seed < 30; ++seed) {
        Random random(seed);
        const ToyTree tree = ToyTree::random(random, 4, 3, 30);
        for (const Algorithm algorithm : all_algorithms()) {
            Task task = exact_task(algorithm, 4);
            task.settings.pruning = seed % 2 == 0;
            for (std::uint64_t limit = 0;; ++limit) {
                fill_with_lies(searcher.table(), tree, random);
                Witness witness(tree);
                task.limits.nodes = limit;
                const Result result = searcher.search(std::array<Tree*, 1>{&witness}, task);
                const bool keeps_rule = result.choices.front().move == witness.last_proven.value_or(0);
                if ((!keeps_rule && !is_control(algorithm)) || result.statistics.nodes > limit ||
                    limit > 5000)
                    FAIL(name_of(algorithm) << " on tree " << seed << ", stopped at node " << limit);
                unproven_by_control += !keeps_rule;
                fallbacks += !witness.last_proven;
                fixes += is_control(algorithm) ? 0 : result.statistics.final_fixes;
                if (result.depth == 4) break;
            }
        }
    }
    // The lies must have been good enough to matter.
    CHECK(fixes > 0);
    CHECK(fallbacks > 0);
    CHECK(unproven_by_control > 0);
}

TEST_CASE("Multi-PV gives the best moves in order, each with its value", "[search][threads]") {
    ToySearcher searcher(GENERATE(1, 3));
    for (int seed = 0; seed < 30; ++seed) {
        Random random(seed);
        const ToyTree tree = ToyTree::random(random, 4, 5, 50);
        std::vector<Score> values(tree.nodes[0].children.size());
        for (int move = 0; move < std::ssize(values); ++move) values[move] = tree.value_of_move(move, 4);
        std::vector<Score> best = values;
        std::ranges::sort(best, std::greater{});
        best.resize(std::min<std::size_t>(best.size(), 3));
        for (const Algorithm algorithm : all_algorithms()) {
            CAPTURE(seed, name_of(algorithm));
            Task task = exact_task(algorithm, 4);
            task.lines = 3;
            std::vector<Score> scores;
            std::set<int> moves;
            for (const Choice& choice : searcher.search_afresh(tree, task).choices) {
                scores.push_back(choice.score);
                if (values[choice.move] == choice.score) moves.insert(choice.move);
            }
            REQUIRE(scores == best);
            REQUIRE(moves.size() == best.size());
        }
    }
}

TEST_CASE("Lockstep repeats exactly, and all threads get the same time", "[search]") {
    constexpr int threads = 6;
    const ToyTree tree = large_toy_tree();
    const auto passes_of = [&](ToySearcher& searcher) {
        std::vector<std::array<int, 5>> passes;
        Task task = exact_task(Algorithm::mtdfix, 9);
        task.lockstep = true;
        task.on_pass = [&](const PassRecord& p) {
            passes.push_back({p.thread, p.depth, p.gamma, p.result, p.move});
        };
        CHECK(searcher.search_afresh(tree, task).choices.front().score == tree.minimax(0, 9, 0));
        return passes;
    };
    ToySearcher searcher(threads), other(threads);
    const auto passes = passes_of(searcher);
    CHECK(passes == passes_of(searcher));
    CHECK(passes == passes_of(other));
    std::set<int> heard;
    for (const auto& pass : passes) heard.insert(pass[0]);
    CHECK(heard.size() == threads);

    Task task = exact_task(Algorithm::mtdfix, 9);
    task.lockstep = true;
    task.limits.nodes = 3 * Searcher::lockstep_nodes;
    const Result result = ToySearcher(3).search_afresh(tree, task);
    CHECK(result.depth < 9);
    CHECK(result.statistics.nodes == task.limits.nodes);
}

TEST_CASE("Eight threads share the work, and one that is overtaken leaves its depth", "[search]") {
    const ToyTree tree = large_toy_tree();
    Task task = exact_task(Algorithm::mtdfix, 9);
    task.lockstep = true;
    const Statistics alone = ToySearcher(1).search_afresh(tree, task).statistics;
    const Statistics together = ToySearcher(8).search_afresh(tree, task).statistics;
    CHECK(together.nodes / 8 < alone.nodes / 2);
    CHECK(together.iterations < 8 * alone.iterations / 2);
}

TEST_CASE("A tree that cannot resume is never interrupted for another thread's depth", "[search]") {
    const ToyTree tree = large_toy_tree();
    Witness first(tree), second(tree);
    Task task = exact_task(Algorithm::mtdfix, 9);
    task.lockstep = true;
    const Result result = Searcher(2, 1 << 16).search(std::array<Tree*, 2>{&first, &second}, task);
    CHECK(result.depth == 9);
    CHECK(result.choices.front().score == tree.minimax(0, 9, 0));
}

TEST_CASE("A callback that throws ends the search, and the next one works", "[search][threads]") {
    const ToyTree tree = large_toy_tree();
    ToySearcher searcher(4);
    Task task = exact_task(Algorithm::mtdfix, 9);
    task.on_iteration = [](const Result& result) {
        if (result.depth >= 7) throw std::runtime_error("enough");
    };
    CHECK_THROWS_WITH(searcher.search_afresh(tree, task), "enough");
    task.on_iteration = {};
    CHECK(searcher.search_afresh(tree, task).choices.front().score == tree.minimax(0, 9, 0));
}

TEST_CASE("256 threads answer under every kind of limit", "[search][threads]") {
    const ToyTree tree = large_toy_tree();
    ToySearcher searcher(256);
    Control stopped;
    stopped.stop();
    for (int round = 0; round < 3; ++round) {
        Task task = exact_task(Algorithm::mtdfix, 7);
        CHECK(searcher.search_afresh(tree, task).choices.front().score == tree.minimax(0, 7, 0));
        for (const Limits& limits : {Limits{.nodes = 2000}, Limits{.move_time = 0.002}, Limits{}}) {
            task.limits = limits;
            task.control = limits.nodes || limits.move_time ? nullptr : &stopped;
            const Result result = searcher.search_afresh(tree, task);
            CHECK(result.depth >= 1);
            CHECK(result.choices.front().move < std::ssize(tree.nodes[0].children));
        }
    }
}

}  // namespace pincer::test
