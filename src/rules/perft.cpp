#include "pincer/rules/movegen.hpp"

namespace pincer {
namespace {

template <Variant V>
[[gnu::noinline]] int count_captures(const Position& position) {
    MoveList moves;
    add_captures<V>(position, moves);
    return moves.size();
}

template <Variant V>
[[gnu::always_inline]] inline int count_moves(const Position& position) {
    if (is_decided_by_king<V>(position)) return 0;
    return can_capture<V>(position) ? count_captures<V>(position) : count_quiet_moves<V>(position);
}

/// For `depth` of two or more. The last ply is counted, not played.
template <Variant V>
std::uint64_t count_leaves(const Position& position, int depth) {
    MoveList moves;
    add_legal_moves<V>(position, moves);
    std::uint64_t leaves = 0;
    if (depth == 2) {
        for (const Move& move : moves) leaves += count_moves<V>(position.after<V>(move));
    } else {
        for (const Move& move : moves) leaves += count_leaves<V>(position.after<V>(move), depth - 1);
    }
    return leaves;
}

}  // namespace

std::uint64_t perft(const Position& position, Variant variant, int depth) {
    if (depth <= 0) return 1;
    if (depth == 1) return legal_moves(position, variant).size();
    return with_variant(variant, [&](auto v) { return count_leaves<v()>(position, depth); });
}

}  // namespace pincer
