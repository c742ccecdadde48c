// Looks forward, with the ordinary move generator, at what the solver found by looking back.

#include <tbb/blocked_range.h>
#include <tbb/parallel_reduce.h>
#include <tbb/task_arena.h>

#include "endgame/build.hpp"
#include "endgame/tables.hpp"
#include "pincer/notation/fen.hpp"
#include "pincer/rules/movegen.hpp"
#include "pincer/support/error.hpp"

namespace pincer::endgame {
namespace {

Value value_from_successors(const Tables& tables, Measure measure, const Position& position,
                            const MoveList& moves) {
    if (moves.empty()) return stuck_value(tables.variant());
    const BackupRule rule(measure, position, tables.variant());
    Value best = lost_in(0);
    for (const Move& move : moves) {
        const Position next = position.after(move, tables.variant());
        const Value value = tables.at(measure, next);
        const bool converts = move.is_capture() || !contains(position.kings(), move.from);
        best =
            std::max(best, converts ? rule.through_conversion(next, value) : rule.through_king_move(value));
        if (best == won_in(0)) break;
    }
    return best;
}

std::string describe_value(Measure measure, Value value) {
    std::string text(name_of(result_of(value)));
    if (measure != Measure::result && value != drawn) text += " in " + std::to_string(plies_of(value));
    return text;
}

void verify_position(const Tables& tables, const Position& position) {
    const MoveList moves = legal_moves(position, tables.variant());
    bool coarser_is_draw = false;
    for (const Measure measure : measures_for(position.piece_count())) {
        const Value stored = tables.at(measure, position);
        const Value due = coarser_is_draw ? drawn : value_from_successors(tables, measure, position, moves);
        if (stored != due) {
            throw Error(table_path(tables.folder(), tables.variant(), Material::of(position)).string() +
                        " is inconsistent: the " + std::string(name_of(measure)) + " of " + to_fen(position) +
                        " is a " + describe_value(measure, stored) + ", but its moves give a " +
                        describe_value(measure, due));
        }
        coarser_is_draw = stored == drawn;
    }
}

/// Returns the number of positions among the indices.
std::uint64_t verify_indices(const Tables& tables, const Placements& placements, std::uint64_t begin,
                             std::uint64_t end) {
    const auto verify_range = [&](const tbb::blocked_range<std::uint64_t>& range, std::uint64_t positions) {
        for (std::uint64_t index = range.begin(); index != range.end(); ++index) {
            const std::optional<Position> position = placements.at(index);
            if (!position) continue;
            verify_position(tables, *position);
            ++positions;
        }
        return positions;
    };
    return tbb::parallel_reduce(tbb::blocked_range(begin, end), std::uint64_t{0}, verify_range, std::plus());
}

/// Returns the most pieces that the files have.
int verify_checksums(const Job& job) {
    const Database database(job.folder, job.variant, job.pieces);
    database.check_files();
    std::string faults;
    for (const std::string& fault : database.notices())
        faults.append(faults.empty() ? "" : "\n").append(fault);
    if (!faults.empty()) throw Error(faults);
    return database.max_pieces();
}

}  // namespace

VerifySummary verify(const Job& job) {
    constexpr std::uint64_t indices_between_reports = 1 << 20;
    require_databases(job.variant);
    VerifySummary summary{.pieces = verify_checksums(job)};
    const std::vector<Material> materials = all_materials(job.variant, summary.pieces);
    Progress progress{0, 0, ""};
    for (const Material& material : materials) {
        progress.total += material.size() * measures_for(material.pieces()).size();
    }

    tbb::task_arena arena(std::min(job.threads, platform::core_count()));
    for (const Material& material : materials) {
        const Tables tables(job.folder, job.variant, materials);  // Anew, to free the expanded blocks.
        const Placements placements(material);
        progress.material = material.name();
        for (std::uint64_t begin = 0; begin < material.size(); begin += indices_between_reports) {
            const std::uint64_t end = std::min(begin + indices_between_reports, material.size());
            summary.positions +=
                arena.execute([&] { return verify_indices(tables, placements, begin, end); });
            progress.done += (end - begin) * measures_for(material.pieces()).size();
            job.on_progress(progress);
        }
        ++summary.files;
    }
    return summary;
}

}  // namespace pincer::endgame
