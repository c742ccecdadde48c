#pragma once

#include <cstdint>
#include <optional>

#include "pincer/search/algorithm.hpp"
#include "pincer/search/score.hpp"
#include "pincer/search/table.hpp"
#include "pincer/search/tuning.hpp"

namespace pincer::search {

struct Settings {
    Algorithm algorithm = Algorithm::mtdfix;
    bool pruning = true;  ///< Off: no reductions, extensions or forward pruning, and exact values.
    Tuning tuning{};
};

/// Scores strictly between the two are exact; the others are bounds.
struct Window {
    Score alpha;
    Score beta;

    /// The null window that asks whether a score is at least `gamma`.
    static constexpr Window at(Score gamma) { return {gamma - 1, gamma}; }
    constexpr Window operator-() const { return {-beta, -alpha}; }
    constexpr bool is_null() const { return beta == alpha + 1; }
};

/// Tells a searching thread how long to go on.
class Monitor {
public:
    /// Given the nodes so far, how many more before it asks again; 0 stops the thread.
    virtual std::uint64_t allowance(std::uint64_t nodes) = 0;

protected:
    ~Monitor() = default;
};

/// One thread's view of the tree below the root. This is all that the drivers and Lazy SMP see of a
/// game, so they are compiled once, and the virtual call is paid only at the root.
class Tree {
public:
    struct Counters {
        std::uint64_t nodes = 0;
        std::uint64_t table_probes = 0;
        std::uint64_t table_hits = 0;
    };

    virtual ~Tree() = default;

    /// Readies a new search. The table and the monitor must outlive it.
    virtual void begin(Table& table, const Settings& settings, Monitor& monitor) = 0;
    /// Forgets which moves have done well.
    virtual void forget() = 0;

    virtual int root_move_count() const = 0;
    virtual Score evaluate_root() = 0;
    /// The score of a root move, `rank` others having been searched before it. Empty once stopped.
    virtual std::optional<Score> search_root_move(int move, int rank, Window window, Depth depth) = 0;

    virtual Counters counters() const = 0;

    /// After a stop, lets the next root move ask the monitor again. False if this tree cannot do that.
    virtual bool resume() { return false; }
};

}  // namespace pincer::search
