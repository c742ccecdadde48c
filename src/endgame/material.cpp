#include "endgame/material.hpp"

#include <algorithm>

namespace pincer::endgame {

std::vector<Bitboard> ranked_sets(int size, int squares) {
    if (size == 0) return {0};
    const std::vector<Bitboard> smaller = ranked_sets(size - 1, squares - 1);
    std::vector<Bitboard> sets;
    sets.reserve(binomials[size][squares]);
    for (int highest = size; highest <= squares; ++highest) {
        for (std::uint32_t rank = 0; rank < binomials[size - 1][highest - 1]; ++rank) {
            sets.push_back(smaller[rank] | bit(square(highest)));
        }
    }
    return sets;
}

Position Material::sample() const {
    const Bitboard white = square_range(31, 30 + own_kings + own_men);
    const Bitboard black = square_range(1, enemy_kings + enemy_men);
    return {Side::white, white, black, square_range(31, 30 + own_kings) | square_range(1, enemy_kings)};
}

std::string Material::name() const {
    std::string text(own_kings, 'K');
    return text.append(own_men, 'M').append(1, '-').append(enemy_kings, 'K').append(enemy_men, 'M');
}

std::vector<Material> all_materials(Variant variant, int max_pieces) {
    std::vector<Material> materials;
    if (!has_databases(variant)) return materials;
    for (int pieces = 2; pieces <= std::min(max_pieces, piece_limit); ++pieces) {
        for (int men = rules_of(variant).first_king_wins ? pieces : 0; men <= pieces; ++men) {
            for (int own_men = 0; own_men <= men; ++own_men) {
                for (int own_kings = 0; own_kings <= pieces - men; ++own_kings) {
                    const int own = own_men + own_kings;
                    if (own == 0 || own == pieces) continue;
                    materials.push_back({own_men, own_kings, men - own_men, pieces - men - own_kings});
                }
            }
        }
    }
    return materials;
}

Placements::Placements(const Material& material)
    : own_men_(ranked_sets(material.own_men, man_square_count)),
      enemy_men_(ranked_sets(material.enemy_men, man_square_count)),
      own_kings_(ranked_sets(material.own_kings, square_count)),
      enemy_kings_(ranked_sets(material.enemy_kings, square_count)) {
    for (Bitboard& men : own_men_) men = rotated(men);
}

std::optional<Position> Placements::at(std::uint64_t index) const {
    Bitboard occupied = 0;
    bool overlap = false;
    const auto next_digit = [&](const std::vector<Bitboard>& sets) {
        const Bitboard set = sets[index % sets.size()];
        index /= sets.size();
        overlap |= (occupied & set) != 0;
        occupied |= set;
        return set;
    };
    const Bitboard white_kings = next_digit(own_kings_);
    const Bitboard black_kings = next_digit(enemy_kings_);
    const Bitboard black_men = next_digit(enemy_men_);
    const Bitboard white_men = next_digit(own_men_);
    if (overlap) return std::nullopt;
    return Position(Side::white, white_men | white_kings, black_men | black_kings, white_kings | black_kings);
}

}  // namespace pincer::endgame
