#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace pincer::cli {

/// Where a command streams its text: standard output, or a file that is replaced only once it is whole.
class OutputFile {
public:
    /// An empty path means standard output. Throws an Error if the file cannot be made.
    explicit OutputFile(const std::filesystem::path& path = {});
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    /// Without `finish`, leaves the old file as it was.
    ~OutputFile();

    /// On a terminal, control characters other than line ends are spelled out.
    void write(std::string_view text);
    void flush();
    void finish();

private:
    void check() const;

    std::filesystem::path path_;
    std::filesystem::path draft_;
    std::ofstream file_;
    std::string waiting_;
    bool is_terminal_ = false;
};

/// Whether two names lead to one file, which need not exist yet. An empty name leads nowhere.
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace pincer::cli
