#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "records/record_block.hpp"
#include "support/os/file.hpp"

namespace pincer::records {

/// All that decides the games of a file, by name. Neither names nor values hold a line break.
using HeaderSettings = std::map<std::string, std::string>;

/// Only in files where a move need not be the search's choice.
inline constexpr const char* random_share_setting = "random-share";

struct FileHeader {
    Variant variant = Variant::normal;
    HeaderSettings settings{};
};

std::string encode_file_header(const FileHeader& header);

/// Bytes of a file that hold no sound block.
struct Damage {
    std::size_t offset;
    std::size_t bytes;
    std::string cause;
    bool holds_file_header = false;  ///< Of another file, as after `cat`.
};

struct BlockPlace {
    std::size_t offset;
    BlockHeader header;
};

/// A file of games, as it was when opened: a writer may go on appending. Any number of
/// threads may read from one RecordFile.
///
///     Block block;
///     for (const BlockPlace& place : file.blocks()) {
///         file.read(place, block);
///         block.replay([&](const Sample& sample) { … });
///     }
class RecordFile {
public:
    /// Verifies every checksum. Throws an Error if the file is unreadable, or no file of games.
    explicit RecordFile(std::filesystem::path path);

    const std::filesystem::path& path() const { return path_; }
    Variant variant() const { return variant_; }
    /// Empty if the file's header is damaged.
    const std::optional<HeaderSettings>& settings() const { return settings_; }

    /// The sound blocks, in the order of their games' numbers.
    std::span<const BlockPlace> blocks() const { return blocks_; }
    std::uint64_t games() const { return games_; }
    std::uint64_t positions() const { return positions_; }
    std::size_t bytes() const { return bytes_; }

    std::span<const Damage> damage() const { return damage_; }
    /// A message that names the file, the offset and the cause.
    std::string describe(const Damage& damage) const;

    /// These two throw an Error that names the offset if a block holds nonsense, or has changed.
    void read(const BlockPlace& place, Block& block) const;
    std::vector<GameRecord> games_of(const BlockPlace& place) const;

private:
    std::string text_at(std::size_t offset, std::size_t count) const;
    std::size_t find(std::string_view word, std::size_t from, std::size_t end) const;
    std::string_view block_fault(const std::optional<BlockHeader>& header, std::size_t offset) const;
    std::size_t read_header();
    void find_blocks(std::size_t offset);

    std::filesystem::path path_;
    os::File file_;  ///< Not mapped, since a mapped file that is cut short ends the program.
    std::size_t bytes_;
    Variant variant_ = Variant::normal;
    std::optional<HeaderSettings> settings_;
    std::vector<BlockPlace> blocks_;
    std::vector<Damage> damage_;
    std::uint64_t games_ = 0;
    std::uint64_t positions_ = 0;
};

}  // namespace pincer::records
