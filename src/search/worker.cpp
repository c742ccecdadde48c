#include "search/worker.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>
#include <utility>

#include "search/drivers.hpp"

namespace pincer::search {

bool WorkerStatus::outranks(const WorkerStatus& other) const {
    if (!proof || !other.proof) return proof.has_value();
    return std::tuple(finished_depth, proof->depth(), proof->bound()) >
           std::tuple(other.finished_depth, other.proof->depth(), other.proof->bound());
}

Choice WorkerStatus::choice(Algorithm algorithm) const {
    if (!proof) return {0, score};
    if (is_control(algorithm) && unproven_move && proof->depth() == finished_depth)
        return {*unproven_move, score};
    return {proof->move(), score};
}

Worker::Worker(int thread, Tree& tree, Table& table, const Task& task, Observer& observer, Front* front)
    : task_(task),
      observer_(observer),
      tree_(tree),
      front_(front),
      root_(tree, *this),
      line_count_(thread == 0 ? std::clamp(task.lines, 1, tree.root_move_count()) : 1) {
    tree.begin(table, task.settings, *this);
    // The others search one line only, which is no use to a thread that needs several.
    follows_ = front != nullptr && line_count_ == 1 && tree.resume();
    status_.thread = status_.prover = thread;
    status_.score = tree.evaluate_root();
}

void Worker::deepen() {
    const Depth last = std::clamp(task_.limits.depth.value_or(max_depth), 1, max_depth);
    for (catch_up(); status_.finished_depth < last; catch_up()) {
        depth_ = std::min(next_depth(), last);
        if (iterate(depth_)) continue;
        if (!std::exchange(is_overtaken_, false)) return;
        tree_.resume();
    }
}

// Some helpers skip a depth, so that the table is ready when the others get there.
Depth Worker::next_depth() const {
    const int stagger = task_.settings.tuning.helper_stagger;
    const bool runs_ahead = status_.thread != 0 && stagger != 0 && (status_.thread + 1) % stagger == 0;
    return status_.finished_depth + (runs_ahead ? 2 : 1);
}

/// Takes over the deepest finished iteration, with its proof, as if it were this thread's own.
void Worker::catch_up() {
    const Depth depth = follows_ ? front_->depth() : 0;
    if (depth <= status_.finished_depth) return;
    const WorkerStatus& finished = front_->at(depth);
    status_.finished_depth = depth;
    status_.proof = finished.proof;
    status_.prover = finished.prover;
    status_.score = finished.score;
    status_.unproven_move = finished.unproven_move;
    older_lines_.swap(lines_);
    lines_.assign(1, status_.choice(task_.settings.algorithm));
    root_.put_first(lines_.front().move);
}

std::uint64_t Worker::allowance(std::uint64_t nodes) {
    // What was granted before this thread was overtaken still holds.
    if (nodes >= granted_nodes_) granted_nodes_ = nodes + observer_.allowance(nodes);
    const std::uint64_t allowed = granted_nodes_ - nodes;
    is_overtaken_ = allowed != 0 && follows_ && front_->depth() >= depth_;
    return is_overtaken_ ? 0 : allowed;
}

// An iteration needs a pass on either side of the score, so the helpers share those out.
Score Worker::first_gamma(int line) const {
    const Score expected = guess(line);
    if (status_.thread == 0 || is_decisive(expected)) return expected;
    return expected + (status_.thread % 3 - 1) * task_.settings.tuning.helper_spread;
}

Score Worker::guess(int line) const {
    if (lines_.empty()) return status_.score;
    assert(line < std::ssize(lines_));
    const Score last = lines_[line].score;
    if (older_lines_.empty() || is_decisive(last) || is_decisive(older_lines_[line].score)) return last;
    // Scores swing with the parity of the depth.
    return last + (older_lines_[line].score - last) * task_.settings.tuning.mtd_parity / 100;
}

bool Worker::iterate(Depth depth) {
    assert(depth > status_.finished_depth);
    newer_lines_.clear();
    std::optional<int> unproven_move;
    for (current_line_ = 0; current_line_ < line_count_; ++current_line_) {
        root_.settle(current_line_);
        const auto iteration = search_depth(root_, task_.settings, first_gamma(current_line_), depth);
        if (!iteration) return false;
        newer_lines_.push_back({root_.first_move(), iteration->score});
        status_.fixes += iteration->unproven_move.has_value();
        if (current_line_ == 0) unproven_move = iteration->unproven_move;
    }
    assert(status_.proof && status_.proof->depth() == depth);
    status_.finished_depth = depth;
    status_.score = newer_lines_.front().score;
    status_.unproven_move = unproven_move;
    ++status_.iterations;
    if (line_count_ > 1) std::ranges::stable_sort(newer_lines_, std::greater{}, &Choice::score);
    older_lines_.swap(lines_);
    lines_.swap(newer_lines_);
    observer_.post(status_);
    if (front_ != nullptr) front_->advance(status_);
    return true;
}

void Worker::on_proof(const Proof& proof) {
    if (current_line_ != 0) return;
    // A step far down proves little, and must not spoil the score that the same move finished with.
    const bool same_move = status_.proof && status_.choice(task_.settings.algorithm).move == proof.move();
    status_.score = same_move ? std::max(status_.score, proof.bound()) : proof.bound();
    status_.proof = proof;
    status_.prover = status_.thread;
    observer_.post(status_);
}

void Worker::on_pass(Depth depth, Score gamma, Score result, int first_move) {
    ++status_.passes;
    observer_.trace({status_.thread, depth, gamma, result, first_move, current_line_});
}

}  // namespace pincer::search
