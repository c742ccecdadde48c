#include "train/targets.hpp"

#include <span>

#include "train/model.hpp"

namespace pincer::train {
namespace {

/// Each position counts this much of the one before it, so a target looks about eight plies ahead.
constexpr float lambda = 0.88F;

void look_ahead(std::span<Judged> game) {
    for (std::size_t i = game.size(); i-- > 0;) {
        Judged& here = game[i];
        float ahead = here.got;
        if (i + 1 < game.size()) {
            const Judged& next = game[i + 1];
            ahead = next.position.to_move() == here.position.to_move() ? next.later : 1 - next.later;
        }
        here.later = here.expected + lambda * (ahead - here.expected);
    }
}

}  // namespace

bool has_random_moves(const records::RecordFile& file) {
    return file.settings() && file.settings()->contains(records::random_share_setting);
}

void add_judged(const records::Block& block, bool scores_only, std::vector<Judged>& positions) {
    std::size_t game_begin = positions.size();
    const auto end_game = [&] {
        if (!scores_only) look_ahead(std::span(positions).subspan(game_begin));
        game_begin = positions.size();
    };
    block.replay([&](const records::Sample& sample) {
        if (sample.ply == 0) end_game();
        if (sample.move.is_capture()) return;
        const float expected = expected_share(sample.score);
        const float got = scores_only ? expected : static_cast<float>(sample.result + 1) / 2;
        positions.push_back({sample.position, expected, got, expected});
    });
    end_game();
}

}  // namespace pincer::train
