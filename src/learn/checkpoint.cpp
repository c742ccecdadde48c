#include "learn/checkpoint.hpp"

#include <fmt/format.h>

#include <cstring>

#include "pincer/support/error.hpp"
#include "pincer/support/files.hpp"
#include "support/binary.hpp"

namespace pincer::learn {
namespace {

/// Followed by the parameters, Adam's two moments, the curve, and the CRC-32 of all that came before.
struct CheckpointHeader {
    std::array<char, 8> magic = {'P', 'I', 'N', 'C', 'E', 'R', 'C', 'K'};
    std::uint64_t version = 1;
    std::uint64_t fingerprint = 0;
    std::uint64_t buffers_done = 0;
    std::uint64_t steps = 0;
    std::uint64_t curve_points = 0;
};

template <class T>
void put_raw(std::string& bytes, std::span<const T> items) {
    bytes.append(reinterpret_cast<const char*>(items.data()), items.size_bytes());
}

template <class T>
bool take_raw(std::string_view& bytes, std::span<T> items) {
    if (bytes.size() < items.size_bytes()) return false;
    if (!items.empty()) std::memcpy(items.data(), bytes.data(), items.size_bytes());
    bytes.remove_prefix(items.size_bytes());
    return true;
}

}  // namespace

void Checkpoint::save(const std::filesystem::path& path) const {
    const CheckpointHeader header{.fingerprint = fingerprint,
                                  .buffers_done = buffers_done,
                                  .steps = steps,
                                  .curve_points = curve.size()};
    std::string bytes;
    put_raw<CheckpointHeader>(bytes, {&header, 1});
    for (const Floats* floats : {&parameters, &momentum, &variance}) put_raw(bytes, floats->span());
    put_raw<Losses>(bytes, curve);
    const std::uint32_t sum = checksum(bytes);
    put_raw<std::uint32_t>(bytes, {&sum, 1});
    replace_file(path, bytes);
}

void Checkpoint::restore(const std::filesystem::path& path) {
    const std::string file = read_file(path, 256 << 20);
    const auto require = [&](bool holds, std::string_view otherwise) {
        if (!holds)
            throw Error(fmt::format("{}: {}; remove it, or name another --out", path.string(), otherwise));
    };
    std::string_view bytes = file;
    CheckpointHeader header;
    require(take_raw(bytes, std::span(&header, 1)) && header.magic == CheckpointHeader{}.magic,
            "not a training checkpoint");
    require(header.version == CheckpointHeader{}.version, "a checkpoint of an unknown version");

    std::uint32_t sum = 0;
    std::string_view tail = std::string_view(file).substr(file.size() - sizeof sum);
    take_raw(tail, std::span(&sum, 1));
    require(sum == checksum({file.data(), file.size() - sizeof sum}), "the checkpoint is damaged");
    require(header.fingerprint == fingerprint,
            "the checkpoint of an unfinished run with other games or settings");

    curve.resize(std::min<std::size_t>(header.curve_points, bytes.size()));
    require(take_raw(bytes, parameters.span()) && take_raw(bytes, momentum.span()) &&
                take_raw(bytes, variance.span()) && take_raw(bytes, std::span(curve)),
            "the checkpoint is cut short");
    buffers_done = header.buffers_done;
    steps = header.steps;
}

}  // namespace pincer::learn
