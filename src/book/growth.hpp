#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "book/book.hpp"

namespace pincer::book {

/// A search's score for the side to move, or nothing if the search was interrupted.
using Scorer = std::function<std::optional<search::Score>(const Position&)>;

/// Drop-out expansion (Lincke, 2000): the `wanted` leaves that cost least to reach. A line costs a little
/// for each ply, so good lines grow deep, and more for each mistake, so bad ones drop out early.
std::vector<Position> leaves_to_expand(const Book& book, int wanted);

/// Expands a few leaves, towards `size` expanded positions, with the scorers side by side. Returns false,
/// and leaves the book as it was, if it is that large, cannot grow, or a scorer was interrupted.
/// If scores depend on the position alone, then the book does not depend on the number of threads.
bool grow(Book& book, int size, std::span<const Scorer> scorers);

}  // namespace pincer::book
