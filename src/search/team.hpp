#pragma once

#include <atomic>
#include <boost/lockfree/queue.hpp>
#include <deque>
#include <exception>
#include <memory>
#include <span>
#include <vector>

#include "search/time_manager.hpp"
#include "search/worker.hpp"

namespace pincer::search {

/// One search by all threads. Helpers share the table, the front and the stop flag, and queue what they find.
/// The main thread searches too; between nodes it reads the queue, minds the clock and reports.
class Team final : Worker::Observer {
public:
    Team(std::span<Tree* const> trees, Table& table, const Task& task);

    /// The main thread's part. However it ends, the helpers are told to stop.
    void lead();
    /// A helper's part, which may start late or never.
    void help(int thread) noexcept;
    /// In place of the two: all parts on this thread, in turns of a fixed number of nodes.
    void run_in_lockstep();
    /// Once all threads have returned. Rethrows what a helper threw.
    Result conclude();

private:
    class HelperObserver;

    /// What a helper writes while it searches, on a cache line of its own.
    struct alignas(64) HelperState {
        std::atomic<std::uint64_t> nodes = 0;
        std::exception_ptr failure;
        bool started = false;
    };

    struct StatusUpdate {
        WorkerStatus status;
        std::optional<PassRecord> pass;
    };

    std::uint64_t allowance(std::uint64_t nodes) override;
    void post(const WorkerStatus& status) override;
    void trace(const PassRecord& pass) override;

    void give_helpers_a_turn();
    std::uint64_t nodes_between_polls() const;
    void read_updates();
    void review();
    const WorkerStatus& leader() const;
    std::uint64_t helper_nodes() const;
    Result result() const;
    bool is_stopped() const;
    void stop() { stop_.store(true, std::memory_order_relaxed); }

    alignas(64) std::atomic<bool> stop_ = false;
    std::span<Tree* const> trees_;
    Table& table_;
    const Task& task_;
    std::vector<HelperState> helper_states_;
    std::optional<boost::lockfree::queue<StatusUpdate>> updates_;
    std::unique_ptr<Front> front_;
    std::deque<platform::Coroutine> simulated_helpers_;

    alignas(64) TimeManager time_;
    Worker main_;
    std::vector<WorkerStatus> statuses_;
    Depth reported_depth_ = 0;
};

}  // namespace pincer::search
