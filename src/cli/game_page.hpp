#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "cli/annotator.hpp"
#include "cli/output_file.hpp"

namespace pincer::cli {

/// The text of game_page.html, which the build embeds.
std::string_view game_page_template();

/// One self-contained web page for stepping through annotated games, written game by game.
class GamePage {
public:
    explicit GamePage(const std::filesystem::path& path);

    void add(const PdnGame& game, const std::vector<Verdict>& verdicts);
    /// Stands in for a game that could not be read.
    void add_error(std::string_view message);
    void finish();

private:
    void add_json(std::string_view json);

    OutputFile file_;
    bool is_empty_ = true;
};

}  // namespace pincer::cli
