#include "engine/kernel.hpp"

#include <cassert>

#include "engine/draughts.hpp"
#include "eval/any_evaluator.hpp"
#include "pincer/search/node_search.hpp"

namespace pincer {
namespace {

struct EvaluatorHandle {
    eval::AnyEvaluator* evaluator;

    search::Score operator()(const Position& position) const { return (*evaluator)(position); }
};

template <Variant V>
class KernelFor final : public Kernel {
public:
    explicit KernelFor(const eval::AnyEvaluator& evaluator)
        : evaluator_(evaluator.clone()),
          search_(Rules(EvaluatorHandle{evaluator_.get()}, evaluator.judges_threats())) {}

    search::Tree& tree() override { return search_; }

    void set_root(const Game& game, CountStage stage, const std::vector<Move>& moves,
                  const endgame::Database* database, endgame::Deadline disk_deadline) override {
        assert(game.variant() == V && !moves.empty());
        // Only the positions since the last capture or move of a man can come back.
        const auto positions = game.positions().last(game.draw_counts().king_plies() + 1);
        past_.resize(positions.size());
        for (std::size_t i = 0; i < positions.size(); ++i) {
            past_[i] = Rules::state_of(positions[i], i > 0 ? &past_[i - 1] : nullptr, game.draw_counts());
        }
        past_.back().stage = stage;
        search_.game().use_database(database, disk_deadline);
        search_.set_root(past_.back(), moves);
    }

    std::vector<Move> line(int root_move, int max_length) override {
        return search_.line(root_move, max_length);
    }

    search::Score evaluate(const Position& position) override {
        return search_.game().evaluate(Rules::state_of(position, nullptr, {}));
    }

private:
    using Rules = Draughts<V, EvaluatorHandle>;

    std::unique_ptr<eval::AnyEvaluator> evaluator_;
    search::NodeSearch<Rules> search_;
    std::vector<typename Rules::State> past_;
};

}  // namespace

template <cpu::Level>
std::unique_ptr<Kernel> make_kernel_for_level(const KernelSpec& spec) {
    return with_variant(spec.variant, [&](auto variant) -> std::unique_ptr<Kernel> {
        return std::make_unique<KernelFor<variant()>>(spec.evaluator);
    });
}

template std::unique_ptr<Kernel> make_kernel_for_level<cpu::compiled_level>(const KernelSpec&);

}  // namespace pincer
