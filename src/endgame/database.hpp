#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "pincer/rules/game.hpp"

namespace pincer::endgame {

/// The index and the file format have room for this many pieces.
inline constexpr int piece_limit = 6;
/// Up to this many pieces, distances are known and the move-count rules are applied.
inline constexpr int distance_piece_limit = 4;

/// For the side to move.
enum class Result { loss, draw, win };

/// What the databases say of the position that a game has reached.
struct RootVerdict {
    Result result;             ///< Given the game's draw counts.
    std::optional<int> plies;  ///< Until a won or lost game ends, if that is known.
    /// The fastest safe wins, the longest defences, or else all that keep the result. Never empty.
    std::vector<Move> moves;
};

/// Where databases live unless the user names a folder.
std::filesystem::path default_folder();

class Tables;

/// The endgame databases in one folder. Any number of threads may ask at once, and none takes a lock.
/// An answer is empty if there are too many pieces, or if the file is missing or damaged.
class Database {
public:
    /// Opens what there is, in a few milliseconds. An empty `folder` means the default one.
    Database(const std::filesystem::path& folder, Variant variant, int max_pieces);
    Database(Database&&) noexcept;
    Database& operator=(Database&&) noexcept;
    ~Database();

    /// No position with more pieces is known; 0 if there are no databases.
    int max_pieces() const { return max_pieces_; }

    /// Missing and damaged files. Data is checked when it is first used, so a search can add to the list.
    std::vector<std::string> notices() const;
    /// Checks every checksum now, so that `notices` is complete.
    void check_files() const;

    /// The result of perfect play, move-count rules aside. The side to move may have a capture.
    std::optional<Result> probe(const Position& position) const;
    /// The same, but a win that the move counts would cut short is a draw, up to `distance_piece_limit`.
    std::optional<Result> probe(const Position& position, const DrawCounts& counts) const;

    /// The plies that the winner, whichever side that is, needs against the longest defence. Empty for a
    /// draw, and for a win that does not fit within fresh move counts.
    std::optional<int> plies_to_win(const Position& position) const;

    /// Empty if there is no legal move, or if the result of one is not known.
    std::optional<RootVerdict> judge(const Game& game) const;

private:
    std::unique_ptr<const Tables> tables_;
    int max_pieces_;
    bool wanted_;  ///< Whether it is worth a notice if there are none.
};

}  // namespace pincer::endgame
