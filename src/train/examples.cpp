#include "train/examples.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_for.h>

#include <set>

#include "pincer/support/error.hpp"

namespace pincer::train {
namespace {

template <class T>
void shuffle_seeded(std::span<T> items, Random& random) {
    for (std::size_t n = items.size(); n > 1; --n) std::swap(items[n - 1], items[random.below(n)]);
}

/// Shuffles a large array without a cache miss for each item. Seen as a matrix, its columns are shuffled
/// one at a time, so that every row, and so every batch, draws on the whole array.
void shuffle_columns(std::span<Example> examples, std::uint64_t seed) {
    constexpr std::size_t columns = 1021;  // A prime, so that a column spreads over the cache's sets.
    constexpr std::size_t neighbours = 64;
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, columns, neighbours), [&](const auto& range) {
        for (std::size_t column = range.begin(); column < range.end(); ++column) {
            Random random(seed, column);
            for (std::size_t n = (examples.size() + columns - 1 - column) / columns; n > 1; --n) {
                std::swap(examples[(n - 1) * columns + column], examples[random.below(n) * columns + column]);
            }
        }
    });
}

}  // namespace

ExampleSource::ExampleSource(const std::vector<std::filesystem::path>& paths,
                             const std::filesystem::path& validation, TargetMix mix, std::size_t buffer_size,
                             std::uint64_t seed)
    : files_(paths.begin(), paths.end()), mix_(mix), seed_(seed) {
    for (const records::RecordFile& file : files_) {
        const std::vector<Place> places = places_in(file);
        training_.insert(training_.end(), places.begin(), places.end());
    }
    if (validation.empty()) {
        hold_out_some();
    } else {
        hold_out(records::RecordFile(validation));
    }
    for (const Place& place : training_) training_positions_ += place.block->header.positions;
    buffers_per_epoch_ = static_cast<int>(std::min(training_positions_ / buffer_size + 1, training_.size()));
}

std::vector<ExampleSource::Place> ExampleSource::places_in(const records::RecordFile& file) {
    if (file.variant() != variant()) {
        throw Error(fmt::format("{}: games of the variant {}, but {} has {}", file.path().string(),
                                name_of(file.variant()), files_.front().path().string(), name_of(variant())));
    }
    for (const records::Damage& damage : file.damage()) notices_.push_back(file.describe(damage));
    std::vector<Place> places;
    for (const records::BlockPlace& block : file.blocks()) places.push_back({&file, &block});
    return places;
}

/// The same games whatever the seed, so that runs on the same files can be compared.
void ExampleSource::hold_out_some() {
    if (training_.size() < 2) {
        throw Error(fmt::format("training needs more than {} games, so that some can be held out",
                                records::games_per_block));
    }
    constexpr std::size_t most_held_out = 64;
    Random fixed(0);
    shuffle_seeded(std::span(training_), fixed);
    const std::size_t held_out = std::clamp<std::size_t>(training_.size() / 20, 1, most_held_out);
    read_validation(std::span(training_).last(held_out));
    training_.resize(training_.size() - held_out);
}

void ExampleSource::hold_out(const records::RecordFile& file) {
    constexpr std::uint64_t most_positions = 10'000'000;
    const std::string name = file.path().string();
    if (file.positions() > most_positions) {
        throw Error(fmt::format("{}: {} positions to validate on, and the limit is {}", name,
                                file.positions(), most_positions));
    }
    const std::vector<Place> places = places_in(file);
    read_validation(places);
    if (validation_.empty()) throw Error(name + ": no positions to validate on");

    // Files made with the same seed and settings begin with the same blocks.
    const auto identity = [](const Place& place) {
        const records::BlockHeader& header = place.block->header;
        return std::tuple(header.first_game, header.nodes, header.payload_checksum);
    };
    std::set<decltype(identity(places.front()))> held_out;
    for (const Place& place : places) held_out.insert(identity(place));
    const std::size_t shared =
        std::erase_if(training_, [&](const Place& place) { return held_out.contains(identity(place)); });
    if (training_.empty())
        throw Error(fmt::format("there are no games to train on besides those of {}", name));
    if (shared != 0) {
        notices_.push_back(fmt::format(
            "left out of the training: {} of the blocks of games, which {} has too", shared, name));
    }
}

void ExampleSource::read_validation(std::span<const Place> places) {
    records::Block block;
    for (const Place& place : places) {
        place.file->read(*place.block, block);
        add_judged(block, has_random_moves(*place.file), validation_);
    }
}

std::uint64_t ExampleSource::fingerprint() const {
    std::uint64_t print = 0;
    for (const Place& place : training_) print = scramble(print + place.block->header.payload_checksum);
    return print;
}

std::span<const Example> ExampleSource::training_buffer(int number) {
    std::vector<Place> order = training_;
    Random epoch_random(seed_, number / buffers_per_epoch_);
    shuffle_seeded(std::span(order), epoch_random);
    const std::size_t part = number % buffers_per_epoch_;
    const std::size_t begin = order.size() * part / buffers_per_epoch_;
    const std::size_t end = order.size() * (part + 1) / buffers_per_epoch_;
    read(std::span(order).subspan(begin, end - begin), buffer_);
    shuffle_columns(buffer_, scramble(seed_) + number);
    return buffer_;
}

void ExampleSource::read(std::span<const Place> places, std::vector<Example>& examples) const {
    std::vector<std::size_t> begins{0};
    for (const Place& place : places) begins.push_back(begins.back() + place.block->header.positions);
    std::vector<std::size_t> ends = begins;
    examples.resize(begins.back());

    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, places.size()), [&](const auto& range) {
        records::Block block;
        std::vector<Judged> positions;
        for (std::size_t i = range.begin(); i < range.end(); ++i) {
            places[i].file->read(*places[i].block, block);
            positions.clear();
            add_judged(block, has_random_moves(*places[i].file), positions);
            for (const Judged& judged : positions)
                examples[ends[i]++] = {eval::View::of(judged.position), judged.target(mix_)};
        }
    });

    std::size_t size = 0;
    for (std::size_t i = 0; i < places.size(); ++i) {
        for (std::size_t at = begins[i]; at < ends[i]; ++at) examples[size++] = examples[at];
    }
    examples.resize(size);
}

}  // namespace pincer::train
