#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pincer::protocol {

/// The start of what a peer sent, in quotes and in printable ASCII, fit for a message or a log.
inline std::string excerpt(std::string_view text, std::size_t max_length = 60) {
    std::string shown = "'";
    for (const char c : text.substr(0, max_length)) shown += c >= ' ' && c <= '~' ? c : '?';
    return shown + (text.size() > max_length ? "...'" : "'");
}

}  // namespace pincer::protocol
