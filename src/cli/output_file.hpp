#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>

#include "support/draft.hpp"

namespace pincer::cli {

/// Where a command streams its text: standard output, or a file that is replaced only once it is whole.
class OutputFile {
public:
    /// An empty path means standard output. Throws an Error if the file cannot be made.
    explicit OutputFile(const std::filesystem::path& path = {});

    /// On a terminal, control characters other than line ends are spelled out.
    void write(std::string_view text);
    void flush();
    /// Without this, the old file stays as it was.
    void finish();

private:
    void check() const;

    std::optional<Draft> draft_;  ///< None for standard output.
    std::ofstream file_;
    std::string waiting_;
    bool is_terminal_ = false;
};

/// Whether two names lead to one file, which need not exist yet. An empty name leads nowhere.
bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace pincer::cli
