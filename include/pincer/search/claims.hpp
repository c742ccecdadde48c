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
        Claim() = default;
        /// Claims nothing if the slot is in use.
        Claim(Claims& claims, std::uint64_t key) {
            const std::uint64_t held = claims.slot_of(key).load(std::memory_order_relaxed);
            contested_ = held == key;
            if (held != 0) return;
            slot_ = &claims.slot_of(key);
            slot_->store(key, std::memory_order_relaxed);
        }
        Claim(const Claim&) = delete;
        Claim& operator=(const Claim&) = delete;
        ~Claim() {
            if (slot_ != nullptr) slot_->store(0, std::memory_order_relaxed);
        }

        /// Whether the position had been claimed already.
        bool is_contested() const { return contested_; }

    private:
        Slot* slot_ = nullptr;
        bool contested_ = false;
    };

private:
    Slot& slot_of(std::uint64_t key) { return slots_[key % slots_.size()]; }

    alignas(64) std::array<Slot, 1 << 14> slots_{};
};

}  // namespace pincer::search
