#include <thread>

#include "helpers/catch.hpp"
#include "helpers/random_play.hpp"
#include "pincer/notation/fen.hpp"
#include "protocol/dxp_connection.hpp"
#include "protocol/hub_replies.hpp"
#include "protocol/hub_request.hpp"

namespace pincer::protocol {
namespace {

using namespace std::string_literals;
using test::mentions;

TEST_CASE("Hub lines are read with values, quotes and flags", "[hub]") {
    const HubMessage message =
        parse_hub_message("\xEF\xBB\xBF  pos\tstart a=1 moves=\"32-28 a=b\" b=\"\" c=\r");
    CHECK(message == HubMessage{"pos", {{"start", std::nullopt}}}
                         .add("a", "1")
                         .add("moves", "32-28 a=b")
                         .add("b", "")
                         .add("c", ""));
    CHECK(message.has("start"));
    CHECK_FALSE(message.has("pos"));
    CHECK(parse_hub_message(to_line(message)) == message);
    CHECK(parse_hub_message(" \r").command.empty());
    CHECK(parse_hub_message("\xEF\xBB\xBF \xEF\xBB\xBFhub").command == "hub");
}

TEST_CASE("Hub lines that cannot be read name the cause", "[hub]") {
    CHECK_THROWS_WITH(parse_hub_message("pos moves=\"32-28"), mentions("moves has no closing quote"));
    CHECK_THROWS_WITH(parse_hub_message("level =3"), mentions("no name"));
    CHECK_THROWS_WITH(parse_hub_message(std::string(max_hub_line_bytes + 1, 'a')), mentions("longer than"));
    CHECK_THROWS_WITH(parse_hub_message("level w\xD8").real("w\xD8"), mentions("w\\xd8 must be"));
    std::string crowded = "go";
    for (std::size_t i = 0; i <= max_hub_arguments; ++i) crowded += " a";
    CHECK_THROWS_WITH(parse_hub_message(crowded), mentions("arguments"));
    for (const std::string bad : {"", "x", "1s", "nan", "inf", "1e999"}) {
        CHECK_THROWS_WITH(parse_hub_message("level time=" + bad).real("time"), mentions("time must be"));
    }
}

TEST_CASE("Hub values are quoted only where they must be, and stay on one line", "[hub]") {
    CHECK(to_line(HubMessage{"x"}.add("a", "word").add("b", "").add("c", "say \"no\"\nquit")) ==
          "x a=word b=\"\" c=\"say 'no' quit\"");
}

TEST_CASE("An info line tells of a fix, so that a match can count it", "[hub]") {
    Report report;
    CHECK_FALSE(info_replies(report, false).at(0).has("final-fixes"));
    report.statistics.final_fixes = 1;
    CHECK(info_replies(report, false).at(0).text("final-fixes") == "1");
}

TEST_CASE("Hub levels add up", "[hub]") {
    HubLevel level;
    CHECK(level.limits(true).move_time == HubLevel::default_move_time);
    CHECK(is_unlimited(level.limits(false)));
    for (const char* line : {"level depth=500", "level inc=0.5 handicap=3", "level moves=9 time=-1,25"}) {
        level.add(parse_hub_message(line));
    }
    CHECK_THROWS_WITH(level.add(parse_hub_message("level depth=-1 nodes=7")), mentions("depth must be"));
    const search::Limits limits = level.limits(true);
    CHECK(limits.depth == search::max_depth);
    CHECK(limits.nodes == 7U);
    CHECK_FALSE(limits.move_time);
    REQUIRE(limits.clock);
    CHECK(limits.clock->time == -1.25);
    CHECK(limits.clock->increment == 0.5);
    CHECK(limits.clock->moves_to_go == 9);

    HubLevel endless;
    endless.add(parse_hub_message("level time=3 move-time=1 infinite"));
    CHECK(is_unlimited(endless.limits(true)));
}

TEST_CASE("DXP messages have their published layout", "[dxp]") {
    const std::string name = "Tornado voor Windows 4.0        ";
    const Move capture{bit(square(12)) | bit(square(20)), square(25), square(5)};
    const std::vector<std::pair<std::string, dxp::Message>> cases = {
        {"R01" + name + "W060065A", dxp::GameRequest{1, "Tornado voor Windows 4.0", Side::white, 60, 65}},
        {"R01" + std::string(32, ' ') + "Z001000BZZeeeez" + std::string(38, 'e') + "weeeeW",
         dxp::GameRequest{.start = parse_fen("B:W45,K50:BK1,6")}},
        {"A" + name + "2", dxp::GameAnswer{"Tornado voor Windows 4.0", dxp::GameAnswer::Code::not_this_game}},
        {"M00122505021220", dxp::PlayedMove{capture, 12}},
        {"E31", dxp::GameEnd{dxp::GameEnd::Reason::i_win, true}},
        {"CGood game! ", dxp::Chat{"Good game! "}},
        {"B005Z", dxp::TakeBack{5, Side::black}},
        {"K1", dxp::TakeBackAnswer{dxp::TakeBackAnswer::Code::unsupported}},
    };
    for (const auto& [text, message] : cases) {
        CHECK(dxp::to_text(message) == text);
        CHECK(dxp::parse_message(text) == message);
    }
    CHECK(dxp::parse_message("M  122505022012") == dxp::Message(dxp::PlayedMove{capture, 12}));
}

TEST_CASE("DXP carries any position and move", "[dxp]") {
    Random random(7);
    for (int i = 0; i < 200; ++i) {
        const Game game(test::random_position(random));
        std::vector<dxp::Message> messages = {dxp::GameRequest{.start = game.position()}};
        for (const Move& move : game.legal_moves()) messages.emplace_back(dxp::PlayedMove{move, i});
        for (const dxp::Message& message : messages)
            REQUIRE(dxp::parse_message(dxp::to_text(message)) == message);
    }
}

TEST_CASE("DXP text is cut to fit, and numbers that do not fit are refused", "[dxp]") {
    CHECK(dxp::to_text(dxp::GameAnswer{"a\0b"s + std::string(40, 'c')}) ==
          "Aa?b" + std::string(29, 'c') + "0");
    CHECK(dxp::to_text(dxp::PlayedMove{{0, square(32), square(28)}, 123456}) == "M9999322800");
    CHECK_THROWS_WITH(dxp::to_text(dxp::GameRequest{.minutes = 1000}), mentions("minutes"));
}

TEST_CASE("A malformed DXP message names its bad field", "[dxp]") {
    const std::string request = "R01" + std::string(32, ' ') + "W001000";
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"", "the type"},
        {"X", "type is unknown"},
        {"M000032", "the end square"},
        {"M0000325100", "from 1 to 50, not '51'"},
        {"M00-1322800", "the time"},
        {"M00003228022323", "captured twice"},
        {"M0000322821", "number of captures"},
        {"M000032280000", "follows its last field"},
        {"E40", "the reason"},
        {"B001B", "W or Z"},
        {request + "BW" + std::string(50, 'b'), "'b' is no piece"},
        {request + "BWw" + std::string(49, 'e'), "malformed"},
        {std::string(dxp::max_message_bytes + 1, 'C'), "longer than"},
    };
    for (const auto& [text, cause] : cases) CHECK_THROWS_WITH(dxp::parse_message(text), mentions(cause));
}

TEST_CASE("A DXP address is on loopback unless it names a host", "[dxp]") {
    CHECK(dxp::parse_address("4000") == dxp::Address{"127.0.0.1", 4000});
    CHECK(dxp::parse_address("localhost:1") == dxp::Address{"localhost", 1});
    CHECK(dxp::to_text(dxp::parse_address("[::1]:27531")) == "[::1]:27531");
    for (const char* bad : {"", "localhost", ":1", "localhost:", "65536", "-1"}) {
        CHECK_THROWS_AS(dxp::parse_address(bad), UsageError);
    }
}

TEST_CASE("A DXP connection delivers whole messages", "[dxp][threads]") {
    dxp::Listener listener({.port = 0});
    CHECK_FALSE(listener.accept(dxp::after(0)));
    CHECK_THROWS_WITH(dxp::Listener(listener.address()), mentions("cannot listen on 127.0.0.1:"));
    std::optional near = dxp::Connection::connect(listener.address(), dxp::after(60));
    dxp::Connection far = listener.accept(dxp::after(60)).value();
    const auto next = [&] { return dxp::to_text(far.receive(dxp::after(60)).value()); };

    SECTION("split, joined or malformed") {
        near->send_bytes("Cone\0X\0Ct"s);
        CHECK(next() == "Cone");
        CHECK_THROWS_AS(next(), dxp::MalformedMessage);
        CHECK_FALSE(far.receive(dxp::after(0.01)));
        near->send_bytes("wo\0"s);
        near.reset();
        CHECK(next() == "Ctwo");
        CHECK_THROWS_AS(next(), dxp::Disconnected);
    }
    SECTION("but no endless one") {
        near->send_bytes(std::string(2 * dxp::max_message_bytes, 'C'));
        CHECK_THROWS_WITH(next(), mentions("has no end"));
    }
    SECTION("and another thread can end the wait") {
        const std::jthread waker([&] { far.wake(); });
        const dxp::Deadline deadline = dxp::after(60);
        CHECK_FALSE(far.receive(deadline));
        CHECK(dxp::Deadline::clock::now() < deadline);
    }
}

}  // namespace
}  // namespace pincer::protocol
