#pragma once

// Several bitboards side by side, in the widest vector whose bits this processor counts quickly.

#include "pincer/rules/bitboard.hpp"

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace pincer::detail {

#if defined(__AVX512VPOPCNTDQ__)
using BoardLanes [[gnu::vector_size(64)]] = Bitboard;

inline BoardLanes bit_counts(BoardLanes sets) {
    return BoardLanes(_mm512_popcnt_epi64(__m512i(sets)));
}

inline bool has_any(BoardLanes sets) {
    return _mm512_test_epi64_mask(__m512i(sets), __m512i(sets)) != 0;
}
#elif defined(__AVX2__)
using BoardLanes [[gnu::vector_size(32)]] = Bitboard;

/// Looks up each half of each byte, and adds up the bytes (Wojciech Muła's method).
inline BoardLanes bit_counts(BoardLanes sets) {
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const auto look_up = [&](BoardLanes halves) {
        return BoardLanes(_mm256_shuffle_epi8(table, __m256i(halves & 0x0F0F0F0F0F0F0F0F)));
    };
    return BoardLanes(_mm256_sad_epu8(__m256i(look_up(sets) + look_up(sets >> 4)), __m256i{}));
}

inline bool has_any(BoardLanes sets) {
    return _mm256_testz_si256(__m256i(sets), __m256i(sets)) == 0;
}
#else
using BoardLanes = Bitboard;
#endif

inline constexpr int board_lane_count = sizeof(BoardLanes) / sizeof(Bitboard);

constexpr Bitboard bit_counts(Bitboard set) {
    return count(set);
}

constexpr bool has_any(Bitboard set) {
    return set != 0;
}

/// `shifted`, for one board or several.
template <int Step, class Boards>
constexpr Boards stepped(Boards sets) {
    if constexpr (Step > 0) {
        return sets << Step;
    } else {
        return sets >> -Step;
    }
}

}  // namespace pincer::detail
