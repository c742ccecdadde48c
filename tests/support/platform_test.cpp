#include "pincer/support/platform.hpp"

#include <sys/resource.h>

#include <algorithm>

#include "helpers/catch.hpp"
#include "helpers/folders.hpp"
#include "pincer/support/files.hpp"
#include "pincer/support/random.hpp"

namespace pincer::test {
namespace {

/// While it lives no file can grow past `bytes`, as if the disk were full.
class SmallDisk {
public:
    explicit SmallDisk(rlim_t bytes) {
        platform::survive_failed_writes();
        ::getrlimit(RLIMIT_FSIZE, &usual_);
        const rlimit small{bytes, usual_.rlim_max};
        ::setrlimit(RLIMIT_FSIZE, &small);
    }
    ~SmallDisk() { ::setrlimit(RLIMIT_FSIZE, &usual_); }

private:
    rlimit usual_{};
};

template <class Action>
void on_small_disk(const Action& action) {
    const SmallDisk disk(8);
    action();
}

}  // namespace

TEST_CASE("A file is read whole, or refused by name", "[support]") {
    const TemporaryFolder folder;
    const std::string bytes = std::string(100'000, '\0') + "\r\n";
    const std::string path = folder.write("a.bin", bytes);
    CHECK(read_file(path, bytes.size()) == bytes);
    CHECK_THROWS_WITH(read_file(path, 10), mentions("a.bin") && mentions("limit of 10 bytes"));
    CHECK_THROWS_WITH(read_file("/dev/zero", 1 << 20), mentions("limit of 1 MB"));
    CHECK_THROWS_WITH(read_file(folder / "none", 10), mentions("none: No such file"));
    CHECK_THROWS_WITH(read_file(folder.path(), 10), mentions("directory"));
}

TEST_CASE("Replacing a file keeps its links and permissions, and the old bytes on failure", "[support]") {
    namespace fs = std::filesystem;
    const TemporaryFolder folder;
    replace_file(folder / "a", "old");
    fs::permissions(folder / "a", fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink("a", folder / "link");
    replace_file(folder / "link", "new");
    CHECK(folder.read("a") == "new");
    CHECK(fs::status(folder / "a").permissions() == (fs::perms::owner_read | fs::perms::owner_write));

    CHECK_THROWS_WITH(on_small_disk([&] { replace_file(folder / "a", "far too long"); }),
                      mentions(folder / "a"));
    CHECK_THROWS_WITH(replace_file(folder / "none/b", "x"), mentions("none/b"));
    CHECK(folder.read("a") == "new");
    CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 2);
}

TEST_CASE("A link to a file that is yet to be made stays a link", "[support]") {
    const TemporaryFolder folder;
    std::filesystem::create_symlink("a", folder / "link");
    replace_file(folder / "link", "new");
    CHECK(folder.read("a") == "new");

    std::filesystem::create_symlink("circle", folder / "circle");
    CHECK_THROWS_WITH(replace_file(folder / "circle", "x"), mentions("cannot write " + folder / "circle"));
    CHECK_THROWS_WITH(replace_file(folder.path(), "x"), mentions("Is a directory"));
}

TEST_CASE("An appended file has one writer, and takes all of a write or none", "[support]") {
    const TemporaryFolder folder;
    const std::string path = folder.write("log", "ab");
    {
        platform::AppendFile file(path);
        CHECK_THROWS_WITH(platform::AppendFile(path), mentions("another process"));
        file.append("cd");
        CHECK_THROWS_WITH(on_small_disk([&] { file.append("far too long"); }), mentions(path));
        CHECK(folder.read("log") == "abcd");
        file.truncate(3);
        file.append("e");
    }
    CHECK(platform::AppendFile(path).size() == 4);
    CHECK(folder.read("log") == "abce");
}

TEST_CASE("A mapped file shows its bytes", "[support]") {
    const TemporaryFolder folder;
    platform::MappedFile file(folder.write("empty", ""));
    CHECK(file.bytes().empty());
    file = platform::MappedFile(folder.write("a", "xyz"));
    REQUIRE(file.bytes().size() == 3);
    CHECK(file.bytes()[2] == std::byte{'z'});
    CHECK_THROWS_WITH(platform::MappedFile(folder.path()), mentions("not a regular file"));
}

TEST_CASE("Page memory is zeroed and aligned, and too much of it is refused", "[support]") {
    platform::PageMemory memory;
    memory = platform::PageMemory(10'001);
    const auto bytes = memory.bytes();
    CHECK(std::count(bytes.begin(), bytes.end(), std::byte{}) == 10'001);
    CHECK(reinterpret_cast<std::uintptr_t>(bytes.data()) % 4096 == 0);
    CHECK_THROWS_WITH(platform::PageMemory(std::size_t{1} << 50), mentions("1073741824 MB"));
}

TEST_CASE("Random numbers are SplitMix64's, and differ between streams", "[support]") {
    CHECK(Random(0).next() == 0xE220A8397B1DCDAF);
    CHECK(Random(1, 0).next() != Random(1, 1).next());
}

}  // namespace pincer::test
