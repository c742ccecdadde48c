#pragma once

// A portable x86-64 build holds the hot code once for each level; cmake/Dispatch.cmake says how.

#include <string_view>
#include <type_traits>

namespace pincer::cpu {

/// Each has all that the one before it has. `baseline` is what the rest of the program is compiled for.
enum class Level { baseline, avx2, avx2_pext, avx512 };

/// The level for which this file is being compiled.
#ifdef PINCER_LEVEL
constexpr Level compiled_level = Level::PINCER_LEVEL;
#else
constexpr Level compiled_level = Level::baseline;
#endif

/// The best level that this build and this processor have, but no higher than `$PINCER_CPU`.
/// Throws a UsageError if that variable names no level.
Level chosen_level();

/// `native` in a build for one machine.
std::string_view chosen_level_name();

template <Level L>
using LevelTag = std::integral_constant<Level, L>;

/// Calls `function` with the chosen level as a compile-time constant.
template <class Function>
auto with_level(Function function) {
#ifdef PINCER_DISPATCH
    switch (chosen_level()) {
        case Level::avx512: return function(LevelTag<Level::avx512>{});
        case Level::avx2_pext: return function(LevelTag<Level::avx2_pext>{});
        case Level::avx2: return function(LevelTag<Level::avx2>{});
        case Level::baseline: break;
    }
#endif
    return function(LevelTag<Level::baseline>{});
}

}  // namespace pincer::cpu
