#include "search/team.hpp"

#include <algorithm>
#include <cassert>
#include <system_error>
#include <thread>

#include "pincer/support/platform.hpp"
#include "support/os/processors.hpp"

namespace pincer::search {

class Team::HelperObserver final : public Worker::Observer {
public:
    HelperObserver(Team& team, int thread) : team_(team), thread_(thread) {}

    std::uint64_t allowance(std::uint64_t nodes) override {
        team_.helper_states_[thread_].nodes.store(nodes, std::memory_order_relaxed);
        if (team_.task_.lockstep && nodes > 0) team_.simulated_helpers_[thread_ - 1].pause();
        // The main thread minds the limit too, but with more threads than cores it may not be running.
        const auto& limit = team_.task_.limits.nodes;
        const bool spent = limit && team_.helper_nodes() >= *limit;
        return team_.is_stopped() || spent ? 0 : team_.nodes_between_polls();
    }
    void post(const WorkerStatus& status) override { team_.updates_->push({status, std::nullopt}); }
    void trace(const PassRecord& pass) override {
        if (team_.task_.on_pass) team_.updates_->push({{}, pass});
    }

private:
    Team& team_;
    int thread_;
};

Team::Team(std::span<Tree* const> trees, Table& table, const Task& task)
    : trees_(trees),
      table_(table),
      task_(task),
      helper_states_(trees.size()),
      front_(trees.size() > 1 ? std::make_unique<Front>() : nullptr),
      time_(task),
      main_(0, *trees.front(), table, task, *this, front_.get()),
      statuses_(trees.size()) {
    if (trees.size() > 1) updates_.emplace(16 * trees.size());
    statuses_.front() = main_.status();
    helper_states_.front().started = true;
}

void Team::lead() {
    // With more threads than cores the main thread may not be running at the deadline, but a thread
    // that wakes from sleep soon is.
    std::jthread timer;
    if (!task_.lockstep && time_.is_timed() && std::ssize(trees_) > platform::core_count()) {
        try {
            timer = std::jthread([this, time = time_](const std::stop_token& token) mutable {
                while (!token.stop_requested() && !time.is_past_deadline()) {
                    os::sleep_briefly();
                }
                stop();
            });
        } catch (const std::system_error&) {
            // The system has no thread left, and a move that may be late is better than none.
        }
    }
    try {
        main_.deepen();
    } catch (...) {
        stop();
        throw;
    }
    stop();
}

void Team::help(int thread) noexcept {
    assert(0 < thread && thread < std::ssize(trees_));
    HelperState& state = helper_states_[thread];
    try {
        HelperObserver observer(*this, thread);
        Worker worker(thread, *trees_[thread], table_, task_, observer, front_.get());
        state.started = true;
        worker.deepen();
        observer.post(worker.status());
        state.nodes.store(trees_[thread]->counters().nodes, std::memory_order_relaxed);
        // The first thread to finish the last depth ends the search, unless more lines are wanted.
        if (task_.lines == 1) stop();
    } catch (...) {
        state.failure = std::current_exception();
        stop();
    }
}

void Team::run_in_lockstep() {
    constexpr std::size_t stack_bytes = 4 << 20;  // As much as oneTBB gives a real helper.
    for (int thread = 1; thread < std::ssize(trees_); ++thread) {
        simulated_helpers_.emplace_back([this, thread] { help(thread); }, stack_bytes);
    }
    // In their last turn, the helpers see the stop flag and return.
    try {
        lead();
    } catch (...) {
        give_helpers_a_turn();
        throw;
    }
    give_helpers_a_turn();
}

void Team::give_helpers_a_turn() {
    for (platform::Coroutine& helper : simulated_helpers_) helper.resume();
}

/// Some tens of microseconds, so that the clock costs under a thousandth of the time. Several threads poll
/// more often, since that is also when they see what the others have settled.
std::uint64_t Team::nodes_between_polls() const {
    return task_.lockstep || trees_.size() > 1 ? Searcher::lockstep_nodes : 512;
}

Result Team::conclude() {
    assert(is_stopped());
    for (const HelperState& state : helper_states_) {
        if (state.failure) std::rethrow_exception(state.failure);
    }
    statuses_.front() = main_.status();
    read_updates();
    Result final = result();
    for (std::size_t thread = 0; thread < trees_.size(); ++thread) {
        if (!helper_states_[thread].started) continue;
        final.statistics.table_probes += trees_[thread]->counters().table_probes;
        final.statistics.table_hits += trees_[thread]->counters().table_hits;
    }
    return final;
}

bool Team::is_stopped() const {
    return stop_.load(std::memory_order_relaxed) || (task_.control != nullptr && task_.control->stopped());
}

std::uint64_t Team::allowance(std::uint64_t nodes) {
    if (nodes > 0) give_helpers_a_turn();
    read_updates();
    const std::uint64_t limit = task_.limits.nodes.value_or(UINT64_MAX);
    // The first few nodes are granted whatever the time and the other threads: they make the difference
    // between a move with a proof and one without.
    if (nodes == 0) return std::min(limit, nodes_between_polls());
    if (is_stopped() || time_.is_past_deadline()) return 0;
    const std::uint64_t spent = task_.limits.nodes ? nodes + helper_nodes() : 0;
    return spent >= limit ? 0 : std::min(limit - spent, nodes_between_polls());
}

void Team::post(const WorkerStatus& status) {
    WorkerStatus& known = statuses_[status.thread];
    assert(status.finished_depth >= known.finished_depth);  // A thread's updates arrive in order.
    const bool is_new_depth = status.finished_depth > known.finished_depth;
    const bool is_own_iteration = status.iterations > known.iterations;
    known = status;
    if (!is_new_depth) return;
    if (task_.on_fix && is_own_iteration && status.proof && status.unproven_move) {
        task_.on_fix({status.thread, status.finished_depth, status.proof->move(), *status.unproven_move});
    }
    review();
}

void Team::trace(const PassRecord& pass) {
    if (task_.on_pass) task_.on_pass(pass);
}

void Team::read_updates() {
    if (!updates_) return;
    for (StatusUpdate post; updates_->pop(post);) {
        if (post.pass) {
            trace(*post.pass);
        } else {
            this->post(post.status);
        }
    }
}

/// Reports a new depth, whichever thread finished it, and asks whether another is worth its time.
void Team::review() {
    const WorkerStatus& best = leader();
    if (best.finished_depth <= reported_depth_) return;
    reported_depth_ = best.finished_depth;
    if (task_.on_iteration) task_.on_iteration(result());
    if (time_.has_had_enough(best.finished_depth, best.choice(task_.settings.algorithm))) stop();
}

const WorkerStatus& Team::leader() const {
    const WorkerStatus* best = &statuses_.front();
    // Helpers search one line only, so under multi-PV they just fill the table.
    if (task_.lines > 1) return *best;
    for (const WorkerStatus& status : statuses_) {
        if (status.outranks(*best)) best = &status;
    }
    return *best;
}

std::uint64_t Team::helper_nodes() const {
    std::uint64_t nodes = 0;
    for (const HelperState& state : helper_states_) nodes += state.nodes.load(std::memory_order_relaxed);
    return nodes;
}

Result Team::result() const {
    const WorkerStatus& best = leader();
    Result result;
    result.choices =
        main_.lines().size() > 1 ? main_.lines() : std::vector{best.choice(task_.settings.algorithm)};
    assert(result.choices.front().move < trees_.front()->root_move_count());
    result.depth = best.finished_depth;
    result.unproven_move = best.unproven_move;

    Statistics& statistics = result.statistics;
    statistics.nodes = trees_.front()->counters().nodes + helper_nodes();
    statistics.seconds = time_.elapsed();
    statistics.final_fixes = best.unproven_move ? 1 : 0;
    statistics.deciding_thread = best.prover;
    for (const WorkerStatus& status : statuses_) {
        statistics.passes += status.passes;
        statistics.iterations += status.iterations;
        statistics.fixes += status.fixes;
    }
    return result;
}

}  // namespace pincer::search
