#pragma once

#include <cstdint>

namespace pincer::search {

/// What a search cost, and what happened in it.
struct Statistics {
    std::uint64_t nodes = 0;  ///< Positions made, by all threads.
    double seconds = 0;       ///< Without the clearing that `mtdf-clear` and `mtdf-exact` do first.
    int passes = 0;           ///< Root searches, by all threads.
    int iterations = 0;       ///< Finished, by all threads.
    int fixes = 0;            ///< Case 2, in all iterations of all threads.
    int final_fixes = 0;      ///< Case 2, in the last finished iteration of the thread that gave the move.
    int deciding_thread = 0;  ///< The thread that gave the move; 0 is the main thread.
    std::uint64_t table_probes = 0;  ///< Counted when the search ends, like the hits.
    std::uint64_t table_hits = 0;
};

}  // namespace pincer::search
