#pragma once

#include "pincer/rules/bitboard.hpp"

// AMD's first two Zen generations have pext, but take hundreds of cycles over it.
#if defined(__BMI2__) && !defined(__znver1__) && !defined(__znver2__) && !defined(PINCER_SLOW_PEXT)
#include <immintrin.h>
#define PINCER_FAST_PEXT
#endif

namespace pincer::eval {

/// The eight squares of a 4 × 4 window as the bits of a byte, in rising order.
template <Bitboard Window>
constexpr unsigned window_byte_portable(Bitboard set) {
    static_assert(count(Window) == 8);
    // The window is two pairs of squares, `gap` bits apart, and the same again 13 bits on.
    constexpr int start = std::countr_zero(Window);
    constexpr int gap = std::countr_zero(Window >> (start + 2)) + 2;
    const Bitboard pairs = (set & Window) >> start;
    constexpr Bitboard upper_pairs = 3 | 3 << 13;
    const Bitboard nibbles = (pairs & upper_pairs) | ((pairs >> gap) & upper_pairs) << 2;
    return static_cast<unsigned>(nibbles | nibbles >> 9) & 255;
}

template <Bitboard Window>
unsigned window_byte(Bitboard set) {
#ifdef PINCER_FAST_PEXT
    return static_cast<unsigned>(_pext_u64(set, Window));
#else
    return window_byte_portable<Window>(set);
#endif
}

}  // namespace pincer::eval
