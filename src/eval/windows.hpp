#pragma once

// The windows of the `patterns` evaluation, and how each instruction set reads them.

#include <array>
#include <cstdint>
#include <utility>

#include "eval/simd.hpp"
#include "eval/view.hpp"

// AMD's first two Zen generations have pext, but take hundreds of cycles over it.
#if defined(__BMI2__) && !defined(__znver1__) && !defined(__znver2__) && !defined(PINCER_SLOW_PEXT)
#include <immintrin.h>
#define PINCER_FAST_PEXT
#endif

namespace pincer::eval::patterns {

/// 16 windows on even rows and columns, and the 9 that straddle them.
inline constexpr auto windows = [] {
    std::array<Bitboard, 25> all{};
    int n = 0;
    for (int top = 0; top <= 6; ++top) {
        for (int left = top % 2; left <= 6; left += 2) all[n++] = region(top, left, 4, 4);
    }
    return all;
}();

/// A byte's bits as digits in base three.
inline constexpr auto ternary = [] {
    std::array<std::uint16_t, 256> table{};
    for (int byte = 1; byte < 256; ++byte) table[byte] = 3 * table[byte / 2] + byte % 2;
    return table;
}();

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

/// Calls `visit(window, code)`. A code has a digit in base three for each square: 1 for `own`, 2 for `enemy`.
template <class Visit>
[[gnu::always_inline]] inline void for_each_window_code(Bitboard own, Bitboard enemy, Visit&& visit) {
#ifdef __AVX512VBMI__
    // A byte for each square, and a 16-bit lane for each window, which takes in two digits at a time.
    static constexpr auto squares = [] {
        std::array<std::array<std::uint8_t, 64>, 4> all{};
        for (std::size_t window = 0; window < windows.size(); ++window) {
            for (int digit = 0; const Square square : Squares(windows[window])) {
                all[digit / 2][2 * window + digit % 2] = index(square);
                ++digit;
            }
        }
        return all;
    }();
    const __m512i board = _mm512_mask_set1_epi8(_mm512_maskz_set1_epi8(own, 1), enemy, 2);
    const auto digits = [&](int pair, int place) __attribute__((always_inline)) {
        const __m512i two = _mm512_maskz_permutexvar_epi8(~0ULL, simd::load<__m512i>(&squares[pair]), board);
        const __m512i places = _mm512_set1_epi16(static_cast<std::int16_t>(place | 3 * place << 8));
        return simd::Avx512::Unsigned(_mm512_maddubs_epi16(two, places));
    };
    alignas(64) std::array<std::uint16_t, 32> codes;
    simd::store(&codes, digits(0, 1) + digits(1, 9) + (digits(2, 1) + digits(3, 9)) * 81);
    asm("" : "+m"(codes));  // Loads cost less than the lane extractions that the compiler would use.
#pragma GCC unroll 32
    for (std::size_t window = 0; window < windows.size(); ++window) visit(window, codes[window]);
#else
    [&]<std::size_t... W>(std::index_sequence<W...>) __attribute__((always_inline)) {
        (visit(W, ternary[window_byte<windows[W]>(own)] +
                      std::size_t{2} * ternary[window_byte<windows[W]>(enemy)]),
         ...);
    }
    (std::make_index_sequence<windows.size()>{});
#endif
}

}  // namespace pincer::eval::patterns
