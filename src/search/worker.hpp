#pragma once

#include <vector>

#include "search/front.hpp"

namespace pincer::search {

/// One thread's iterative deepening. The main thread and the helpers differ only in how far they run ahead,
/// in their first γ and in their Observer. A thread leaves a depth as soon as another has finished it.
class Worker final : Root::PassListener, Monitor {
public:
    class Observer : public Monitor {
    public:
        /// After every proof and every finished iteration.
        virtual void post(const WorkerStatus& status) = 0;
        virtual void trace(const PassRecord& pass) = 0;

    protected:
        ~Observer() = default;
    };

    /// `front` is null for a thread on its own.
    Worker(int thread, Tree& tree, Table& table, const Task& task, Observer& observer, Front* front);

    /// Returns when the depth limit is reached or the observer stops the thread.
    void deepen();

    const WorkerStatus& status() const { return status_; }
    /// The best moves of the last finished iteration, best first.
    const std::vector<Choice>& lines() const { return lines_; }

private:
    Depth next_depth() const;
    void catch_up();
    Score first_gamma(int line) const;
    Score guess(int line) const;
    bool iterate(Depth depth);

    std::uint64_t allowance(std::uint64_t nodes) override;
    void on_proof(const Proof& proof) override;
    void on_pass(Depth depth, Score gamma, Score result, int first_move) override;

    const Task& task_;
    Observer& observer_;
    Tree& tree_;
    Front* front_;
    Root root_;
    WorkerStatus status_;
    int line_count_;
    bool follows_ = false;
    bool is_overtaken_ = false;
    Depth depth_ = 0;
    std::uint64_t granted_nodes_ = 0;
    int current_line_ = 0;
    std::vector<Choice> lines_;
    std::vector<Choice> older_lines_;
    std::vector<Choice> newer_lines_;
};

}  // namespace pincer::search
