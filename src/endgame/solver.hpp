#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "endgame/tables.hpp"

namespace pincer::endgame {

/// One measure at every index of a material and then, unless that is the same, of its `swapped()`.
/// Quiet moves lead from each to the other, so the two are solved together.
using Solution = std::vector<std::vector<Value>>;

/// Retrograde analysis, in parallel in the current oneTBB arena.
///
/// `earlier` holds all that captures and promotions lead to. `coarser` is the solution for the measure
/// before this one, and empty for the first. `on_progress` hears how many more indices are done.
Solution solve(const Material& material, Measure measure, const Tables& earlier, const Solution& coarser,
               const std::function<void(std::uint64_t)>& on_progress);

}  // namespace pincer::endgame
