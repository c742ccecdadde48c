#include "endgame/table.hpp"

#include <memory>

#include "pincer/support/error.hpp"
#include "support/binary.hpp"

namespace pincer::endgame {
namespace {

constexpr std::string_view table_magic = "PINCEREG";
constexpr std::uint8_t table_version = 1;
constexpr std::size_t table_header_bytes = 26;
constexpr std::size_t directory_entry_bytes = 16;

std::string table_header(Variant variant, const Material& material, std::uint64_t file_bytes) {
    std::string header(table_magic);
    for (const int field : {int{table_version}, static_cast<int>(variant), material.own_men,
                            material.own_kings, material.enemy_men, material.enemy_kings}) {
        put<std::uint8_t>(header, field);
    }
    put<std::uint64_t>(header, file_bytes);
    put<std::uint32_t>(header, checksum(header));
    return header;
}

/// Depends on the file and the place too, so that a whole block in the wrong place is found out.
std::uint32_t block_checksum(std::uint32_t header_checksum, std::size_t number, std::string_view bytes) {
    return checksum(bytes, header_checksum + static_cast<std::uint32_t>(number));
}

std::uint32_t checksum_in_header(std::string_view bytes) {
    bytes.remove_prefix(table_header_bytes - sizeof(std::uint32_t));
    return take<std::uint32_t>(bytes);
}

std::string_view text_of(const platform::MappedFile& file) {
    return {reinterpret_cast<const char*>(file.bytes().data()), file.bytes().size()};
}

Block pack_block(Measure measure, std::span<const Value> values) {
    Block block{};
    Value last = drawn;
    for (std::size_t i = 0; i < values.size(); ++i) {
        // No one asks for an index without a position, so it continues the run that it is in.
        if (values[i] != no_position) last = values[i];
        if (measure == Measure::result) {
            block[i / 4] |= static_cast<int>(result_of(last)) << (i % 4 * 2);
        } else {
            block[i] = static_cast<std::uint8_t>(last);
        }
    }
    return block;
}

}  // namespace

std::filesystem::path table_path(const std::filesystem::path& folder, Variant variant,
                                 const Material& material) {
    return folder / (std::string(name_of(variant)) + "-" + material.name() + ".egdb");
}

std::string compress_block(Measure measure, std::span<const Value> values, std::size_t number) {
    const std::span rest = values.subspan(number * values_per_block(measure));
    const Block block = pack_block(measure, rest.first(std::min(rest.size(), values_per_block(measure))));
    return compress_frame({reinterpret_cast<const char*>(block.data()), block.size()});
}

std::string assemble_table(Variant variant, const Material& material, std::span<const std::string> blocks) {
    std::uint64_t offset = table_header_bytes + directory_entry_bytes * blocks.size();
    std::uint64_t file_bytes = offset;
    for (const std::string& block : blocks) file_bytes += block.size();

    std::string bytes = table_header(variant, material, file_bytes);
    bytes.reserve(file_bytes);
    const std::uint32_t header_checksum = checksum_in_header(bytes);
    for (std::size_t number = 0; number < blocks.size(); ++number) {
        put<std::uint64_t>(bytes, offset);
        put<std::uint32_t>(bytes, blocks[number].size());
        put<std::uint32_t>(bytes, block_checksum(header_checksum, number, blocks[number]));
        offset += blocks[number].size();
    }
    for (const std::string& block : blocks) bytes += block;
    return bytes;
}

Table::Table(const std::filesystem::path& path, Variant variant, const Material& material) : file_(path) {
    std::size_t blocks = 0;
    for (const Measure measure : measures_for(material.pieces())) {
        first_block_[static_cast<std::size_t>(measure)] = blocks;
        blocks += block_count(measure, material);
    }
    const std::string_view bytes = text_of(file_);
    if (bytes.starts_with(table_magic) && bytes.size() > table_magic.size()) {
        const auto version = static_cast<std::uint8_t>(bytes[table_magic.size()]);
        if (version != table_version) {
            throw Error(path.string() + " is damaged or of a later format (version " +
                        std::to_string(version) + ")");
        }
    }
    if (bytes.size() < table_header_bytes + directory_entry_bytes * blocks ||
        !bytes.starts_with(table_header(variant, material, bytes.size()))) {
        throw Error(path.string() + " is damaged (wrong header or length)");
    }
    header_checksum_ = checksum_in_header(bytes);
    blocks_ = std::vector<std::atomic<const Block*>>(blocks);
}

Table::~Table() {
    for (const auto& block : blocks_) delete block.load(std::memory_order_acquire);
}

void Table::check() const {
    for (std::size_t number = 0; number < blocks_.size() && !damaged(); ++number) compressed(number);
}

std::string_view Table::compressed(std::size_t number) const {
    const std::string_view bytes = text_of(file_);
    std::string_view entry = bytes.substr(table_header_bytes + directory_entry_bytes * number);
    const auto offset = take<std::uint64_t>(entry);
    const auto size = take<std::uint32_t>(entry);
    const auto expected = take<std::uint32_t>(entry);
    if (offset < bytes.size() && size != 0 && size <= bytes.size() - offset) {
        const std::string_view block = bytes.substr(offset, size);
        if (block_checksum(header_checksum_, number, block) == expected) return block;
    }
    damaged_.store(true, std::memory_order_relaxed);
    return {};
}

const Block* Table::expand(std::size_t number) const {
    const std::string_view source = compressed(number);
    auto block = std::make_unique<Block>();
    if (!expand_frame(source, std::as_writable_bytes(std::span(*block)))) {
        damaged_.store(true, std::memory_order_relaxed);
        return nullptr;
    }
    const Block* earlier = nullptr;
    const bool first =
        blocks_[number].compare_exchange_strong(earlier, block.get(), std::memory_order_acq_rel);
    return first ? block.release() : earlier;
}

}  // namespace pincer::endgame
