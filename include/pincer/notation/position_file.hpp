#pragma once

#include <filesystem>
#include <vector>

#include "pincer/rules/position.hpp"

namespace pincer {

/// One FEN or Hub string a line, in any common encoding; blank lines and `#` comments are skipped.
/// Throws an Error that names the file and the line.
std::vector<Position> read_positions(const std::filesystem::path& path);

}  // namespace pincer
