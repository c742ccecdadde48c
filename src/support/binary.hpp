#pragma once

#include <cassert>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>

namespace pincer {

/// Appends `value` as a T, low byte first.
template <std::integral T>
void put(std::string& bytes, std::integral auto value) {
    const auto bits = static_cast<std::uint64_t>(value);
    for (std::size_t i = 0; i < sizeof(T); ++i) bytes.push_back(static_cast<char>(bits >> (8 * i)));
}

/// Removes a T from the front of `bytes`, which must hold one.
template <std::integral T>
T take(std::string_view& bytes) {
    assert(bytes.size() >= sizeof(T));
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < sizeof(T); ++i) {
        bits |= std::uint64_t{static_cast<std::uint8_t>(bytes[i])} << (8 * i);
    }
    bytes.remove_prefix(sizeof(T));
    return static_cast<T>(bits);
}

/// CRC-32, continued from that of the bytes `before`.
std::uint32_t checksum(std::string_view bytes, std::uint32_t before = 0);

}  // namespace pincer
