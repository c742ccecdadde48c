#pragma once

#include <optional>

#include "search/root.hpp"

namespace pincer::search {

/// Searches one depth with the chosen algorithm, and leaves its move first in the root's list.
/// Empty if it was stopped.
std::optional<Iteration> search_depth(Root& root, const Settings& settings, Score guess, Depth depth);

}  // namespace pincer::search
