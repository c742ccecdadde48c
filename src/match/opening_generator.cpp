#include "match/opening_generator.hpp"

#include <cstdlib>

#include "pincer/rules/movegen.hpp"

namespace pincer::match {
namespace {

// Changing any of these changes the openings, and folders of earlier matches are then refused.
constexpr int sound_depth = 6;
constexpr int uneven_depth = 6;
constexpr std::uint64_t shuffle_seed = 1;

/// In men, for the side to move. Material says nothing in the losing game, where only the end counts.
int material_balance(const Position& position, Variant variant) {
    if (rules_of(variant).no_move_wins) return 0;
    const auto worth = [&](Bitboard pieces) { return count(pieces) + 2 * count(pieces & position.kings()); };
    return worth(position.own()) - worth(position.enemy());
}

/// Whether the side to move can be sure of a balance of `goal`. Captures are followed past the horizon.
bool secures_material(const Position& position, Variant variant, int goal, int depth) {
    if (depth <= 0 && !can_capture(position, variant)) return material_balance(position, variant) >= goal;
    const MoveList moves = legal_moves(position, variant);
    if (moves.empty()) return rules_of(variant).no_move_wins;
    return std::any_of(moves.begin(), moves.end(), [&](const Move& move) {
        return !secures_material(position.after(move, variant), variant, 1 - goal, depth - 1);
    });
}

bool balance_holds(const Position& position, Variant variant, int balance, int depth) {
    return secures_material(position, variant, balance, depth) &&
           !secures_material(position, variant, balance + 1, depth);
}

/// In an order of their own, so that a faster move generator leaves the openings as they are.
std::vector<Move> moves_in_board_order(const Position& position, Variant variant) {
    const MoveList legal = legal_moves(position, variant);
    std::vector<Move> moves(legal.begin(), legal.end());
    std::ranges::sort(moves, {},
                      [](const Move& move) { return std::tuple(move.from, move.to, move.captured); });
    return moves;
}

std::vector<Game> one_ply_further(const std::vector<Game>& games) {
    std::vector<Game> longer;
    std::unordered_set<std::uint64_t> seen;
    for (const Game& game : games) {
        for (const Move& move : moves_in_board_order(game.position(), game.variant())) {
            if (seen.insert(game.position().after(move, game.variant()).key()).second) {
                longer.emplace_back(game).play(move);
            }
        }
    }
    return longer;
}

}  // namespace

std::vector<Game> sound_openings(int plies, Variant variant) {
    std::vector<Game> games{Game(Position::start(), variant)};
    for (int ply = 0; ply < plies; ++ply) games = one_ply_further(games);
    std::erase_if(games,
                  [&](const Game& game) { return !balance_holds(game.position(), variant, 0, sound_depth); });
    // Shuffled, so that a short match is a fair sample. std::shuffle differs between libraries.
    Random random(shuffle_seed);
    for (std::size_t left = games.size(); left > 1; --left)
        std::swap(games[left - 1], games[random.below(left)]);
    return games;
}

Game UnevenOpenings::next() {
    // The length is drawn once: drawn for each try, it would favour short games, which pass more often.
    const int plies = random_.between(8, 24);
    for (;;) {
        Game game(Position::start(), variant_);
        while (game.plies() < plies) {
            const std::vector<Move> moves = moves_in_board_order(game.position(), variant_);
            if (moves.empty()) break;
            game.play(moves[random_.below(moves.size())]);
        }
        const Position& position = game.position();
        if (game.plies() == plies && position.kings() == 0 &&
            std::abs(count(position.own()) - count(position.enemy())) <= 1 && is_quiet(position, variant_) &&
            balance_holds(position, variant_, material_balance(position, variant_), uneven_depth) &&
            seen_.insert(position.key()).second) {
            return game;
        }
    }
}

}  // namespace pincer::match
