#pragma once

#include <cstdint>

#include "pincer/rules/position.hpp"
#include "support/cpu.hpp"

namespace pincer {

/// For `depth` of two or more.
template <cpu::Level>
std::uint64_t perft_for_level(const Position& position, Variant variant, int depth);

}  // namespace pincer
