#include "cli/interrupt.hpp"

#include <atomic>
#include <chrono>
#include <csignal>

namespace pincer::cli {
namespace {

// A signal handler has no other way to reach the program than through globals.
std::atomic<search::Control*> guarded_control = nullptr;
std::atomic<std::chrono::steady_clock::time_point> first_interrupt;
static_assert(decltype(first_interrupt)::is_always_lock_free);

void on_interrupt(int number) {
    search::Control* const control = guarded_control.load();
    const auto now = std::chrono::steady_clock::now();
    if (control != nullptr && !control->stopped()) {
        first_interrupt = now;
        control->stop();
    } else if (control == nullptr || now - first_interrupt.load() > std::chrono::seconds(1)) {
        // Not at once: tools such as `timeout` send one request as two signals.
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

}  // namespace

InterruptGuard::InterruptGuard(search::Control& control)
    : control_(&control), outer_control_(guarded_control.exchange(&control)) {
    for (const int number : {SIGINT, SIGTERM}) std::signal(number, on_interrupt);
}

InterruptGuard::~InterruptGuard() {
    guarded_control = outer_control_;
}

}  // namespace pincer::cli
