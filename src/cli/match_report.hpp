#pragma once

#include <string>

#include "match/tournament.hpp"

namespace pincer::cli {

/// One short line on the first engine, for the progress bar.
std::string match_note(const match::Standings& standings);
void print_match_text(const match::Tournament& tournament);
void print_match_json(const match::Tournament& tournament);
/// Writes `summary.json` and `score.svg` in its folder.
void save_match_summary(const match::Tournament& tournament);

}  // namespace pincer::cli
