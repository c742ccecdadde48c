#include <filesystem>
#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/folders.hpp"
#include "helpers/process.hpp"

namespace pincer::test {
namespace {

/// A user's working folder, which is also where their own settings live.
class SettingsFolder : public TemporaryFolder {
public:
    std::vector<std::string> command(const std::vector<std::string>& arguments) const {
        std::vector<std::string> words = {
            "env",          "-C", path(), "-u", "PINCER_SETTINGS", "XDG_CONFIG_HOME=" + path().string(),
            pincer_binary()};
        words.insert(words.end(), arguments.begin(), arguments.end());
        return words;
    }

    RunResult run(const std::vector<std::string>& arguments) const { return run_program(command(arguments)); }

    /// The value that `hub` declares for a parameter.
    std::string declared(const std::string& name, std::vector<std::string> flags = {}) const {
        flags.insert(flags.begin(), "hub");
        const RunResult result = run_program(command(flags), "hub\nquit\n");
        REQUIRE(result.err.empty());
        const std::string label = "param name=" + name + " value=";
        const std::size_t start = result.out.find(label);
        REQUIRE(start != std::string::npos);
        const std::string rest = result.out.substr(start + label.size());
        return rest.substr(0, rest.find(" type="));
    }
};

std::string saved_as_utf16(std::string_view text) {
    std::string bytes = "\xFF\xFE";
    for (const char character : text) bytes += {character, '\0'};
    return bytes;
}

}  // namespace

TEST_CASE("A file for Scan is understood, however it was saved", "[settings]") {
    const std::string text =
        "\r\n# caf\xE9\r\n\r\nvariant = killer\r\nbook = false\r\nthreads = 3\r\ntt-size = 18\r\n\r\n"
        "dxp-server = true\r\ndxp-host = 127.0.0.1\r\ndxp-time = 0\r\ndxp-board = true\r\nbook-ply = 7";
    const SettingsFolder folder;
    folder.write("scan.ini",
                 GENERATE_COPY(as<std::string>{}, text, "\xEF\xBB\xBF" + text, saved_as_utf16(text)));
    CHECK(folder.declared("variant") == "killer");
    CHECK(folder.declared("hash") == "4");
    CHECK(folder.declared("book-ply") == "7");
}

TEST_CASE("Settings may be typed loosely, and their paths start from the file", "[settings]") {
    const SettingsFolder folder;
    const std::string file = folder.write(
        "my.ini",
        "[engine]\n[play] ; mine\n Book=NO ; none\nskill = 3\nskill\t=\t'5' # last wins\nbb_path = a#b\n");
    CHECK(folder.declared("book", {"--settings", file}) == "false");
    CHECK(folder.declared("skill", {"--settings", file}) == "5");
    CHECK_THAT(folder.declared("bb-path", {"--settings", file}), mentions(folder / "a#b"));
}

TEST_CASE("Flags overrule settings, under either name of the table's size", "[settings]") {
    const SettingsFolder folder;
    folder.write("scan.ini", "threads = 3\ntt-size = 18\n");
    CHECK(folder.declared("threads", {"--threads", "1"}) == "1");
    CHECK(folder.declared("hash", {"--hash", "3"}) == "3");
    CHECK(folder.declared("hash", {"--tt-size", "17"}) == "2");
    CHECK(folder.declared("threads", {"--no-settings"}) == "1");
}

TEST_CASE("Only the first settings file that is found is read", "[settings]") {
    const SettingsFolder folder;
    std::filesystem::create_directory(folder / "pincer");
    folder.write("pincer/pincer.ini", "threads = 2\nskill = 1\n");
    CHECK(folder.declared("threads") == "2");
    folder.write("scan.ini", "threads = 3\n");
    CHECK(folder.declared("threads") == "3");
    folder.write("pincer.ini", "threads = 4\n");
    CHECK(folder.declared("threads") == "4");
    CHECK(folder.declared("skill") == "20");
    CHECK_THAT(folder.run({"analyze", "--depth", "1"}).err, mentions("Settings from pincer.ini"));
}

TEST_CASE("Commands that measure or make data read only the settings that they are given", "[settings]") {
    const SettingsFolder folder;
    folder.write("pincer.ini", "this would be refused\n");
    using Words = std::vector<std::string>;
    Words words = GENERATE(Words{"bench", "--depth", "1", "--hash", "1"}, Words{"perft", "--depth", "1"},
                           Words{"datagen", "--games", "1", "--nodes", "50", "--out", "games.bin"},
                           Words{"match", "--engine", "name=a", "--engine", "cmd=" + pincer_binary() + " hub",
                                 "--games", "1", "--depth", "1", "--hash", "1", "--out", "games"});
    const RunResult result = folder.run(words);
    INFO(result.err);
    CHECK(result.exit_code == 0);
    words.insert(words.end(), {"--settings", "pincer.ini"});
    CHECK_THAT(folder.run(words).err, mentions("pincer.ini:1: expected 'name = value'"));
}

TEST_CASE("A bad setting is named with its line", "[settings]") {
    const auto [line, cause] = GENERATE(table<std::string, std::string>({
        {"thread = 2", "unknown setting 'thread'"},
        {"threads = 0", "threads must be a whole number from 1"},
        {"threads =", "threads must be a whole number from 1"},
        {"book = maybe", "book must be true or false"},
        {"bb-path = \"open", "the quotation mark is not closed"},
        {"dxp-port = any", "dxp-port must be a whole number"},
        {"dxp-port = 99999", "'99999' is no address"},
        {"dxp-time = 0", "--minutes must be a whole number from 1"},
    }));
    const SettingsFolder folder;
    folder.write("scan.ini", "dxp-initiator = true\n" + line);
    const RunResult result = folder.run({"dxp"});
    CHECK(result.exit_code == 1);
    CHECK_THAT(result.err, mentions("scan.ini:2: " + cause));
}

TEST_CASE("Two files for Scan set up a DXP match", "[settings]") {
    const SettingsFolder server, client;
    server.write("scan.ini",
                 "hash = 1\ndxp-server = true\ndxp-port = 0\ndxp-initiator = false\ndxp-time = 5\n");
    std::vector<std::string> words = server.command({"dxp", "--depth", "1", "--once"});
    words.insert(words.begin(), {"sh", "-c", "exec \"$@\" 2>&1", "sh"});
    Child follower(words);
    const std::string listening = follower.read_until("Listening on 127.0.0.1:").back();

    client.write("scan.ini",
                 "hash = 1\ndxp-server = false\ndxp-host = 127.0.0.1\ndxp-initiator = true\n"
                 "dxp-moves = 2\ndxp-port = " +
                     listening.substr(listening.rfind(':') + 1));
    Child initiator(client.command({"dxp", "--depth", "1"}));
    // A third game shows that the match has no end, as Scan's have none.
    CHECK_THAT(initiator.read_until("Game 3:").back(), mentions("after 4 plies"));
}

}  // namespace pincer::test
