// Every evaluator, compiled once for each level of processor.

#include "eval/any_evaluator.hpp"
#include "eval/basic.hpp"
#include "eval/cached.hpp"
#include "eval/product_evaluator.hpp"
#include "eval/shapes.hpp"
#include "eval/weights_file.hpp"
#include "eval/window_evaluator.hpp"
#include "pincer/support/platform.hpp"

namespace pincer::eval {
namespace {

template <class Concrete>
constexpr bool sees_contacts = false;
template <int Width, int Hidden>
constexpr bool sees_contacts<Cached<ProductEvaluator<ProductNetwork<Width, Hidden, ContactInputs>>>> = true;

template <Evaluator Concrete>
class Boxed final : public AnyEvaluator {
public:
    explicit Boxed(const Concrete& evaluator) : evaluator_(evaluator) {}

    [[gnu::flatten]] Score operator()(const Position& position) override { return evaluator_(position); }
    bool judges_threats() const override { return sees_contacts<Concrete>; }
    std::unique_ptr<AnyEvaluator> clone() const override { return std::make_unique<Boxed>(evaluator_); }

private:
    Concrete evaluator_;
};

template <Evaluator Concrete>
std::unique_ptr<AnyEvaluator> boxed(const Concrete& evaluator) {
    return std::make_unique<Boxed<Concrete>>(evaluator);
}

/// Memory in one piece spreads evenly over the sets of the second cache.
template <class Weights>
std::shared_ptr<const Weights> on_huge_pages(const Weights& weights) {
    constexpr std::size_t huge_page = 2 << 20;
    const auto memory = std::make_shared<platform::PageMemory>(std::max(sizeof(Weights), huge_page));
    return {memory, new (memory->bytes().data()) Weights(weights)};
}

auto evaluator_for(const std::shared_ptr<const patterns::Weights>& weights) {
    return patterns::PatternsEvaluator(weights);
}

template <int Width, int Hidden, class Inputs>
auto evaluator_for(const std::shared_ptr<const ProductNetwork<Width, Hidden, Inputs>>& weights) {
    return Cached(ProductEvaluator<ProductNetwork<Width, Hidden, Inputs>>(on_huge_pages(*weights)));
}

template <int... Sizes>
auto evaluator_for(const std::shared_ptr<const WindowNetwork<Sizes...>>& weights) {
    return Cached(WindowEvaluator<WindowNetwork<Sizes...>>(expanded(*weights)));
}

}  // namespace

template <cpu::Level>
std::unique_ptr<AnyEvaluator> make_evaluator_for_level(Variant variant, const WeightsFile* weights) {
    if (weights == nullptr) return with_variant(variant, [](auto v) { return boxed(Basic<v()>{}); });
    return with_shape(weights->shape, [&]<class Weights>(std::type_identity<Weights>) {
        return boxed(evaluator_for(weights->as<Weights>()));
    });
}

template std::unique_ptr<AnyEvaluator> make_evaluator_for_level<cpu::compiled_level>(Variant,
                                                                                     const WeightsFile*);

}  // namespace pincer::eval
