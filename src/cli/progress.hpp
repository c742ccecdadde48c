#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace pincer::cli {

/// A bar with rate and time left on standard error, if that is a terminal. Erased when destroyed.
class ProgressBar {
public:
    /// `done_before` is work resumed from an earlier run, which does not count towards the rate.
    ProgressBar(std::string unit, std::uint64_t total, std::uint64_t done_before = 0);
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    /// Cheap to call often; redraws ten times a second at most. One thread calls it at a time.
    void update(std::uint64_t done, const std::string& note = "");

private:
    std::string unit_;
    std::uint64_t total_;
    std::uint64_t done_before_;
    std::chrono::steady_clock::time_point started_;
    std::chrono::steady_clock::time_point drawn_;
    bool visible_;
};

}  // namespace pincer::cli
