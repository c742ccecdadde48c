#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pincer::test {

/// Long, because it is only waited out by a test that fails, and sanitizers are slow.
inline constexpr std::chrono::milliseconds default_patience = std::chrono::seconds(60);

/// The path of the program under test.
std::string pincer_binary();

struct RunResult {
    int exit_code = 0;  ///< 128 + n if signal n ended the program.
    std::string out;
    std::string err;
};

/// A running program with its three streams on pipes. Killed when destroyed.
class Child {
public:
    /// The first word is the program, which is looked for on the PATH.
    explicit Child(const std::vector<std::string>& command);
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child();

    /// Writes `line` and a line end to its input.
    void send(std::string_view line);
    void write(std::string_view bytes);
    void close_input();
    /// Stops reading its output, as `head` does.
    void close_output();
    void signal(int number) const;
    int id() const { return id_; }

    /// The next line of output; empty at the end of it, or if none comes in time.
    std::optional<std::string> read_line(std::chrono::milliseconds patience = default_patience);
    /// The lines up to and including the first that starts with `prefix`. Throws if that does not come.
    std::vector<std::string> read_until(std::string_view prefix,
                                        std::chrono::milliseconds patience = default_patience);

    /// Closes its input and waits for its end; `out` is what was not read yet. Throws if it takes too long.
    RunResult finish(std::chrono::milliseconds patience = default_patience);

private:
    using Deadline = std::chrono::steady_clock::time_point;

    /// Moves some bytes through the pipes. False once the deadline has passed.
    bool pump(Deadline deadline);

    int id_ = -1;
    int input_ = -1;
    int output_ = -1;
    int error_ = -1;
    std::string unsent_;
    RunResult result_;
};

/// The program under test followed by `arguments`: `Child engine(pincer_command({"hub"}))`.
std::vector<std::string> pincer_command(std::vector<std::string> arguments);

/// Runs any program to its end.
RunResult run_program(const std::vector<std::string>& command, std::string_view input = "");
/// Runs the program under test to its end.
RunResult run_pincer(const std::vector<std::string>& arguments, std::string_view input = "");

}  // namespace pincer::test
