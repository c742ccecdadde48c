#pragma once

// One file: every measure of one material. docs/endgame.md gives the format.

#include <array>
#include <atomic>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "endgame/material.hpp"
#include "endgame/value.hpp"
#include "pincer/support/platform.hpp"

namespace pincer::endgame {

/// Blocks are compressed and checked one by one. This size takes some tens of microseconds to expand.
inline constexpr std::size_t block_bytes = 16384;
using Block = std::array<std::uint8_t, block_bytes>;

/// A result takes two bits; the other measures take a byte.
constexpr std::size_t values_per_block(Measure measure) {
    return measure == Measure::result ? 4 * block_bytes : block_bytes;
}
constexpr std::size_t block_count(Measure measure, const Material& material) {
    return (material.size() + values_per_block(measure) - 1) / values_per_block(measure);
}

std::filesystem::path table_path(const std::filesystem::path& folder, Variant variant,
                                 const Material& material);

/// Block `number` of a measure, given the values at all indices.
std::string compress_block(Measure measure, std::span<const Value> values, std::size_t number);
/// The bytes of a file, given the compressed blocks of each measure in turn.
std::string assemble_table(Variant variant, const Material& material, std::span<const std::string> blocks);

/// A mapped file. Each block is checked and expanded when it is first used, and then stays in memory.
class Table {
public:
    /// Throws an Error that names the file unless its header and its length are right.
    Table(const std::filesystem::path& path, Variant variant, const Material& material);
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;
    ~Table();

    /// Empty once any damage has been found. The table must hold the measure.
    std::optional<Value> at(Measure measure, std::uint64_t index) const {
        if (measure == Measure::result) {
            const Block* block = block_at(index / (4 * block_bytes));
            if (block == nullptr) return std::nullopt;
            const int code = ((*block)[index / 4 % block_bytes] >> (index % 4 * 2)) & 3;
            return static_cast<Value>((code - 1) * won_in(0));
        }
        const Block* block = block_at(first_block_[static_cast<std::size_t>(measure)] + index / block_bytes);
        if (block == nullptr) return std::nullopt;
        return static_cast<Value>((*block)[index % block_bytes]);
    }

    /// Tests the checksum of every block.
    void check() const;
    bool damaged() const { return damaged_.load(std::memory_order_relaxed); }

private:
    const Block* block_at(std::size_t number) const {
        if (damaged()) return nullptr;
        const Block* block = blocks_[number].load(std::memory_order_acquire);
        return block != nullptr ? block : expand(number);
    }
    const Block* expand(std::size_t number) const;
    /// Empty, and the table marked as damaged, unless the checksum agrees.
    std::string_view compressed(std::size_t number) const;

    mutable std::atomic<bool> damaged_ = false;
    /// Owns the blocks. Threads that expand the same one race to publish it, and the loser drops its copy.
    mutable std::vector<std::atomic<const Block*>> blocks_;
    std::array<std::size_t, all_measures.size()> first_block_{};
    platform::MappedFile file_;
    std::uint32_t header_checksum_ = 0;
};

}  // namespace pincer::endgame
