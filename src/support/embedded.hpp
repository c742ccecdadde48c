#pragma once

#include <optional>
#include <string_view>

namespace pincer {

/// The bytes of a file from data/, which the build puts into the library.
std::optional<std::string_view> embedded_file(std::string_view name);

}  // namespace pincer
