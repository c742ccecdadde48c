#include "cli/output_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <random>
#include <system_error>

#include "cli/output.hpp"
#include "pincer/support/error.hpp"
#include "pincer/support/platform.hpp"
#include "pincer/support/text.hpp"

namespace pincer::cli {

OutputFile::OutputFile(const std::filesystem::path& path) : path_(path) {
    namespace fs = std::filesystem;
    if (path.empty()) {
        is_terminal_ = platform::is_terminal(platform::Stream::output);
        return;
    }
    // A link must stay a link, and a device or a pipe cannot be replaced.
    const fs::file_status status = fs::status(path);
    if (fs::is_regular_file(status)) path_ = fs::canonical(path);
    if (fs::is_regular_file(status) || !fs::exists(status)) {
        draft_ = fmt::format("{}.{:08x}.part", path_.string(), std::random_device()());
    }
    file_.open(draft_.empty() ? path_ : draft_, std::ios::binary);
    check();
    if (fs::is_regular_file(status)) fs::permissions(draft_, status.permissions());
}

OutputFile::~OutputFile() {
    std::error_code ignored;
    if (!draft_.empty()) std::filesystem::remove(draft_, ignored);
}

void OutputFile::write(std::string_view text) {
    constexpr std::size_t batch_bytes = std::size_t{64} << 10;
    waiting_ += is_terminal_ ? escape_terminal_lines(text) : text;
    if (is_terminal_ || waiting_.size() >= batch_bytes) flush();
}

void OutputFile::flush() {
    if (path_.empty()) {
        print_text(waiting_);
    } else {
        file_ << waiting_ << std::flush;
        check();
    }
    waiting_.clear();
}

void OutputFile::finish() {
    flush();
    if (path_.empty()) return;
    file_.close();
    check();
    if (!draft_.empty()) std::filesystem::rename(draft_, path_);
    draft_.clear();
}

void OutputFile::check() const {
    if (file_) return;
    const std::string cause = std::generic_category().message(errno);
    throw Error(fmt::format("cannot write {}: {}", escape_terminal(path_.string()), cause));
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
    namespace fs = std::filesystem;
    if (a.empty() || b.empty()) return false;
    if (fs::exists(a) && fs::exists(b)) return fs::is_regular_file(a) && fs::equivalent(a, b);
    return fs::weakly_canonical(fs::absolute(a)) == fs::weakly_canonical(fs::absolute(b));
}

}  // namespace pincer::cli
