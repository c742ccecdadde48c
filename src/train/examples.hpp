#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "records/record_file.hpp"
#include "train/model.hpp"
#include "train/validation.hpp"

namespace pincer::train {

/// Turns files of games into shuffled examples, a bounded buffer at a time. Whole blocks of games are
/// held out, since positions of one game are too alike to validate each other.
class ExampleSource {
public:
    /// The games of `validation`, if it is named, are held out instead of some of the others.
    /// Throws an Error if the files are of different variants, or hold too few games.
    ExampleSource(const std::vector<std::filesystem::path>& paths, const std::filesystem::path& validation,
                  TargetMix mix, std::size_t buffer_size, std::uint64_t seed);

    Variant variant() const { return files_.front().variant(); }
    /// What was left out, and why.
    const std::vector<std::string>& notices() const { return notices_; }
    /// Changes if the games do.
    std::uint64_t fingerprint() const;
    std::uint64_t training_positions() const { return training_positions_; }

    /// How many buffers make one pass over the training games.
    int buffers_per_epoch() const { return buffers_per_epoch_; }
    /// The same `number` always gives the same examples in the same order. Valid until the next call.
    std::span<const Example> training_buffer(int number);
    std::span<const Judged> validation() const { return validation_; }

private:
    struct Place {
        const records::RecordFile* file;
        const records::BlockPlace* block;
    };

    std::vector<Place> places_in(const records::RecordFile& file);
    void hold_out_some();
    void hold_out(const records::RecordFile& file);
    void read_validation(std::span<const Place> places);
    void read(std::span<const Place> places, std::vector<Example>& examples) const;

    std::vector<records::RecordFile> files_;
    TargetMix mix_;
    std::uint64_t seed_;
    std::vector<Place> training_;
    std::uint64_t training_positions_ = 0;
    int buffers_per_epoch_ = 1;
    std::vector<Judged> validation_;
    std::vector<Example> buffer_;
    std::vector<std::string> notices_;
};

}  // namespace pincer::train
