#pragma once

#include <nlohmann/json.hpp>

#include "cli/output.hpp"

namespace pincer::cli {

/// Keeps its keys in the order in which they were set.
using Json = nlohmann::ordered_json;

/// On one line. Bytes that are not UTF-8 become U+FFFD.
inline std::string json_text(const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Prints `value` as one line of standard output.
inline void print_json(const Json& value) {
    print_line(json_text(value));
}

}  // namespace pincer::cli
