#pragma once

// The networks' arithmetic for each instruction set. All give the same bits: nothing can saturate, and
// no result depends on the width of a register.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <type_traits>

#ifdef __SSE2__
#include <immintrin.h>
#endif

namespace pincer::eval::simd {

template <class Vector>
[[gnu::always_inline]] inline Vector load(const void* from) {
    Vector vector;
    std::memcpy(&vector, from, sizeof vector);
    return vector;
}

template <class Vector>
[[gnu::always_inline]] inline void store(void* to, const Vector& vector) {
    std::memcpy(to, &vector, sizeof vector);
}

/// Calls `visit(word, bit)` for each set bit. It is one loop for all the words, since a loop for each would
/// end in a misprediction for each.
template <std::size_t Size, class Visit>
[[gnu::always_inline]] inline void for_each_bit(const std::array<std::uint64_t, Size>& words, Visit visit) {
    std::array<std::uint64_t, Size + 1> filled;  // The words that are not zero, and then a zero.
    std::array<unsigned, Size> places;
    std::size_t size = 0;
#pragma GCC unroll 32
    for (unsigned word = 0; word < Size; ++word) {
        filled[size] = words[word];
        places[size] = word;
        size += words[word] != 0;
    }
    filled[size] = 0;
    std::size_t at = 0;
    for (std::uint64_t bits = filled[0]; bits != 0;) {
        visit(places[at], std::countr_zero(bits) % 64U);
        bits &= bits - 1;
        const std::uint64_t is_finished = bits == 0;
        bits |= filled[at + 1] & -is_finished;
        at += is_finished;
    }
}

/// Any processor: the compiler maps its 16-byte vectors to SSE2, NEON or plain code.
struct Portable {
    using Shorts [[gnu::vector_size(16)]] = std::int16_t;
    using Ints [[gnu::vector_size(16)]] = std::int32_t;
    using Unsigned [[gnu::vector_size(16)]] = std::uint16_t;
    using Wrapping [[gnu::vector_size(16)]] = std::uint32_t;

    /// a × b / 512, rounded, for a and b in 0–255.
    static Shorts product(Shorts a, Shorts b) { return Shorts((Unsigned(a) * Unsigned(b) + 256) >> 9); }

    /// `sign` is 1 or −1.
    static Unsigned with_sign(Unsigned lanes, std::uint16_t sign) { return lanes * sign; }

    /// Each lane over 256, rounded, with that sign. No lane may lie half-way, or round up to 128.
    static Unsigned high_bytes(Unsigned lanes, std::uint16_t sign) {
        return Unsigned(Shorts(lanes + 128) >> 8) * sign;
    }

    /// Adds to each lane the dot product of the four bytes of `inputs` (0–127) with its four signed bytes.
    static Ints add_dots(Ints sums, std::int32_t inputs, Ints weights) {
        const auto in = Shorts(Ints{} + inputs);
        const auto even = Shorts(Unsigned(weights) << 8) >> 8, odd = Shorts(weights) >> 8;
        const auto pairs = Ints((in & 255) * even + (in >> 8) * odd);
        return sums + (pairs << 16 >> 16) + (pairs >> 16);
    }

    /// Adds to each lane the dot product of its two halves in `a` and in `b`, modulo 2³².
    static Wrapping add_pair_dots(Wrapping sums, Shorts a, Shorts b) {
        const auto low = [](Shorts pairs) { return Ints(Wrapping(pairs) << 16) >> 16; };
        return sums + Wrapping(low(a) * low(b)) + Wrapping((Ints(a) >> 16) * (Ints(b) >> 16));
    }
};

#ifdef __SSE2__
/// Compilers do not find this instruction in the portable code.
struct Sse2 : Portable {
    static Wrapping add_pair_dots(Wrapping sums, Shorts a, Shorts b) {
        return sums + Wrapping(_mm_madd_epi16(__m128i(a), __m128i(b)));
    }
};
#endif

#ifdef __AVX2__
struct Avx2 {
    using Shorts [[gnu::vector_size(32)]] = std::int16_t;
    using Ints [[gnu::vector_size(32)]] = std::int32_t;
    using Unsigned [[gnu::vector_size(32)]] = std::uint16_t;
    using Wrapping [[gnu::vector_size(32)]] = std::uint32_t;

    static Shorts product(Shorts a, Shorts b) {
        return Shorts(_mm256_mulhrs_epi16(__m256i(a << 6), __m256i(b)));
    }

    static Unsigned with_sign(Unsigned lanes, std::uint16_t sign) {
        return Unsigned(_mm256_sign_epi16(__m256i(lanes), __m256i(Unsigned{} + sign)));
    }

    static Unsigned high_bytes(Unsigned lanes, std::uint16_t sign) {
        return Unsigned(_mm256_mulhrs_epi16(__m256i(lanes), __m256i((Unsigned{} + sign) << 7)));
    }

    static Ints add_dots(Ints sums, std::int32_t inputs, Ints weights) {
        const __m256i pairs = _mm256_maddubs_epi16(_mm256_set1_epi32(inputs), __m256i(weights));
        return sums + Ints(_mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
    }

    static Wrapping add_pair_dots(Wrapping sums, Shorts a, Shorts b) {
        return sums + Wrapping(_mm256_madd_epi16(__m256i(a), __m256i(b)));
    }
};
#endif

#ifdef __AVX512BW__
struct Avx512 {
    using Shorts [[gnu::vector_size(64)]] = std::int16_t;
    using Ints [[gnu::vector_size(64)]] = std::int32_t;
    using Unsigned [[gnu::vector_size(64)]] = std::uint16_t;
    using Wrapping [[gnu::vector_size(64)]] = std::uint32_t;

    static Shorts product(Shorts a, Shorts b) {
        return Shorts(_mm512_mulhrs_epi16(__m512i(a << 6), __m512i(b)));
    }

    static Unsigned with_sign(Unsigned lanes, std::uint16_t sign) { return lanes * sign; }

    static Unsigned high_bytes(Unsigned lanes, std::uint16_t sign) {
        return Unsigned(_mm512_mulhrs_epi16(__m512i(lanes), __m512i((Unsigned{} + sign) << 7)));
    }

    static Ints add_dots(Ints sums, std::int32_t inputs, Ints weights) {
#ifdef __AVX512VNNI__
        return Ints(_mm512_dpbusd_epi32(__m512i(sums), _mm512_set1_epi32(inputs), __m512i(weights)));
#else
        const __m512i pairs = _mm512_maddubs_epi16(_mm512_set1_epi32(inputs), __m512i(weights));
        return sums + Ints(_mm512_madd_epi16(pairs, _mm512_set1_epi16(1)));
#endif
    }

    static Wrapping add_pair_dots(Wrapping sums, Shorts a, Shorts b) {
        return sums + Wrapping(_mm512_madd_epi16(__m512i(a), __m512i(b)));
    }
};
using Fastest = Avx512;
#elif defined(__AVX2__)
using Fastest = Avx2;
#elif defined(__SSE2__)
using Fastest = Sse2;
#else
using Fastest = Portable;
#endif

/// The two 16-bit numbers at `pair`, in every 32-bit lane.
template <class Simd>
[[gnu::always_inline]] inline typename Simd::Shorts spread_pair(const std::int16_t* pair) {
    return typename Simd::Shorts(typename Simd::Ints{} + load<std::int32_t>(pair));
}

/// Each lane held within 0 and `Max`.
template <int Max, class Vector>
[[gnu::always_inline]] inline Vector clipped(Vector vector) {
    const Vector zero{}, max = zero + Max;
    vector = vector > zero ? vector : zero;
    return vector < max ? vector : max;
}

template <class Vector>
[[gnu::always_inline]] inline auto sum_of_lanes(const Vector& vector) {
    using Lane = std::remove_cvref_t<decltype(vector[0])>;
    if constexpr (sizeof(Vector) == 4 * sizeof(Lane)) {
        return (vector[0] + vector[2]) + (vector[1] + vector[3]);
    } else {
        typedef Lane Half __attribute__((vector_size(sizeof(Vector) / 2)));  // NOLINT(modernize-use-using)
        const auto* bytes = reinterpret_cast<const char*>(&vector);
        return sum_of_lanes(load<Half>(bytes) + load<Half>(bytes + sizeof(Half)));
    }
}

}  // namespace pincer::eval::simd
