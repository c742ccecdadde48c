#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pincer/rules/game.hpp"
#include "pincer/search/score.hpp"
#include "pincer/support/random.hpp"

namespace pincer::book {

struct BookMove {
    Move move;
    search::Score score;  ///< For the side that plays it.
};

/// An opening book: positions from the start on, each a leaf with the score of a search, or expanded,
/// with all of its successors in the book and the best of their scores.
class Book {
public:
    /// A book without moves.
    explicit Book(Variant variant = Variant::normal);

    /// Both throw an Error that names the book if it is damaged or of an unknown version.
    static Book parse(std::string_view bytes, const std::string& name);
    static Book load(const std::filesystem::path& path);

    Variant variant() const { return variant_; }

    /// Empty outside the book, and in a game of another variant. During the first `book_ply` plies from
    /// the starting position, any move within `book_margin` hundredths of a man of the best may be chosen;
    /// after that, any that equals the best.
    std::optional<BookMove> choose(const Game& game, int book_ply, int book_margin, Random& random) const;

private:
    Variant variant_;
};

}  // namespace pincer::book
