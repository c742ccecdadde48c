#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/output_file.hpp"
#include "pincer/engine/engine.hpp"

namespace pincer::cli {

/// The passes of one search, saved as data and as a picture.
class Trace {
public:
    /// `file` gets the passes, as CSV if its name ends in `.csv` and else as JSON. The picture goes beside
    /// it, ending in `.svg`; if that is the name given, the JSON goes beside it. Throws an Error now,
    /// before any time is spent, if they cannot be written.
    explicit Trace(const std::filesystem::path& file);

    void add(const Pass& pass) { passes_.push_back(pass); }
    void save(const Game& game, const Report& report, const Options& options);

private:
    bool is_csv_;
    OutputFile data_;
    OutputFile picture_;
    std::vector<Pass> passes_;
};

}  // namespace pincer::cli
