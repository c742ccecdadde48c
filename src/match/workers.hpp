#pragma once

#include <functional>
#include <future>
#include <vector>

#include "pincer/search/limits.hpp"

namespace pincer::match {

/// Runs `work` `count` times at once. If one throws, `control` stops the others and the exception is passed
/// on. Each has a thread of its own, not a task: it waits for other programs, and must run beside the others
/// however many cores there are.
inline void run_workers(int count, search::Control& control, const std::function<void()>& work) {
    std::vector<std::future<void>> workers;
    workers.reserve(count);
    for (int i = 0; i < count; ++i) {
        workers.push_back(std::async(std::launch::async, [&] {
            try {
                work();
            } catch (...) {
                control.stop();
                throw;
            }
        }));
    }
    for (auto& worker : workers) worker.get();
}

}  // namespace pincer::match
