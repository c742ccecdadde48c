#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string_view>

namespace pincer::learn {

/// A large file that is written under another name and takes its own when it is whole, so that a failure
/// leaves what was there before. Every failure is an Error that names the file and the cause.
class StagedFile {
public:
    explicit StagedFile(std::filesystem::path path);
    StagedFile(const StagedFile&) = delete;
    StagedFile& operator=(const StagedFile&) = delete;
    ~StagedFile();

    void write(std::string_view bytes);
    void write_at(std::uint64_t offset, std::string_view bytes);
    void commit();

private:
    void check() const;

    std::filesystem::path path_;
    std::filesystem::path stage_;
    std::ofstream stream_;
};

}  // namespace pincer::learn
