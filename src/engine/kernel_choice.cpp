#include "engine/kernel.hpp"

namespace pincer {

std::unique_ptr<Kernel> make_kernel(const KernelSpec& spec) {
    return cpu::with_level([&](auto level) { return make_kernel_for_level<level()>(spec); });
}

}  // namespace pincer
