#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "match/entrant.hpp"
#include "match/opening_generator.hpp"

namespace pincer::match {

inline constexpr std::size_t max_openings_in_file = 1'000'000;

struct OpeningChoice {
    /// `three-move`, `two-move`, `uneven`, `start`, or the path of a FEN or PDN file.
    std::string source = "three-move";
    std::uint64_t seed = 1;  ///< For `uneven`.
    bool distinct = false;   ///< Drops the openings of a file that reach the position of an earlier one.
};

/// The openings of a match, in their order. Any thread may use it.
class Openings {
public:
    /// Throws an Error that names the file and the place if an opening cannot be played from.
    Openings(const OpeningChoice& choice, Variant variant);

    /// A list that is used up starts again.
    Game at(int index);
    /// How many of the first `count` end in different positions.
    int distinct_among(int count) const;
    /// The same for the same openings, whatever file they came from.
    const std::string& fingerprint() const { return fingerprint_; }

private:
    /// Much smaller than a Game, of which an endless supply would fill the memory.
    struct Opening {
        Position start;
        std::vector<Move> moves;
        std::uint64_t key;
    };

    void add(const Game& game);
    void read(const std::string& path);

    Variant variant_;
    std::vector<Opening> list_;
    std::optional<UnevenOpenings> supply_;
    std::string fingerprint_;
    std::mutex mutex_;
};

}  // namespace pincer::match
