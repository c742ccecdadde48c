#pragma once

#include <cstdint>

namespace pincer {

/// The SplitMix64 finaliser (Steele, Lea and Flood): every input bit reaches every output bit.
constexpr std::uint64_t scramble(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
}

/// SplitMix64. The standard distributions differ between libraries; a seed must mean the same everywhere.
class Random {
public:
    /// Each `stream` of a seed is a sequence of its own, such as one for each game.
    constexpr explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
        : state_(scramble(scramble(seed) + stream)) {}

    constexpr std::uint64_t next() { return scramble(state_ += 0x9E3779B97F4A7C15); }
    /// Uniform in [0, bound).
    constexpr std::uint64_t below(std::uint64_t bound) {
        return static_cast<std::uint64_t>((static_cast<__uint128_t>(next()) * bound) >> 64);
    }
    /// Uniform in [low, high].
    constexpr int between(int low, int high) { return low + static_cast<int>(below(high - low + 1)); }
    /// Uniform in [0, 1).
    constexpr double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }

private:
    std::uint64_t state_;
};

}  // namespace pincer
