#pragma once

#include <filesystem>
#include <system_error>

namespace pincer {

[[noreturn]] void throw_unwritable(const std::filesystem::path& path, std::error_code cause);

/// Where to write a file so that a failure leaves the old one whole. Links and permissions are kept, and a
/// pipe or a device is written directly. Every failure is an Error that names the file and the cause.
class Draft {
public:
    explicit Draft(std::filesystem::path destination);
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    /// Without `commit`, removes what was written.
    ~Draft();

    const std::filesystem::path& destination() const { return destination_; }
    const std::filesystem::path& path() const { return draft_.empty() ? destination_ : draft_; }
    /// Puts what was written to `path()` in its place.
    void commit();

private:
    std::filesystem::path destination_;
    std::filesystem::path target_;  ///< Where the destination's links lead.
    std::filesystem::path draft_;   ///< Empty if there is none.
};

}  // namespace pincer
