#include "pincer/rules/movegen.hpp"

#include <string>

#include "pincer/support/error.hpp"
#include "rules/perft.hpp"

namespace pincer {

void detail::throw_too_many_captures() {
    throw Error("a position has more than " + std::to_string(MoveList::capacity) +
                " legal captures, which is the limit");
}

MoveList legal_moves(const Position& position, Variant variant) {
    MoveList moves;
    with_variant(variant, [&](auto v) { add_legal_moves<v()>(position, moves); });
    return moves;
}

bool can_capture(const Position& position, Variant variant) {
    return with_variant(variant, [&](auto v) { return can_capture<v()>(position); });
}

bool is_quiet(const Position& position, Variant variant) {
    return !can_capture(position, variant) && !can_capture(position.passed(), variant);
}

std::uint64_t perft(const Position& position, Variant variant, int depth) {
    if (depth <= 0) return 1;
    if (depth == 1) return legal_moves(position, variant).size();
    return cpu::with_level([&](auto level) { return perft_for_level<level()>(position, variant, depth); });
}

}  // namespace pincer
