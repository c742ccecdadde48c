#pragma once

#include <string>

namespace pincer::cli {

/// Sets up spdlog's default logger; done for every command before its action runs. Messages of `level`
/// and above go to `file`, or to standard error if there is none. An empty `level` means `debug` for a
/// file and `warning` otherwise. Beside a file, standard error still shows warnings.
void start_logging(const std::string& level, const std::string& file);

/// Keeps the log off standard error, for clients that merge it with standard output.
void silence_console_log();

}  // namespace pincer::cli
