#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <optional>

#include "pincer/search/tree.hpp"

namespace pincer::search::detail {

/// The nodes that one thread is in the middle of. Once another thread has settled one of them, all work
/// below it is wasted, so the thread goes back there and takes the other's result.
class OpenNodes {
public:
    struct Node {
        std::uint64_t key;
        Window window;
        Depth depth;
        Ply ply;
    };

    void open(const Node& node) {
        assert(size_ < static_cast<int>(nodes_.size()));
        nodes_[size_++] = node;
    }

    /// The latest one. Gives its score if that is the node to go back to.
    std::optional<Score> close() {
        assert(size_ > 0);
        if (--size_ != settled_) return std::nullopt;
        settled_ = none;
        return settled_score_;
    }

    /// Whether `score_of(node)` has a score for any. The one nearest the root is then the one to go back to.
    template <class ScoreOf>
    bool find_settled(ScoreOf score_of) {
        for (int i = 0; i < size_; ++i) {
            if (const std::optional<Score> score = score_of(nodes_[i])) {
                settled_ = i;
                settled_score_ = *score;
                return true;
            }
        }
        return false;
    }

    void clear() {
        size_ = 0;
        settled_ = none;
    }

private:
    static constexpr int none = -1;

    std::array<Node, max_ply> nodes_{};
    int size_ = 0;
    int settled_ = none;
    Score settled_score_ = 0;
};

}  // namespace pincer::search::detail
