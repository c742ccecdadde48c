#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "pincer/rules/variant.hpp"

namespace pincer::eval {

namespace patterns {
struct Weights;
}
namespace network {
struct Weights;
}

/// The weights of one learned evaluation, for one variant. Exactly one of the two pointers is set.
struct WeightsFile {
    Variant variant = Variant::normal;
    std::shared_ptr<const patterns::Weights> patterns{};
    std::shared_ptr<const network::Weights> network{};

    std::string_view evaluation() const { return network ? "network" : "patterns"; }

    std::string to_bytes() const;
    /// Both throw an Error that names the file and says what is wrong with it.
    static WeightsFile parse(std::string_view bytes, const std::string& name);
    static WeightsFile load(const std::filesystem::path& path);
};

/// What is built into the program for a variant and `patterns` or `network`, if anything.
std::optional<WeightsFile> built_in_weights(Variant variant, std::string_view evaluation);

}  // namespace pincer::eval
