#include "eval/weights_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "eval/network.hpp"
#include "eval/patterns.hpp"
#include "pincer/support/error.hpp"
#include "pincer/support/files.hpp"
#include "support/binary.hpp"
#include "support/embedded.hpp"

namespace pincer::eval {
namespace {

static_assert(std::endian::native == std::endian::little, "weights are stored as they lie in memory");

/// The body is the kind and the variant, a byte each, and one zstd frame.
constexpr SealedFormat weights_format{
    .noun = "weights file", .magic = "PINCERWT", .version = 1, .version_bytes = 2};
constexpr std::size_t max_weights_bytes = 64 << 20;

enum class WeightsKind : std::uint8_t { patterns = 1, network = 2 };

template <class T>
std::string_view bytes_of(const T& value) {
    static_assert(std::has_unique_object_representations_v<T>);
    return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <class Weights>
std::shared_ptr<const Weights> decompressed(std::string_view frame, const std::string& name) {
    auto weights = std::make_shared<Weights>();
    if (!expand_frame(frame, std::as_writable_bytes(std::span(weights.get(), 1)))) {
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
    std::string body;
    put<std::uint8_t>(body, static_cast<int>(network ? WeightsKind::network : WeightsKind::patterns));
    put<std::uint8_t>(body, static_cast<int>(variant));
    return weights_format.seal(body + compress_frame(network ? bytes_of(*network) : bytes_of(*patterns)));
}

WeightsFile WeightsFile::parse(std::string_view bytes, const std::string& name) {
    std::string_view body = weights_format.unseal(bytes, name, 2);
    const auto kind = static_cast<WeightsKind>(take<std::uint8_t>(body));
    const auto variant_number = take<std::uint8_t>(body);
    if (variant_number >= all_variants.size()) {
        throw Error(fmt::format("{}: weights for an unknown variant", name));
    }

    WeightsFile file{static_cast<Variant>(variant_number)};
    if (kind == WeightsKind::patterns) {
        file.patterns = decompressed<patterns::Weights>(body, name);
    } else if (kind == WeightsKind::network) {
        file.network = decompressed<network::Weights>(body, name);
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
