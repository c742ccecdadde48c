#pragma once

#include <array>
#include <atomic>
#include <cstdint>

namespace pincer::search {

/// The positions that threads are searching now, so that the others can take another move first, as in
/// Weill's ABDADA. It is only a hint about order: a lost or false claim costs time and changes no score.
class Claims {
    using Slot = std::atomic<std::uint64_t>;

public:
    /// Claims a position while it lives.
    class Claim {
    public:
        /// Does nothing without `claims`, or if the slot is in use.
        Claim(Claims* claims, std::uint64_t key) {
            if (claims == nullptr || claims->slot_of(key).load(std::memory_order_relaxed) != 0) return;
            slot_ = &claims->slot_of(key);
            slot_->store(key, std::memory_order_relaxed);
        }
        Claim(const Claim&) = delete;
        Claim& operator=(const Claim&) = delete;
        ~Claim() {
            if (slot_ != nullptr) slot_->store(0, std::memory_order_relaxed);
        }

    private:
        Slot* slot_ = nullptr;
    };

    bool is_taken(std::uint64_t key) { return slot_of(key).load(std::memory_order_relaxed) == key; }

private:
    Slot& slot_of(std::uint64_t key) { return slots_[key % slots_.size()]; }

    alignas(64) std::array<Slot, 1 << 14> slots_{};
};

}  // namespace pincer::search
