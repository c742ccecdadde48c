// Embeds the Engine: analyses a position for a second, with a line for each depth.
//
// Usage: best_move [FEN]

#include <iostream>

#include "pincer/engine/engine.hpp"
#include "pincer/notation/fen.hpp"
#include "pincer/notation/move_text.hpp"
#include "pincer/support/error.hpp"

namespace {

void show(const pincer::Report& report) {
    if (report.lines.empty()) return;
    std::cout << "depth " << report.depth << "  " << pincer::search::in_men(report.score) << "  "
              << pincer::to_hub(report.lines.front().moves) << '\n';
}

}  // namespace

int main(int argc, char** argv) {
    try {
        const pincer::Game game(argc > 1 ? pincer::parse_position(argv[1]) : pincer::Position::start());
        pincer::Engine engine({.threads = 2, .hash_mb = 32});
        const pincer::Report report =
            engine.search(game, {.limits = {.move_time = 1.0}, .analysis = true, .on_iteration = show});

        const auto move = report.move();
        std::cout << "best move: " << (move ? to_text(*move, game.position(), game.variant()) : "none")
                  << '\n';
    } catch (const pincer::Error& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
