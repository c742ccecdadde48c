// The first line is a position, and the rest a move in it.

#include "pincer/notation/fen.hpp"

#include "checks.hpp"
#include "pincer/notation/move_text.hpp"
#include "pincer/rules/movegen.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace pincer;
    using namespace pincer::fuzz;
    const std::string_view text = as_text(data, size), first_line = text.substr(0, text.find('\n'));
    const auto position = accepted([&] { return parse_position(first_line); });
    if (!position) return 0;
    expect(parse_fen(to_fen(*position)) == *position, "a written FEN reads back");
    expect(parse_hub_position(to_hub(*position)) == *position, "a written Hub position reads back");

    const Variant variant = all_variants[size % all_variants.size()];
    const auto legal = accepted([&] { return legal_moves(*position, variant); });
    if (!legal) return 0;
    const auto typed =
        accepted([&] { return parse_move(text.substr(first_line.size()), *position, variant); });
    expect(!typed || legal->contains(*typed), "an accepted move is legal");
    for (const Move& move : *legal) {
        if (!move.is_capture() && move != typed) continue;
        expect(parse_move(to_text(move, *position, variant), *position, variant) == move,
               "a written move reads back");
        expect(parse_move(to_hub(move), *position, variant) == move, "a written Hub move reads back");
    }
    return 0;
}
