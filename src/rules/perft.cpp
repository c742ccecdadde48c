#include "rules/perft.hpp"

#include <array>
#include <cstring>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include "pincer/rules/movegen.hpp"
#include "rules/move_tally.hpp"

namespace pincer {
namespace {

using detail::board_lane_count, detail::BoardLanes;

template <Variant V>
[[gnu::noinline]] int count_captures(const Position& position) {
    MoveList moves;
    add_captures<V>(position, moves);
    return moves.size();
}

/// Sums the legal moves of the positions at the last ply, one by one.
template <Variant V>
class PlainCounter {
public:
    explicit PlainCounter(Side /*mover*/) {}

    /// Takes the positions that `moves` lead to.
    void add(const Position& parent, const MoveList& moves) {
        for (const Move& move : moves) {
            const Position position = parent.after<V>(move);
            if (is_decided_by_king<V>(position)) continue;
            total_ += can_capture<V>(position) ? count_captures<V>(position) : count_quiet_moves<V>(position);
        }
    }

    std::uint64_t total() const { return total_; }

private:
    std::uint64_t total_ = 0;
};

/// The same sum. One by one, most of the time goes to mispredicted branches; so this collects positions
/// and counts them side by side, which pays where vectors can count bits.
template <Variant V>
class BatchCounter {
public:
    explicit BatchCounter(Side mover) : mover_(mover) {}

    void add(const Position& parent, const MoveList& moves) {
        std::size_t size = size_;
        for (const Move& move : moves) {
            const Position position = parent.after<V>(move);
            own_[size] = position.own();
            enemy_[size] = position.enemy();
            kings_[size] = position.kings();
            size += !is_decided_by_king<V>(position);
        }
        size_ = size;
        if (size >= batch) flush();
    }

    std::uint64_t total() {
        flush();
        return total_;
    }

private:
    static constexpr std::size_t batch = 256;
    static constexpr std::size_t capacity = batch + MoveList::capacity + 1;
    static_assert(capacity % board_lane_count == 0);
    static constexpr std::uint64_t unsettled = std::numeric_limits<std::uint64_t>::max();

    [[gnu::noinline]] void flush() {
        const std::size_t size = std::exchange(size_, 0);
        mover_ == Side::white ? tally<Side::white>(size) : tally<Side::black>(size);
        count_long_captures(size);
        total_ += std::reduce(counts_.begin(), counts_.begin() + size);
    }

    static BoardLanes lanes_at(const Bitboard& first) {
        BoardLanes lanes;
        std::memcpy(&lanes, &first, sizeof lanes);
        return lanes;
    }

    template <Side Mover>
    [[gnu::flatten]] void tally(std::size_t size) {
        // The last lanes may hold earlier positions, whose counts nobody reads.
        for (std::size_t i = 0; i < size; i += board_lane_count) {
            const BoardLanes own = lanes_at(own_[i]), enemy = lanes_at(enemy_[i]),
                             kings = lanes_at(kings_[i]);
            detail::MoveTally<BoardLanes> moves(enemy, all_squares ^ own ^ enemy);
            moves.add_men<Mover>(own & ~kings);
            if (detail::has_any(own & kings))
                moves.add_kings(own & kings, rules_of(V).king_halts_behind_king ? kings : BoardLanes{});
            const BoardLanes counts = moves.is_settled() ? moves.moves() : BoardLanes{} + unsettled;
            std::memcpy(&counts_[i], &counts, sizeof counts);
        }
    }

    void count_long_captures(std::size_t size) {
        std::array<std::size_t, capacity> places;
        std::size_t found = 0;
        for (std::size_t i = 0; i < size; ++i) {
            places[found] = i;
            found += counts_[i] == unsettled;
        }
        for (const std::size_t i : std::span(places).first(found)) {
            // Captures are the same for both colours.
            counts_[i] = count_captures<V>({Side::white, own_[i], enemy_[i], kings_[i]});
        }
    }

    alignas(64) std::array<Bitboard, capacity> own_{};
    std::array<Bitboard, capacity> enemy_{};
    std::array<Bitboard, capacity> kings_{};
    std::array<std::uint64_t, capacity> counts_;
    std::uint64_t total_ = 0;
    std::size_t size_ = 0;
    Side mover_;
};

template <Variant V>
using LeafCounter = std::conditional_t<(board_lane_count > 1) && !rules_of(V).orthogonal_captures,
                                       BatchCounter<V>, PlainCounter<V>>;

/// For `depth` of two or more. The last ply is counted, not played.
template <Variant V>
void walk_tree(const Position& position, int depth, LeafCounter<V>& leaves) {
    MoveList moves;
    add_legal_moves<V>(position, moves);
    if (depth == 2) return leaves.add(position, moves);
    for (const Move& move : moves) walk_tree<V>(position.after<V>(move), depth - 1, leaves);
}

}  // namespace

template <cpu::Level>
std::uint64_t perft_for_level(const Position& position, Variant variant, int depth) {
    return with_variant(variant, [&](auto v) {
        LeafCounter<v()> leaves(depth % 2 == 1 ? position.to_move() : opposite(position.to_move()));
        walk_tree<v()>(position, depth, leaves);
        return leaves.total();
    });
}

template std::uint64_t perft_for_level<cpu::compiled_level>(const Position&, Variant, int);

}  // namespace pincer
