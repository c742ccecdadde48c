#include "helpers/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "pincer/support/platform.hpp"

namespace pincer::test {
namespace {

void close_pipe(int& handle) {
    if (handle >= 0) ::close(std::exchange(handle, -1));
}

void drain_pipe(int& handle, std::string& text) {
    std::array<char, 1 << 14> block;
    const ssize_t size = ::read(handle, block.data(), block.size());
    if (size > 0) text.append(block.data(), static_cast<std::size_t>(size));
    if (size == 0 || (size < 0 && errno != EINTR)) close_pipe(handle);
}

/// Gives the child its end of a new pipe as `stream`, and returns {our end, its end}.
std::array<int, 2> connect_pipe(posix_spawn_file_actions_t& actions, int stream) {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
    if (stream == STDIN_FILENO) std::swap(ends[0], ends[1]);
    ::posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
    return ends;
}

}  // namespace

std::string pincer_binary() {
    return PINCER_BINARY;
}

Child::Child(const std::vector<std::string>& command) {
    platform::survive_failed_writes();
    ::setenv("PINCER_SETTINGS", "", 0);  // The developer's own settings must not reach a test.
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
    words.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    std::array pipes = {connect_pipe(actions, STDIN_FILENO), connect_pipe(actions, STDOUT_FILENO),
                        connect_pipe(actions, STDERR_FILENO)};
    const int error = ::posix_spawnp(&id_, words[0], &actions, nullptr, words.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);
    for (auto& ends : pipes) {
        close_pipe(ends[1]);
        if (error != 0) close_pipe(ends[0]);
    }
    if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + command[0]);
    input_ = pipes[0][0];
    output_ = pipes[1][0];
    error_ = pipes[2][0];
    ::fcntl(input_, F_SETFL, O_NONBLOCK);
}

Child::~Child() {
    signal(SIGKILL);
    if (id_ > 0) ::waitpid(id_, nullptr, 0);
    for (int* handle : {&input_, &output_, &error_}) close_pipe(*handle);
}

void Child::send(std::string_view line) {
    write(std::string(line) + '\n');
}

void Child::write(std::string_view bytes) {
    unsent_ = bytes;
    const Deadline deadline = std::chrono::steady_clock::now() + default_patience;
    while (input_ >= 0 && !unsent_.empty()) {
        if (!pump(deadline)) throw std::runtime_error("the program does not read its input");
    }
}

void Child::close_input() {
    close_pipe(input_);
}

void Child::close_output() {
    close_pipe(output_);
}

void Child::signal(int number) const {
    if (id_ > 0) ::kill(id_, number);
}

bool Child::pump(Deadline deadline) {
    const auto left =
        std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    std::array<pollfd, 3> pipes = {
        {{unsent_.empty() ? -1 : input_, POLLOUT, 0}, {output_, POLLIN, 0}, {error_, POLLIN, 0}}};
    if (left.count() < 0 || ::poll(pipes.data(), pipes.size(), static_cast<int>(left.count())) == 0)
        return false;
    if (pipes[0].revents != 0) {
        const ssize_t written = ::write(input_, unsent_.data(), unsent_.size());
        if (written > 0) unsent_.erase(0, static_cast<std::size_t>(written));
        if (written < 0 && errno == EPIPE) close_input();
    }
    if (pipes[1].revents != 0) drain_pipe(output_, result_.out);
    if (pipes[2].revents != 0) drain_pipe(error_, result_.err);
    return true;
}

std::optional<std::string> Child::read_line(std::chrono::milliseconds patience) {
    const Deadline deadline = std::chrono::steady_clock::now() + patience;
    while (result_.out.find('\n') == std::string::npos) {
        if (output_ < 0 || !pump(deadline)) return std::nullopt;
    }
    std::string line = result_.out.substr(0, result_.out.find('\n'));
    result_.out.erase(0, line.size() + 1);
    return line;
}

std::vector<std::string> Child::read_until(std::string_view prefix, std::chrono::milliseconds patience) {
    const Deadline deadline = std::chrono::steady_clock::now() + patience;
    std::vector<std::string> lines;
    while (const auto line = read_line(
               std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now()))) {
        lines.push_back(*line);
        if (line->starts_with(prefix)) return lines;
    }
    throw std::runtime_error("no line starts with '" + std::string(prefix) + "'; the last was '" +
                             (lines.empty() ? "" : lines.back()) + "'; standard error: " + result_.err);
}

RunResult Child::finish(std::chrono::milliseconds patience) {
    close_input();
    const Deadline deadline = std::chrono::steady_clock::now() + patience;
    while (output_ >= 0 || error_ >= 0) {
        if (!pump(deadline))
            throw std::runtime_error("the program does not end; standard error: " + result_.err);
    }
    if (int status = 0; id_ > 0 && ::waitpid(std::exchange(id_, -1), &status, 0) > 0) {
        result_.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return result_;
}

std::vector<std::string> pincer_command(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), pincer_binary());
    return arguments;
}

RunResult run_program(const std::vector<std::string>& command, std::string_view input) {
    Child child(command);
    child.write(input);
    return child.finish();
}

RunResult run_pincer(const std::vector<std::string>& arguments, std::string_view input) {
    return run_program(pincer_command(arguments), input);
}

}  // namespace pincer::test
