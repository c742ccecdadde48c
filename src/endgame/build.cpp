#include "endgame/build.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "endgame/solver.hpp"
#include "pincer/support/error.hpp"
#include "pincer/support/files.hpp"

namespace pincer::endgame {
namespace {

/// The materials to solve, in order. Each stands for its `swapped()` too.
std::vector<Material> unsolved_pairs(const Job& job, const std::vector<Material>& materials) {
    const Tables present(job.folder, job.variant, materials);
    present.check();
    std::vector<Material> pairs;
    for (const Material& material : materials) {
        if (present.has(material)) continue;
        const std::filesystem::path path = table_path(job.folder, job.variant, material);
        if (std::filesystem::exists(path)) job.on_notice(path.string() + " is damaged, and is built again");
        if (std::ranges::find(pairs, material.swapped()) == pairs.end()) pairs.push_back(material);
    }
    return pairs;
}

void append_blocks(Measure measure, const Material& material, std::span<const Value> values,
                   std::vector<std::string>& blocks) {
    const std::size_t first = blocks.size();
    blocks.resize(first + block_count(measure, material));
    tbb::parallel_for(first, blocks.size(),
                      [&](std::size_t i) { blocks[i] = compress_block(measure, values, i - first); });
}

/// Returns the number of files that it wrote.
int build_pair(const Job& job, const Material& material, Progress& progress) {
    // Opened anew for each pair, which also frees the blocks that only the last one needed.
    const Tables earlier(job.folder, job.variant, all_materials(job.variant, material.pieces()));
    const std::array halves = {material, material.swapped()};
    std::array<std::vector<std::string>, 2> blocks;
    Solution solution;
    progress.material = material.name();
    for (const Measure measure : measures_for(material.pieces())) {
        solution = solve(material, measure, earlier, solution, [&](std::uint64_t indices) {
            progress.done += indices;
            job.on_progress(progress);
        });
        for (std::size_t i = 0; i < solution.size(); ++i) {
            append_blocks(measure, halves[i], solution[i], blocks[i]);
        }
    }
    for (std::size_t i = 0; i < solution.size(); ++i) {
        replace_file(table_path(job.folder, job.variant, halves[i]),
                     assemble_table(job.variant, halves[i], blocks[i]));
    }
    return static_cast<int>(solution.size());
}

}  // namespace

void require_databases(Variant variant) {
    if (has_databases(variant)) return;
    throw UsageError("there are no endgame databases for " + std::string(name_of(variant)) +
                     ": its limit on a king's moves in a row makes results depend on the earlier moves");
}

BuildSummary build(const Job& job) {
    require_databases(job.variant);
    std::error_code failure;
    std::filesystem::create_directories(job.folder, failure);
    if (failure) throw Error("cannot make the folder " + job.folder.string() + ": " + failure.message());
    const platform::AppendFile lock(job.folder / (std::string(name_of(job.variant)) + ".lock"));

    const std::vector<Material> materials = all_materials(job.variant, job.pieces);
    const std::vector<Material> pairs = unsolved_pairs(job, materials);
    Progress progress{0, 0, ""};
    for (const Material& material : pairs) {
        const int halves = material == material.swapped() ? 1 : 2;
        progress.total += material.size() * halves * measures_for(material.pieces()).size();
    }

    BuildSummary summary;
    tbb::task_arena(std::min(job.threads, platform::core_count())).execute([&] {
        for (const Material& material : pairs) summary.files_built += build_pair(job, material, progress);
    });
    summary.files_kept = static_cast<int>(materials.size()) - summary.files_built;
    for (const Material& material : materials) {
        summary.bytes += std::filesystem::file_size(table_path(job.folder, job.variant, material));
    }
    return summary;
}

}  // namespace pincer::endgame
