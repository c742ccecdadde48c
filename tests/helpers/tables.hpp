#pragma once

#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace pincer::test {

inline std::vector<std::string> split_text(const std::string& text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
    return parts;
}

/// The rows below the heading of a tab-separated file, each padded to the heading's width.
inline std::vector<std::vector<std::string>> read_table(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::string line;
    std::getline(file, line);
    const std::size_t width = split_text(line, '\t').size();
    std::vector<std::vector<std::string>> rows;
    while (std::getline(file, line)) rows.emplace_back(split_text(line, '\t')).resize(width);
    return rows;
}

}  // namespace pincer::test
