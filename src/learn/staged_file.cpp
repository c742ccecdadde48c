#include "learn/staged_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

#include "pincer/support/error.hpp"

namespace pincer::learn {
namespace {

[[noreturn]] void throw_unwritable(const std::filesystem::path& path, std::error_code cause) {
    throw Error(fmt::format("cannot write {}: {}", path.string(), cause.message()));
}

}  // namespace

StagedFile::StagedFile(std::filesystem::path path)
    : path_(std::move(path)),
      stage_(fmt::format("{}.{:08x}.part", path_.string(), std::random_device{}())),
      stream_(stage_, std::ios::binary) {
    check();
}

StagedFile::~StagedFile() {
    std::error_code ignored;
    std::filesystem::remove(stage_, ignored);
}

void StagedFile::write(std::string_view bytes) {
    stream_.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    check();
}

void StagedFile::write_at(std::uint64_t offset, std::string_view bytes) {
    stream_.seekp(static_cast<std::streamoff>(offset));
    write(bytes);
}

void StagedFile::commit() {
    stream_.close();
    check();
    std::error_code failure;
    std::filesystem::rename(stage_, path_, failure);
    if (failure) throw_unwritable(path_, failure);
}

void StagedFile::check() const {
    if (!stream_) throw_unwritable(path_, {errno, std::generic_category()});
}

}  // namespace pincer::learn
