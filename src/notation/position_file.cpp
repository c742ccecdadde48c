#include "pincer/notation/position_file.hpp"

#include "pincer/notation/fen.hpp"
#include "pincer/support/error.hpp"
#include "pincer/support/text.hpp"

namespace pincer {

std::vector<Position> read_positions(const std::filesystem::path& path) {
    std::vector<Position> positions;
    LineReader lines(path);
    while (const auto line = lines.next()) {
        const std::string_view text = trim(line->substr(0, line->find('#')));
        if (text.empty()) continue;
        try {
            positions.push_back(parse_position(text));
        } catch (const Error& error) {
            throw Error(lines.place() + ": " + error.what());
        }
    }
    return positions;
}

}  // namespace pincer
