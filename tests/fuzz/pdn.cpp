#include "pincer/notation/pdn.hpp"

#include <sstream>

#include "checks.hpp"

namespace {

using namespace pincer;
using namespace pincer::fuzz;

/// As `pincer pdn format` does it.
std::string formatted(std::string_view text) {
    std::istringstream input{std::string(text)};
    PdnReader reader(input, "input");
    std::string result;
    while (const PdnEntry* entry = reader.next()) {
        if (!entry->error.empty()) {
            expect_printable(entry->error);
            result += entry->source + "\n\n";
            continue;
        }
        const std::string written = write_pdn(entry->game);
        std::istringstream again(written);
        PdnReader second_reader(again, "output");
        const PdnEntry* copy = second_reader.next();
        expect(copy != nullptr && copy->error.empty(), "a written game reads back");
        expect(copy->game.tags == entry->game.tags, "tags are kept");
        expect(copy->game.final_position() == entry->game.final_position(), "moves are kept");
        expect(copy->game.move_comments() == entry->game.move_comments(), "comments are kept");
        result += written;
    }
    return result;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const auto once = accepted([&] { return formatted(as_text(data, size)); });
    if (once) expect(formatted(*once) == *once, "formatting twice changes nothing");
    return 0;
}
