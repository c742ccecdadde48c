#pragma once

// The 50 dark squares lie in 63 bits, 13 to every two rows:
//
//        0   1   2   3   4         The bits in between (5, 11, 12, ...) belong to no square, so a
//      6   7   8   9  10           step is the same shift everywhere on the board, and a step off
//       13  14  15  16  17         the edge lands on no square: 6 or 7 along a diagonal, 1 along a
//     19  20  21  22  23  ...      row, 13 along a column.

#include <bit>
#include <cassert>
#include <cstdint>

namespace pincer {

using Bitboard = std::uint64_t;

/// A bit of a Bitboard. `square()` and `number()` convert from and to the 1–50 of the notation.
enum class Square : std::uint8_t {};

enum class Side : std::uint8_t { white, black };

inline constexpr int square_count = 50;
inline constexpr int row_count = 10;

constexpr Side opposite(Side side) {
    return side == Side::white ? Side::black : Side::white;
}
constexpr int index(Side side) {
    return static_cast<int>(side);
}
constexpr int index(Square square) {
    return static_cast<int>(square);
}

constexpr Square square(int number) {
    assert(number >= 1 && number <= square_count);
    const int in_pair = (number - 1) % 10;
    return static_cast<Square>((number - 1) / 10 * 13 + in_pair + in_pair / 5);
}
constexpr int number(Square square) {
    const int in_pair = index(square) % 13;
    return index(square) / 13 * 10 + in_pair - in_pair / 6 + 1;
}

/// Row 0 holds squares 1–5, and column 0 squares 6, 16, 26, 36 and 46.
constexpr int row_of(Square square) {
    return (2 * index(square) + 1) / 13;
}
constexpr int column_of(Square square) {
    return (2 * index(square) + 1) % 13;
}
constexpr bool is_dark_square(int row, int column) {
    return row >= 0 && row < row_count && column >= 0 && column < row_count && (row + column) % 2 == 1;
}
constexpr Square square_at(int row, int column) {
    assert(is_dark_square(row, column));
    return static_cast<Square>((13 * row + column) / 2);
}

constexpr Bitboard bit(Square square) {
    return Bitboard{1} << index(square);
}
constexpr bool contains(Bitboard set, Square square) {
    return ((set >> index(square)) & 1) != 0;
}
constexpr int count(Bitboard set) {
    return std::popcount(set);
}
constexpr Square first(Bitboard set) {
    assert(set != 0);
    return static_cast<Square>(std::countr_zero(set));
}

/// The squares numbered `low` to `high`.
constexpr Bitboard square_range(int low, int high) {
    Bitboard set = 0;
    for (int n = low; n <= high; ++n) set |= bit(square(n));
    return set;
}

inline constexpr Bitboard all_squares = square_range(1, square_count);

constexpr Bitboard row_squares(int row) {
    return Bitboard{31} << (13 * row / 2);
}
constexpr Bitboard promotion_row(Side side) {
    return row_squares(side == Side::white ? 0 : row_count - 1);
}

/// The board turned half round: square n becomes 51 − n.
constexpr Square rotated(Square square) {
    return static_cast<Square>(62 - index(square));
}
constexpr Bitboard rotated(Bitboard set) {
    set = __builtin_bswap64(set);
    set = ((set >> 4) & 0x0F0F0F0F0F0F0F0F) | ((set & 0x0F0F0F0F0F0F0F0F) << 4);
    set = ((set >> 2) & 0x3333333333333333) | ((set & 0x3333333333333333) << 2);
    set = ((set >> 1) & 0x5555555555555555) | ((set & 0x5555555555555555) << 1);
    return set >> 1;
}

/// Bit n − 1 for square n: the layout of files, which must not depend on the one above.
constexpr std::uint64_t packed(Bitboard set) {
    std::uint64_t bits = 0;
    for (int row = 0; row < row_count; ++row) bits |= ((set >> (13 * row / 2)) & 31) << (5 * row);
    return bits;
}
constexpr Bitboard unpacked(std::uint64_t bits) {
    Bitboard set = 0;
    for (int row = 0; row < row_count; ++row) set |= ((bits >> (5 * row)) & 31) << (13 * row / 2);
    return set;
}

/// Steps between neighbouring dark squares. North is towards squares 1–5, where White promotes.
inline constexpr int north_west = -7, north_east = -6, south_west = 6, south_east = 7;
inline constexpr int north = -13, south = 13, west = -1, east = 1;

/// The result may hold bits that are no square: intersect it with a set of squares.
template <int Step>
constexpr Bitboard shifted(Bitboard set) {
    if constexpr (Step > 0) {
        return set << Step;
    } else {
        return set >> -Step;
    }
}

/// `for (Square square : Squares(set))` visits a set in rising order.
class Squares {
public:
    constexpr explicit Squares(Bitboard set) : set_(set) {}

    constexpr Squares begin() const { return *this; }
    static constexpr Squares end() { return Squares(0); }
    constexpr Square operator*() const { return first(set_); }
    constexpr void operator++() { set_ &= set_ - 1; }
    constexpr bool operator==(const Squares&) const = default;

private:
    Bitboard set_;
};

}  // namespace pincer
