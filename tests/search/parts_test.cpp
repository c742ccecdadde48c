#include <atomic>
#include <thread>

#include "helpers/catch.hpp"
#include "search/drivers.hpp"
#include "search/time_manager.hpp"
#include "search/toy_game.hpp"
#include "search/worker.hpp"

namespace pincer::test {
namespace {

using namespace search;

/// Only a root move that fails high yields a Proof, even in a test.
struct ProofMaker final : Root::PassListener, Monitor {
    std::optional<Proof> proof;

    ProofMaker(Score bound, Depth depth) {
        ToyTree tree;
        for (int node = 0, ply = 1; ply <= depth + 1; ++ply)
            node = tree.add(node, ply % 2 == 0 ? bound : -bound);
        NodeSearch<ToyGame> search(ToyGame{{}, &tree});
        Table table(1024);
        search.set_root(0, tree.nodes[0].children);
        search.begin(table, {Algorithm::mtdfix, false}, *this);
        Root(search, *this).pass(bound, depth);
    }

    void on_proof(const Proof& made) override { proof = made; }
    void on_pass(Depth /*depth*/, Score /*gamma*/, Score /*result*/, int /*move*/) override {}
    std::uint64_t allowance(std::uint64_t /*nodes*/) override { return 1000; }
};

WorkerStatus status_with(Depth finished, Depth proof_depth, Score bound) {
    return {.finished_depth = finished,
            .proof = ProofMaker(bound, proof_depth).proof.value(),
            .unproven_move = {}};
}

/// The one entry that is ever stored for a key, with every field drawn from it.
Entry entry_of_key(std::uint64_t key) {
    Random random(key);
    const Score lower = random.between(-6000, 6000);
    return {lower, lower + random.between(0, 100), random.between(1, max_depth), random.between(0, 254)};
}

}  // namespace

TEST_CASE("Among threads the deepest finished iteration wins, then the proof", "[search]") {
    const std::vector<WorkerStatus> weakest_first = {
        WorkerStatus{},         status_with(0, 1, 500),
        status_with(6, 9, 900),  // An unfinished iteration, however deep and high, does not pass…
        status_with(7, 7, 10),   // …a deeper finished one.
        status_with(7, 7, 11),  status_with(7, 8, -50),
    };
    for (std::size_t a = 0; a < weakest_first.size(); ++a) {
        for (std::size_t b = 0; b < weakest_first.size(); ++b) {
            CAPTURE(a, b);
            CHECK(weakest_first[a].outranks(weakest_first[b]) == (a > b));
        }
    }
}

TEST_CASE("Only a control plays the unproven move, and only until its next proof", "[search]") {
    WorkerStatus status = status_with(5, 5, 10);
    status.unproven_move = 3;
    for (const Algorithm algorithm : all_algorithms()) {
        CHECK(status.choice(algorithm).move == (is_control(algorithm) ? 3 : 0));
    }
    status.proof = ProofMaker(10, 6).proof;
    CHECK(status.choice(Algorithm::mtdf).move == 0);
}

TEST_CASE("An entry comes back as it was stored", "[search]") {
    Table table(1024);
    for (const Entry& entry :
         {Entry{0, 0, 0, 0}, Entry{-win_score, infinity, max_depth, 254},
          Entry{-infinity, win_score, 1, Entry::no_move}, Entry{win_score, win_score, 7, 3},
          Entry{-60, 66, 64, 128}, Entry{-infinity, -win_score, 2, 1}}) {
        for (const std::uint64_t key : {std::uint64_t{0}, UINT64_MAX, scramble(1)}) {
            table.clear();
            CHECK_FALSE(table.probe(key, 0));
            table.store(key, 0, entry);
            CHECK(table.probe(key, 0) == entry);
            CHECK_FALSE(table.probe(key ^ 1, 0));
        }
    }
}

TEST_CASE("The table's rules for bounds, distances and replacement", "[search]") {
    Table table(1);  // One cluster.
    SECTION("bounds too far apart keep the lower one") {
        table.store(1, 0, {-60, 67, 5, 0});
        CHECK(table.probe(1, 0) == Entry{-60, infinity, 5, 0});
    }
    SECTION("a win keeps its distance from the node") {
        table.store(1, 4, {win_in(10), infinity, 5, 0});
        table.store(2, 4, {-infinity, loss_in(10), 5, 0});
        CHECK(table.probe(1, 6).value().lower == win_in(12));
        CHECK(table.probe(2, 1).value().upper == loss_in(7));
    }
    SECTION("bounds that agree are merged, and a contradiction is replaced") {
        table.store(1, 0, {10, infinity, 5, 2});
        table.store(1, 0, {-infinity, 30, 5});
        CHECK(table.probe(1, 0) == Entry{10, 30, 5, 2});
        table.store(1, 0, {-infinity, 4, 5});
        CHECK(table.probe(1, 0) == Entry{-infinity, 4, 5, 2});
    }
    SECTION("a deep entry yields to a shallow one only in a later search") {
        table.store(1, 0, {10, 10, 9, 2});
        table.store(1, 0, {20, 20, 3, 1});
        CHECK(table.probe(1, 0).value().depth == 9);
        table.age();
        table.store(1, 0, {20, 20, 3, 1});
        CHECK(table.probe(1, 0).value().depth == 3);
    }
    SECTION("it yields at once to one that is nearly as deep") {
        table.store(1, 0, {10, 10, 9, 2});
        table.store(1, 0, {20, 20, 6, 1});
        CHECK(table.probe(1, 0) == Entry{20, 20, 6, 1});
    }
    SECTION("a full cluster loses its shallowest entry") {
        for (int key = 1; key <= Table::cluster_size + 1; ++key)
            table.store(key, 0, {0, 0, key == 2 ? 1 : 5, 0});
        for (int key = 1; key <= Table::cluster_size + 1; ++key)
            CHECK(table.probe(key, 0).has_value() == (key != 2));
    }
}

// The keys differ in their check bits, so a single wrong answer would be a mixture of two entries.
TEST_CASE("Threads that hammer one small table never read a mixture", "[search][threads]") {
    Table table(128);
    std::atomic<int> hits = 0, mixtures = 0;
    {
        std::array<std::jthread, 8> threads;
        for (std::size_t seed = 0; seed < threads.size(); ++seed) {
            threads[seed] = std::jthread([&, seed] {
                Random random(seed);
                for (int i = 0; i < 50'000; ++i) {
                    const std::uint64_t key = ToyTree::key(random.between(0, 63));
                    if (const auto entry = table.probe(key, 0))
                        ++(entry == entry_of_key(key) ? hits : mixtures);
                    table.store(key, 0, entry_of_key(key));
                }
            });
        }
    }
    CHECK(mixtures == 0);
    CHECK(hits > 10'000);
}

TEST_CASE("Foreign keys pass for stored ones as often as the check bits allow", "[search]") {
    Table table(1);
    Random random(1);
    for (int i = 0; i < Table::cluster_size; ++i) table.store(random.next(), 0, {0, 0, 1, 0});
    int false_hits = 0;
    for (int i = 0; i < 1 << (Table::check_bits - 2); ++i)
        false_hits += table.probe(random.next(), 0).has_value();
    CHECK(false_hits <= 5);  // One is expected.
}

TEST_CASE("The front keeps the first to finish each depth, and never goes back", "[search]") {
    const auto front = std::make_unique<Front>();
    CHECK(front->depth() == 0);
    front->advance(status_with(5, 5, 10));
    front->advance(status_with(5, 5, 20));
    front->advance(status_with(4, 4, 30));
    CHECK(front->depth() == 5);
    CHECK(front->at(5).proof.value().bound() == 10);
}

TEST_CASE("A thread goes back to the settled node that is nearest the root", "[search]") {
    detail::OpenNodes open;
    for (Ply ply = 1; ply <= 4; ++ply) open.open({.key = 0, .window = Window::at(0), .depth = 9, .ply = ply});
    CHECK_FALSE(open.find_settled([](const auto&) { return std::optional<Score>(); }));
    CHECK_FALSE(open.close());
    CHECK(open.find_settled(
        [](const auto& node) { return node.ply > 1 ? std::optional(10 * node.ply) : std::nullopt; }));
    CHECK_FALSE(open.close());
    CHECK(open.close() == 20);
    CHECK_FALSE(open.close());
}

TEST_CASE("The evaluation prunes only far from the window, and never a shot or a known result", "[search]") {
    const Tuning tuning;
    const auto is_cut = [&](Score score, bool is_in_shot, Score gamma) {
        return detail::static_cutoff(tuning, {score, false, is_in_shot}, Window::at(gamma), 1).has_value();
    };
    CHECK(is_cut(500, false, 0));
    CHECK(is_cut(-500, false, 0));
    CHECK_FALSE(is_cut(-10, false, 0));
    CHECK_FALSE(is_cut(-500, true, 0));
    CHECK_FALSE(is_cut(0, false, win_in(9)));
    CHECK_FALSE(is_cut(0, false, loss_in(9)));
    CHECK(detail::futile_ceiling(tuning, {-500, false, false}, 0, 1).value() <= 0);
    CHECK_FALSE(detail::futile_ceiling(tuning, {-500, true, false}, 0, 1));
    CHECK_FALSE(detail::futile_ceiling(tuning, {0, false, false}, win_in(9), 1));
}

TEST_CASE("A claim lasts as long as its first holder", "[search]") {
    const auto claims = std::make_unique<Claims>();
    {
        const Claims::Claim first(*claims, 7);
        CHECK_FALSE(first.is_contested());
        CHECK(Claims::Claim(*claims, 7).is_contested());
        CHECK(Claims::Claim(*claims, 7).is_contested());
        CHECK_FALSE(Claims::Claim(*claims, 7 + (std::uint64_t{1} << 40)).is_contested());
    }
    CHECK_FALSE(Claims::Claim(*claims, 7).is_contested());
}

TEST_CASE("Moves come by merit after the favourite, and a postponed one comes last", "[search]") {
    const std::array merits = {-5, 40, 10, -90, 30};
    detail::MoveOrder order(5, 3);
    std::vector<std::pair<int, int>> moves_and_ranks;
    while (order.advance([&](int move) { return merits.at(move); })) {
        if ((order.move() == 3 || order.move() == 4) && order.postpone()) continue;
        moves_and_ranks.emplace_back(order.move(), order.rank());
    }
    CHECK(moves_and_ranks == decltype(moves_and_ranks){{3, 0}, {1, 1}, {2, 3}, {0, 4}, {4, 2}});
}

TEST_CASE("The plan for a move respects every limit", "[search]") {
    const auto plan = [](const Limits& limits) { return plan_time(limits, 0.01, {}); };
    CHECK(plan({.depth = 5}).deadline == TimeBudget::endless);
    CHECK(plan({.move_time = 2}).deadline == 2);
    CHECK(plan({.move_time = 2}).target >= 2);
    CHECK(plan({.move_time = 0.1, .clock = GameClock{600}}).deadline == 0.1);
    CHECK(plan({.clock = GameClock{-3}}).deadline == 0);
    CHECK(plan({.clock = GameClock{60, 1}}).target > plan({.clock = GameClock{60}}).target);
    CHECK(plan({.clock = GameClock{60, 0, 2}}).target > plan({.clock = GameClock{60, 0, 20}}).target);
}

TEST_CASE("A player that always takes twice its target never loses on time", "[search]") {
    constexpr double overhead = 0.01;
    for (GameClock clock : {GameClock{10, 0, 1}, GameClock{300, 0, 75}, GameClock{2, 0, 40}, GameClock{60},
                            GameClock{0, 0.05}, GameClock{1, 5}}) {
        CAPTURE(clock.time, clock.increment, clock.moves_to_go);
        for (int left = clock.moves_to_go > 0 ? clock.moves_to_go : 25; left > 0; --left) {
            const TimeBudget budget = plan_time({.clock = clock}, overhead, {});
            REQUIRE(budget.target <= budget.deadline);
            REQUIRE(budget.deadline + overhead <= clock.time + clock.increment);
            clock.time += clock.increment - std::min(2 * budget.target, budget.deadline) - overhead;
            REQUIRE(clock.time >= 0);
            clock.moves_to_go = std::max(0, clock.moves_to_go - 1);
        }
    }
}

TEST_CASE("A player that always runs to its deadline still makes the time control", "[search]") {
    constexpr double overhead = 0.01;
    for (GameClock clock{300, 0, 75}; clock.moves_to_go > 0; --clock.moves_to_go) {
        clock.time -= plan_time({.clock = clock}, overhead, {}).deadline + overhead;
        REQUIRE(clock.time > -1e-9);
    }
}

TEST_CASE("Time does not run while pondering", "[search]") {
    Control control(true);
    const Task task{.limits = {.move_time = 0}, .control = &control};
    TimeManager time(task);
    CHECK_FALSE(time.is_past_deadline());
    control.ponder_hit();
    CHECK(time.is_past_deadline());
}

}  // namespace pincer::test
