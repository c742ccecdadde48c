#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace pincer {

/// The bytes of a file. Throws an Error that names it if it is unreadable or longer than `max_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);

/// Writes beside `path` and renames, so that a crash or a full disk leaves the old file whole.
void replace_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace pincer
