#include "support/draft.hpp"

#include <fmt/core.h>

#include <random>
#include <utility>

#include "pincer/support/error.hpp"

namespace pincer {

void throw_unwritable(const std::filesystem::path& path, std::error_code cause) {
    throw Error(fmt::format("cannot write {}: {}", path.string(), cause.message()));
}

Draft::Draft(std::filesystem::path destination)
    : destination_(std::move(destination)), target_(destination_) {
    namespace fs = std::filesystem;
    try {
        const fs::file_status old = fs::status(destination_);  // Throws if links form a circle.
        if (fs::is_directory(old)) throw_unwritable(destination_, make_error_code(std::errc::is_a_directory));
        if (fs::is_other(old)) return;
        // Renaming over a link would replace the link, not the file that it names.
        while (fs::is_symlink(target_)) target_ = target_.parent_path() / fs::read_symlink(target_);
    } catch (const fs::filesystem_error& error) {
        throw_unwritable(destination_, error.code());
    }
    // Not hidden, since a kill may leave a large one behind.
    std::random_device entropy;
    draft_ = target_.parent_path() / fmt::format("pincer-{:08x}{:08x}.part", entropy(), entropy());
}

Draft::~Draft() {
    std::error_code ignored;
    if (!draft_.empty()) std::filesystem::remove(draft_, ignored);
}

void Draft::commit() {
    namespace fs = std::filesystem;
    if (draft_.empty()) return;
    std::error_code ignored, failure;
    const fs::file_status old = fs::status(target_, ignored);
    if (fs::exists(old)) fs::permissions(draft_, old.permissions(), ignored);
    fs::rename(draft_, target_, failure);
    if (failure) throw_unwritable(destination_, failure);
    draft_.clear();
}

}  // namespace pincer
