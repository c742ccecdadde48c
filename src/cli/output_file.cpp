#include "cli/output_file.hpp"

#include <cerrno>
#include <system_error>

#include "cli/output.hpp"
#include "pincer/support/platform.hpp"
#include "pincer/support/text.hpp"

namespace pincer::cli {

OutputFile::OutputFile(const std::filesystem::path& path) {
    if (path.empty()) {
        is_terminal_ = platform::is_terminal(platform::Stream::output);
        return;
    }
    file_.open(draft_.emplace(path).path(), std::ios::binary);
    check();
}

void OutputFile::write(std::string_view text) {
    constexpr std::size_t batch_bytes = std::size_t{64} << 10;
    waiting_ += is_terminal_ ? escape_terminal_lines(text) : text;
    if (is_terminal_ || waiting_.size() >= batch_bytes) flush();
}

void OutputFile::flush() {
    if (!draft_) {
        print_text(waiting_);
    } else {
        file_ << waiting_ << std::flush;
        check();
    }
    waiting_.clear();
}

void OutputFile::finish() {
    flush();
    if (!draft_) return;
    file_.close();
    check();
    draft_->commit();
}

void OutputFile::check() const {
    if (draft_ && !file_) throw_unwritable(draft_->destination(), {errno, std::generic_category()});
}

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
    namespace fs = std::filesystem;
    if (a.empty() || b.empty()) return false;
    if (fs::exists(a) && fs::exists(b)) return fs::is_regular_file(a) && fs::equivalent(a, b);
    return fs::weakly_canonical(fs::absolute(a)) == fs::weakly_canonical(fs::absolute(b));
}

}  // namespace pincer::cli
