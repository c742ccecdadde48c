#pragma once

#include <memory>
#include <vector>

#include "pincer/rules/game.hpp"
#include "pincer/search/tree.hpp"
#include "support/cpu.hpp"

namespace pincer {

namespace eval::patterns {
struct Weights;
}
namespace eval::network {
struct Weights;
}
namespace endgame {
class Database;
}

/// What a kernel is made for. With no weights, it uses `basic`. All that it points to must outlive it.
struct KernelSpec {
    Variant variant = Variant::normal;
    const eval::patterns::Weights* patterns = nullptr;
    const eval::network::Weights* network = nullptr;
};

/// One thread's node search, compiled for one variant and one evaluation: all of the code that is hot.
class Kernel {
public:
    virtual ~Kernel() = default;

    virtual search::Tree& tree() = 0;
    /// `moves` are the root moves to choose among. The database may be null.
    virtual void set_root(const Game& game, const std::vector<Move>& moves,
                          const endgame::Database* database) = 0;
    /// A root move, and the play that is expected after it.
    virtual std::vector<Move> line(int root_move, int max_length) = 0;
    virtual search::Score evaluate(const Position& position) = 0;
};

template <cpu::Level>
std::unique_ptr<Kernel> make_kernel_for_level(const KernelSpec& spec);

/// With the fastest code that this processor can run.
std::unique_ptr<Kernel> make_kernel(const KernelSpec& spec);

}  // namespace pincer
