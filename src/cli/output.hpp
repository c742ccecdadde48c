#pragma once

#include <string>
#include <string_view>

#include "pincer/search/score.hpp"

namespace pincer::cli {

/// Writes to standard output and flushes. Throws a std::system_error if that fails, as on a full disk.
void print_text(std::string_view text);
void print_line(std::string_view text = "");

/// A line on standard error, for what is not a result. Control characters other than line ends are spelled
/// out, since messages quote arguments and file names. Never throws.
void print_notice(std::string_view text);

/// Whether standard output is a terminal whose user has not declined colour.
bool output_has_colour();

/// For people: `+0.35`, `win in 7` (plies), or `win` if its length is not known.
std::string score_text(search::Score score);

}  // namespace pincer::cli
