#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "match/player.hpp"

namespace pincer::match {

/// Another program, spoken to in lines. It and all that it starts are killed when this object or this
/// process ends, in whatever way.
class ChildProcess {
public:
    /// Runs in `folder`, if that is not empty. A program that is not found shows as one that exits at once.
    ChildProcess(const std::vector<std::string>& command, const std::string& folder);
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    ~ChildProcess();

    /// Queues text for its input, which is fed while `read_line` waits. Never blocks.
    void write(std::string_view text);
    /// The next line of its output, or nothing at the deadline. Throws a Forfeit if the program has ended or
    /// the line is longer than `max_bytes`.
    std::optional<std::string> read_line(Instant deadline, std::size_t max_bytes);

private:
    class Implementation;
    std::unique_ptr<Implementation> self_;
};

}  // namespace pincer::match
