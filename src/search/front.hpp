#pragma once

#include <array>
#include <atomic>

#include "search/worker_status.hpp"

namespace pincer::search {

/// The deepest iteration that any thread has finished. There is no lock, which a thread could hold while it
/// is not running: each depth is written once, by the first to finish it, and only then announced.
class Front {
public:
    /// 0 at first.
    Depth depth() const { return depth_.load(std::memory_order_acquire); }
    /// For a depth that `depth()` has given.
    const WorkerStatus& at(Depth depth) const { return statuses_[depth]; }

    void advance(const WorkerStatus& status) {
        const Depth finished = status.finished_depth;
        if (taken_[finished].exchange(true, std::memory_order_relaxed)) return;
        statuses_[finished] = status;
        Depth known = depth_.load(std::memory_order_relaxed);
        while (known < finished &&
               !depth_.compare_exchange_weak(known, finished, std::memory_order_release)) {
        }
    }

private:
    alignas(64) std::atomic<Depth> depth_ = 0;
    std::array<std::atomic<bool>, max_depth + 1> taken_{};
    std::array<WorkerStatus, max_depth + 1> statuses_;
};

}  // namespace pincer::search
