#pragma once

#include <algorithm>
#include <array>
#include <cassert>

#include "pincer/rules/bitboard.hpp"

namespace pincer {

/// Routes with the same start, end and captured pieces are one move. `from` may equal `to`.
struct Move {
    Bitboard captured;
    Square from;
    Square to;

    constexpr bool is_capture() const { return captured != 0; }
    constexpr bool operator==(const Move&) const = default;
};

/// The legal moves of one position, without allocation.
class MoveList {
public:
    /// Quiet moves always fit: an empty square is reached from at most four sides, and 4 × 49 < 255.
    /// Captures have no such bound, so their generator checks.
    static constexpr int capacity = 255;

    // User-provided, so that `MoveList{}` does not zero 4 kB.
    MoveList() {}  // NOLINT(modernize-use-equals-default)

    void push_back(const Move& move) {
        assert(size_ < capacity);
        moves_[size_++] = move;
    }
    void clear() { size_ = 0; }

    int size() const { return size_; }
    bool empty() const { return size_ == 0; }
    const Move& operator[](int i) const { return moves_[i]; }
    const Move* begin() const { return moves_.data(); }
    const Move* end() const { return moves_.data() + size_; }
    bool contains(const Move& move) const { return std::find(begin(), end(), move) != end(); }

private:
    int size_ = 0;
    std::array<Move, capacity> moves_;
};

}  // namespace pincer
