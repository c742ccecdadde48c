#pragma once

#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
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

/// Tells files apart. A CRC cannot: it is the same for all files that end in their own.
std::uint64_t content_digest(std::string_view bytes);

/// One zstd frame.
std::string compress_frame(std::string_view bytes);
/// False unless `frame` is sound and fills `bytes` exactly.
[[nodiscard]] bool expand_frame(std::string_view frame, std::span<std::byte> bytes);

/// A kind of file that is read whole: a magic word, a version, a body, and the CRC-32 of those three.
struct SealedFormat {
    std::string_view noun;  ///< For messages, such as `book`.
    std::string_view magic;
    std::uint64_t version;
    std::size_t version_bytes;

    std::string seal(std::string_view body) const;
    /// The body within `bytes`, at least `min_body_bytes` long. Throws an Error that names the file if it
    /// is of another kind or version, or damaged.
    std::string_view unseal(std::string_view bytes, std::string_view name, std::size_t min_body_bytes) const;
    [[noreturn]] void throw_damaged(std::string_view name, std::string_view cause) const;
};

}  // namespace pincer
