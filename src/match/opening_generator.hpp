#pragma once

// Openings from the rules and a count of material alone. They must not depend on the engine's search or
// weights, which change from build to build while a match has to keep its openings.

#include <cstdint>
#include <unordered_set>
#include <vector>

#include "pincer/rules/game.hpp"
#include "pincer/support/random.hpp"

namespace pincer::match {

/// One game for each position after `plies` plies in which neither side loses material, in a fixed
/// shuffled order.
std::vector<Game> sound_openings(int plies, Variant variant);

/// An endless supply of distinct quiet positions from 8 to 24 random plies, with equal material or a man
/// more, in which no shot changes the balance.
class UnevenOpenings {
public:
    UnevenOpenings(std::uint64_t seed, Variant variant) : random_(seed), variant_(variant) {}

    Game next();

private:
    Random random_;
    Variant variant_;
    std::unordered_set<std::uint64_t> seen_;
};

}  // namespace pincer::match
