#include "eval/weights_file.hpp"

#include <fmt/format.h>
#include <zstd.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "eval/network.hpp"
#include "eval/patterns.hpp"
#include "pincer/support/error.hpp"
#include "pincer/support/files.hpp"
#include "support/binary.hpp"
#include "support/embedded.hpp"

namespace pincer::eval {
namespace {

static_assert(std::endian::native == std::endian::little, "weights are stored as they lie in memory");

constexpr std::array<char, 8> weights_magic = {'P', 'I', 'N', 'C', 'E', 'R', 'W', 'T'};
constexpr std::uint16_t weights_version = 1;
constexpr std::size_t max_weights_bytes = 64 << 20;

enum class WeightsKind : std::uint8_t { patterns = 1, network = 2 };

/// Followed by one zstd frame, then the CRC-32 of all that came before.
struct WeightsHeader {
    std::array<char, 8> magic;
    std::uint16_t version;
    WeightsKind kind;
    Variant variant;
};
static_assert(sizeof(WeightsHeader) == 12);

template <class T>
std::string_view bytes_of(const T& value) {
    static_assert(std::has_unique_object_representations_v<T>);
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::string compressed(std::string_view bytes) {
    std::string frame(ZSTD_compressBound(bytes.size()), '\0');
    const std::size_t size = ZSTD_compress(frame.data(), frame.size(), bytes.data(), bytes.size(), 9);
    if (ZSTD_isError(size) != 0)
        throw Error(fmt::format("cannot compress weights: {}", ZSTD_getErrorName(size)));
    frame.resize(size);
    return frame;
}

template <class Weights>
std::shared_ptr<const Weights> decompressed(std::string_view frame, const std::string& name) {
    auto weights = std::make_shared<Weights>();
    if (ZSTD_decompress(weights.get(), sizeof(Weights), frame.data(), frame.size()) != sizeof(Weights)) {
        throw Error(fmt::format("{}: the weights are not of the size that their evaluation needs", name));
    }
    return weights;
}

bool cannot_overflow(const network::Weights::Head& head) {
    const auto within = [](int limit) {
        return [limit](int value) { return value >= -limit && value <= limit; };
    };
    return std::ranges::all_of(head.output, within(network::Weights::output_weight_max)) &&
           std::ranges::all_of(head.hidden_bias, within(1 << 24)) &&
           std::ranges::all_of(head.output_bias, within(1 << 24));
}

}  // namespace

std::string WeightsFile::to_bytes() const {
    const WeightsHeader header{weights_magic, weights_version,
                               network ? WeightsKind::network : WeightsKind::patterns, variant};
    std::string bytes =
        std::string(bytes_of(header)) + compressed(network ? bytes_of(*network) : bytes_of(*patterns));
    return bytes.append(bytes_of(checksum(bytes)));
}

WeightsFile WeightsFile::parse(std::string_view bytes, const std::string& name) {
    WeightsHeader header{};
    constexpr std::size_t crc_size = sizeof(std::uint32_t);
    std::memcpy(&header, bytes.empty() ? "" : bytes.data(), std::min(bytes.size(), sizeof header));
    if (header.magic != weights_magic) throw Error(fmt::format("{}: not a Pincer weights file", name));
    if (bytes.size() < sizeof header + crc_size)
        throw Error(fmt::format("{}: the weights file is cut short", name));
    if (header.version != weights_version) {
        throw Error(fmt::format("{}: weights of format version {}, but this Pincer reads version {}", name,
                                header.version, weights_version));
    }
    const std::string_view checked = bytes.substr(0, bytes.size() - crc_size);
    if (!bytes.ends_with(bytes_of(checksum(checked)))) {
        throw Error(fmt::format("{}: the weights file is damaged or cut short (wrong checksum)", name));
    }
    if (header.variant > all_variants.back())
        throw Error(fmt::format("{}: weights for an unknown variant", name));

    WeightsFile file{header.variant};
    const std::string_view frame = checked.substr(sizeof header);
    if (header.kind == WeightsKind::patterns) {
        file.patterns = decompressed<patterns::Weights>(frame, name);
    } else if (header.kind == WeightsKind::network) {
        file.network = decompressed<network::Weights>(frame, name);
        if (!std::ranges::all_of(file.network->heads, cannot_overflow)) {
            throw Error(fmt::format("{}: a weight is out of range", name));
        }
    } else {
        throw Error(fmt::format("{}: weights for an unknown evaluation", name));
    }
    return file;
}

WeightsFile WeightsFile::load(const std::filesystem::path& path) {
    return parse(read_file(path, max_weights_bytes), path.string());
}

std::optional<WeightsFile> built_in_weights(Variant variant, std::string_view evaluation) {
    const std::string name = fmt::format("{}-{}.weights", name_of(variant), evaluation);
    const auto bytes = embedded_file(name);
    if (!bytes) return std::nullopt;
    return WeightsFile::parse(*bytes, "the built-in " + name);
}

}  // namespace pincer::eval
