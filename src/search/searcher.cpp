#include "pincer/search/searcher.hpp"

#include <atomic>
#include <string>

#include "pincer/support/error.hpp"
#include "search/helper_pool.hpp"
#include "search/team.hpp"

namespace pincer::search {

Searcher::Searcher(int threads, std::size_t table_bytes, bool pin_threads) : table_(table_bytes) {
    set_threads(threads, pin_threads);
    clear_table();
}

Searcher::~Searcher() = default;

void Searcher::set_threads(int threads, bool pin_threads) {
    if (threads < 1 || threads > max_threads) {
        throw UsageError("threads must be 1 to " + std::to_string(max_threads) + ", not " +
                         std::to_string(threads));
    }
    helpers_ = std::make_unique<detail::HelperPool>(threads - 1, pin_threads);
    table_.set_shared(threads > 1);
}

void Searcher::clear_table() {
    constexpr std::size_t huge_page = 2 << 20;
    const std::size_t parts = table_.bytes() / huge_page + 1;
    std::atomic<std::size_t> next = 0;
    const auto clear_parts = [&] {
        for (std::size_t part = next++; part < parts; part = next++) table_.clear(part, parts);
    };
    helpers_->run([&](int /*helper*/) { clear_parts(); }, clear_parts);
}

Result Searcher::search(std::span<Tree* const> trees, const Task& task) {
    if (std::ssize(trees) != helpers_->size() + 1)
        throw UsageError("a search needs one tree for each thread");
    if (trees.front()->root_move_count() == 0) throw UsageError("a search needs a root move");
    if (clears_table(task.settings.algorithm)) clear_table();
    table_.age();
    Team team(trees, table_, task);
    if (task.lockstep) {
        team.run_in_lockstep();
    } else {
        helpers_->run([&](int thread) { team.help(thread); }, [&] { team.lead(); });
    }
    return team.conclude();
}

}  // namespace pincer::search
