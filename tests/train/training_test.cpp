#include <nlohmann/json.hpp>

#include "eval/any_evaluator.hpp"
#include "helpers/catch.hpp"
#include "helpers/folders.hpp"
#include "helpers/process.hpp"
#include "helpers/random_play.hpp"
#include "helpers/weights.hpp"
#include "pincer/support/files.hpp"
#include "records/record_set.hpp"
#include "selfplay/datagen.hpp"
#include "train/arrays.hpp"
#include "train/examples.hpp"
#include "train/trainer.hpp"

namespace pincer::train {
namespace {

const std::string products(eval::first_network_shape), windows = "windows-64-32-16";

std::string training_games(const test::TemporaryFolder& folder, std::uint64_t games,
                           Variant variant = Variant::normal) {
    std::string path = folder / (std::string(name_of(variant)) + ".bin");
    const Options engine{.variant = variant, .hash_mb = 1, .evaluation = Evaluation::basic, .bb_size = 0};
    selfplay::generate_games({.engine = engine, .depth = 1}, {.out = path, .games = games});
    return path;
}

TEST_CASE("gradients agree with finite differences", "[train]") {
    const auto model = make_model(GENERATE(from_range(eval::shape_names())));
    Floats parameters = test::noisy_parameters(*model, 2);
    Random random(4);
    std::vector<Example> examples(12);
    for (Example& example : examples) {
        example = {
            eval::View::of(test::random_position(random, random.between(4, 9), random.between(4, 9), 0.1)),
            static_cast<float>(random.fraction())};
    }
    std::vector<Floats> gradients(3, Floats(model->size()));
    const double loss_of_batch = model->add_gradient(parameters.span(), examples, gradients);

    const auto loss_with = [&](std::size_t i, float change) {
        const float before = std::exchange(parameters.span()[i], parameters.span()[i] + change);
        double loss = 0;
        for (const Example& e : examples)
            loss += Loss(model->logit(parameters.span(), e.view), e.target).loss;
        parameters.span()[i] = before;
        return loss;
    };
    CHECK(loss_of_batch == Approx(loss_with(0, 0)).epsilon(1e-4));

    // From each array, the steepest parameters and a few others.
    const auto slope_of = [&](std::size_t i) {
        return gradients[0].span()[i] + gradients[1].span()[i] + gradients[2].span()[i];
    };
    for (const ArrayLayout& array : model->arrays()) {
        INFO(array.name);
        std::vector<std::size_t> places = array.places();
        const auto steepest = static_cast<std::ptrdiff_t>(std::min<std::size_t>(places.size(), 8));
        std::ranges::partial_sort(places, places.begin() + steepest, {},
                                  [&](std::size_t i) { return -std::abs(slope_of(i)); });
        CHECK(std::abs(slope_of(places.front())) > 0.001);
        int wrong = 0;
        for (int n = 0; n < steepest + 4; ++n) {
            const std::size_t i = places[n < steepest ? n : random.below(places.size())];
            const float step = 0.0005F * std::sqrt(array.rate);
            const double measured = (loss_with(i, step) - loss_with(i, -step)) / (2 * step);
            wrong += std::abs(measured - slope_of(i)) > 0.0004 + 0.02 * std::abs(slope_of(i));
        }
        CHECK(wrong <= 2);  // A step may cross the kink of a clipped unit.
    }
}

TEST_CASE("a first layer too large for 16 bits is quantised to the same evaluation", "[train]") {
    NamedArrays arrays = arrays_of(test::noisy_weights(*make_model(windows)));
    const auto plain = eval::make_evaluator(weights_of(windows, Variant::normal, arrays));
    for (const auto& [name, scale] : {std::pair("first", 40.0F), {"first_bias", 40}, {"second", 1 / 40.0F}}) {
        for (float& value : arrays.at(name).values) value *= scale;
    }
    const auto scaled = eval::make_evaluator(weights_of(windows, Variant::normal, arrays));
    Random random(8);
    for (int i = 0; i < 50; ++i) {
        const Position position = test::random_position(random);
        CHECK((*scaled)(position) == Approx((*plain)(position)).margin(8));
    }
}

TEST_CASE("no sum of a shipped window network wraps round, however lopsided the position", "[train]") {
    const auto file = eval::built_in_weights(GENERATE(Variant::killer, Variant::frisian), "network").value();
    const auto model = make_model(file.shape);
    Floats parameters(model->size());
    model->dequantise(file, parameters.span());
    const auto evaluator = eval::make_evaluator(file);
    Random random(9);
    for (int i = 0; i < 300; ++i) {
        const int few = random.between(1, 3), many = random.between(1, max_pieces_per_side);
        const Position position = test::random_position(random, few, many, i % 4 / 3.0);
        const double real = score_per_logit * model->logit(parameters.span(), eval::View::of(position));
        const double limit = search::max_evaluation;
        CHECK((*evaluator)(position) == Approx(std::clamp(real, -limit, limit)).margin(10).epsilon(0.02));
    }
}

TEST_CASE("the engine's quantised evaluation agrees with the trainer's", "[train]") {
    const std::string shape = GENERATE(from_range(eval::shape_names()));
    const double margin = shape.starts_with("contacts") ? 8 : 5;  // Their rows have 8 bits.
    const auto model = make_model(shape);
    const Floats parameters = test::noisy_parameters(*model, 3);
    const eval::WeightsFile file = model->quantise(parameters.span(), Variant::normal);
    const auto evaluator = eval::make_evaluator(file);
    Random random(6);
    double error = 0, size = 0;
    for (int i = 0; i < 100; ++i) {
        const Position position = test::random_position(random);
        const double real = score_per_logit * model->logit(parameters.span(), eval::View::of(position));
        const int score = (*evaluator)(position);
        CHECK(score == Approx(real).margin(margin));
        error += std::abs(score - real);
        size += std::abs(real);
    }
    CHECK(error < size / 8);
}

TEST_CASE("a network that has grown further inputs evaluates as before", "[train]") {
    const eval::WeightsFile file = test::noisy_weights(*make_model(products));
    const auto plain = make_model(products), grown = make_model("contacts-256-32");
    CHECK(grown->grows_from(products));
    CHECK_FALSE(grown->grows_from(windows));
    CHECK_FALSE(plain->grows_from("contacts-256-32"));
    Floats before(plain->size()), after = test::noisy_parameters(*grown, 1);
    plain->dequantise(file, before.span());
    grown->dequantise(file, after.span());
    Random random(3);
    for (int i = 0; i < 30; ++i) {
        const auto view = eval::View::of(test::random_position(random));
        CHECK(grown->logit(after.span(), view) == plain->logit(before.span(), view));
    }
}

TEST_CASE("a target looks ahead through its own game, unless that has random moves", "[train]") {
    const auto game_of = [](std::uint64_t number, int white_result) {
        Game game;
        for (int ply = 0; ply < 2; ++ply) game.play(game.legal_moves()[0]);
        return records::GameRecord{{.number = number, .start = game.start(), .white_result = white_result},
                                   {game.moves().begin(), game.moves().end()},
                                   {0, 0}};
    };
    const std::string bytes =
        records::encode_block(Variant::normal, std::array{game_of(0, 1), game_of(1, 0)}, 0);
    records::Block block;
    block.load(records::read_block_header(bytes).value(), bytes.substr(records::BlockHeader::bytes));
    const auto targets = [&](bool scores_only, TargetMix mix) {
        std::vector<Judged> positions;
        add_judged(block, scores_only, positions);
        std::vector<int> thousandths;
        thousandths.reserve(positions.size());
        for (const Judged& judged : positions) thousandths.push_back(std::lround(1000 * judged.target(mix)));
        return thousandths;
    };
    CHECK(targets(false, {0, 0}) == std::vector{500, 500, 500, 500});
    CHECK(targets(false, {0, 1}) == std::vector{887, 60, 500, 500});
    CHECK(targets(false, {0.5, 0.5}) == std::vector{847, 140, 500, 500});
    CHECK(targets(true, {0.5, 0.5}) == std::vector{500, 500, 500, 500});
}

TEST_CASE("weights go to named arrays and back unchanged", "[train]") {
    const std::string shape = GENERATE(from_range(eval::shape_names()));
    const eval::WeightsFile file = test::noisy_weights(*make_model(shape), Variant::killer);
    CHECK(weights_of(shape, Variant::killer, arrays_of(file)).digest() == file.digest());
}

TEST_CASE("wrong arrays are refused by name", "[train]") {
    NamedArrays arrays = initial_arrays(windows, 1);
    const auto refusal = [&] { return weights_of(windows, Variant::normal, arrays); };
    CHECK(arrays.at("hidden").dimensions == std::vector<std::size_t>{6, 32, 16});
    arrays.at("output").values[5] = NAN;
    CHECK_THROWS_WITH(refusal(), test::mentions("value 5 of the array 'output' is nan"));
    arrays.at("hidden").dimensions = {6, 16, 32};
    CHECK_THROWS_WITH(refusal(), test::mentions("'hidden' must have the dimensions (6, 32, 16)"));
    arrays.erase("first");
    CHECK_THROWS_WITH(refusal(), test::mentions("needs the array 'first'"));
    arrays["third"];
    CHECK_THROWS_WITH(refusal(), test::mentions("has no array 'third'"));
    CHECK_THROWS_WITH(initial_arrays("round", 1), test::mentions(windows));
}

TEST_CASE("training lowers the held-out loss, and resumes to the same weights", "[train]") {
    const test::TemporaryFolder folder;
    Training training{.files = {training_games(folder, 128)},
                      .shape = GENERATE(products, windows),
                      .epochs = 2,
                      .result_weight = 0,
                      .batch_size = 512,
                      .checkpoint = folder / "checkpoint"};
    const Trained whole = train(training);
    CHECK(whole.curve.back().validation < whole.curve.front().validation);

    training.on_progress = [](std::uint64_t done, std::uint64_t /*total*/) { return done != 1; };
    CHECK(!train(training).weights);
    const Trained resumed = train(training);
    CHECK(resumed.examples == whole.examples / 2);
    CHECK((resumed.weights->to_bytes() == whole.weights->to_bytes()));

    training.seed = 2;
    CHECK_THROWS_WITH(train(training), test::mentions("other games or settings"));
    folder.write("checkpoint", folder.read("checkpoint").substr(0, 5000));
    CHECK_THROWS_WITH(train(training), test::mentions("damaged"));
}

TEST_CASE("a checkpoint is not resumed with other starting weights", "[train]") {
    const test::TemporaryFolder folder;
    const auto model = make_model(products);
    Training training{.files = {training_games(folder, 65)},
                      .shape = products,
                      .start = test::noisy_weights(*model),
                      .checkpoint = folder / "checkpoint",
                      .on_progress = [](std::uint64_t /*done*/, std::uint64_t /*total*/) { return false; }};
    REQUIRE(!train(training).weights);
    CHECK_NOTHROW(train(training));
    training.start = model->quantise(test::noisy_parameters(*model, 2).span(), Variant::normal);
    CHECK_THROWS_WITH(train(training), test::mentions("other games or settings"));
}

TEST_CASE("named games judge the weights that will play, and are never learned from", "[train]") {
    const test::TemporaryFolder folder, other;
    std::string notices;
    // These are the first 64 of the others.
    Training training{.files = {training_games(folder, 192)},
                      .validation = training_games(other, 64),
                      .epochs = 1,
                      .result_weight = 0.25,
                      .batch_size = 1024,
                      .on_notice = [&](const std::string& notice) { notices += notice; }};
    const Trained first = train(training);
    CHECK_THAT(notices, test::mentions("1 of the blocks of games") && !test::mentions("warning"));

    const records::RecordSet all({training.files.front().string()});
    const auto evaluator = eval::make_evaluator(*first.weights);
    double sum = 0, judged = 0, learned = 0;
    all.for_each_game([&](const records::GameRecord& game, Variant variant) {
        records::for_each_sample(game, variant, [&](const records::Sample& sample) {
            if (sample.move.is_capture()) return;
            if (game.number >= 64) return void(++learned);
            const double target = 0.75 * expected_share(sample.score) + 0.25 * (sample.result + 1) / 2;
            sum += std::pow(expected_share((*evaluator)(sample.position)) - target, 2);
            ++judged;
        });
    });
    CHECK(first.validation.loss == Approx(sum / judged));
    CHECK(first.examples == learned);

    training.start = first.weights;
    training.learning_rate = 1;
    CHECK(train(training).start_validation->loss == first.validation.loss);
    CHECK_THAT(notices, test::mentions("warning: the validation loss rose"));

    training.files = {training.validation};
    CHECK_THROWS_WITH(train(training), test::mentions("no games to train on besides"));
    training.validation = training_games(other, 2, Variant::bt);
    CHECK_THROWS_WITH(train(training), test::mentions("bt.bin: games of the variant bt"));
}

TEST_CASE("a checkpoint of format version 1 is read", "[train]") {
    Checkpoint checkpoint(42, 2);
    checkpoint.restore(test::source_path("tests/samples/training-v1.checkpoint"));
    CHECK(checkpoint.buffers_done == 3);
    CHECK(checkpoint.steps == 70);
    CHECK(checkpoint.parameters.span()[1] == -0.5F);
    CHECK(checkpoint.variance.span()[0] == 0.125F);
    CHECK(checkpoint.curve.at(0).validation == 0.25);

    const test::TemporaryFolder folder;
    checkpoint.save(folder / "copy");
    CHECK(folder.read("copy") ==
          read_file(test::source_path("tests/samples/training-v1.checkpoint"), 1 << 20));
    for (const std::size_t size : {1, 3}) {
        CHECK_THROWS_WITH(Checkpoint(42, size).restore(folder / "copy"), test::mentions("another size"));
    }
}

TEST_CASE("a run that the first release stopped is resumed", "[train]") {
    const test::TemporaryFolder folder;
    const auto games = test::source_path("tests/samples/games-v1.bin");
    Training training{.files = {games, games}, .epochs = 1000, .checkpoint = folder / "checkpoint"};
    // What that release wrote for these runs, whose whole checkpoints are too large to keep.
    std::uint64_t fingerprint = 0x5022c96550b7a61a;
    if (GENERATE(false, true)) {
        training.shape = products;
        training.start = eval::WeightsFile::load(test::source_path("tests/samples/network-v1.weights"));
        fingerprint = 0x5022c9654a7ee3eb;
    }
    Checkpoint stopped(fingerprint, training.start ? 156'384 : 342'632);
    stopped.buffers_done = 999;
    stopped.save(training.checkpoint);
    CHECK(train(training).curve.at(0).epoch == 1000);
}

TEST_CASE("train writes weights for the games' variant, and their loss curves", "[train]") {
    const test::TemporaryFolder folder;
    const std::string games = training_games(folder, 65, Variant::bt), out = folder / "w";
    const std::string threads = std::to_string(platform::core_count() + 1);
    const auto run =
        test::run_pincer({"train", games, "--epochs", "1", "--threads", threads, "--out", out, "--json"});
    REQUIRE(run.exit_code == 0);
    CHECK_THAT(run.err, !test::mentions("TBB"));
    CHECK(nlohmann::json::parse(run.out).at("validation_loss") > 0);
    CHECK(eval::WeightsFile::load(out).variant == Variant::bt);
    CHECK_THAT(folder.read("w.svg"), test::mentions("validation"));

    CHECK(test::run_pincer({"train", games, "--out", games}).exit_code == 2);
    CHECK(test::run_pincer({"train", games, "--validate", out, "--out", out}).exit_code == 2);
    CHECK(test::run_pincer({"train", games, "--shape", "round", "--out", out}).exit_code == 2);
    CHECK(test::run_pincer({"train", games, "--shape", windows, "--evaluation", "patterns", "--out", out})
              .exit_code == 2);
    const std::string other = training_games(folder, 2);
    // With too few games to train on, so these faults are found first.
    for (const std::string& unwritable : {std::string(folder / "."), std::string(folder / "none/w")})
        CHECK_THAT(test::run_pincer({"train", other, "--out", unwritable}).err,
                   test::mentions("cannot write"));
    CHECK_THAT(test::run_pincer({"train", games, other, "--out", out}).err, test::mentions("variant"));
    CHECK_THAT(test::run_pincer({"train", other, "--out", out}).err, test::mentions("more than 64 games"));
}

}  // namespace
}  // namespace pincer::train
