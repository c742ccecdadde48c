#pragma once

#include <vector>

#include "pincer/rules/position.hpp"

namespace pincer::study {

/// 24 quiet positions with level material, from the opening to the late middle game.
///
/// They come from seeded games between players that only count pieces, so they are the same on every
/// machine and do not change with the search or the evaluation that they measure.
std::vector<Position> bench_positions(Variant variant = Variant::normal);

}  // namespace pincer::study
