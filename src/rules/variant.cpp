#include "pincer/rules/variant.hpp"

#include <string>

#include "pincer/support/error.hpp"

namespace pincer {

Variant parse_variant(std::string_view name) {
    std::string known;
    for (const Variant variant : all_variants) {
        if (name_of(variant) == name) return variant;
        known.append(known.empty() ? "" : ", ").append(name_of(variant));
    }
    throw UsageError("unknown variant '" + std::string(name) + "'; the variants are " + known);
}

}  // namespace pincer
