#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "endgame/table.hpp"

namespace pincer::endgame {

/// The tables of one variant in one folder, and the values of finished games, which need none.
class Tables {
public:
    /// Opens those of `materials` that are there and whose headers are right.
    Tables(std::filesystem::path folder, Variant variant, std::vector<Material> materials);

    const std::filesystem::path& folder() const { return folder_; }
    Variant variant() const { return variant_; }
    /// The most pieces in any table that was opened.
    int max_pieces() const { return max_pieces_; }

    /// The position must have `piece_limit` pieces at most, and few enough for the measure.
    std::optional<Value> find(Measure measure, const Position& position) const {
        if (is_over(position)) return final_value(measure, position);
        const Material material = Material::of(position);
        const Table* table = tables_[material.code()].get();
        if (table == nullptr) return std::nullopt;
        return table->at(measure, material.index_of(position));
    }
    /// The same, but throws an Error that names the file if there is no answer.
    Value at(Measure measure, const Position& position) const {
        const std::optional<Value> value = find(measure, position);
        if (!value) throw_unavailable(Material::of(position));
        return *value;
    }

    /// Whether the table is open, and no damage has been found in it.
    bool has(const Material& material) const;
    void check() const;
    /// A sentence for each file that cannot be used, and one for those that are missing.
    std::vector<std::string> faults() const;
    /// The command that builds what is lacking here.
    std::string remedy(int pieces) const;

private:
    bool is_over(const Position& position) const {
        return position.own() == 0 || position.enemy() == 0 ||
               (rules_of(variant_).first_king_wins && position.kings() != 0);
    }
    Value final_value(Measure measure, const Position& position) const;
    [[noreturn]] void throw_unavailable(const Material& material) const;

    std::filesystem::path folder_;
    Variant variant_;
    std::vector<Material> materials_;
    int max_pieces_ = 0;
    std::array<std::unique_ptr<const Table>, Material::code_count> tables_;
    std::vector<std::string> refusals_;
    std::vector<Material> missing_;
};

}  // namespace pincer::endgame
