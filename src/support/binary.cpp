#include "support/binary.hpp"

#include <zlib.h>

namespace pincer {

std::uint32_t checksum(std::string_view bytes, std::uint32_t before) {
    if (bytes.empty()) return before;  // zlib would take a null pointer as a request to start again.
    return crc32_z(before, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace pincer
