#include "eval/shapes.hpp"
#include "train/patterns_model.hpp"
#include "train/product_model.hpp"
#include "train/window_model.hpp"

namespace pincer::train {
namespace {

std::unique_ptr<Model> model_of(std::type_identity<eval::patterns::Weights> /*shape*/) {
    return std::make_unique<PatternsModel>();
}

template <int Width, int Hidden, class Inputs>
std::unique_ptr<Model> model_of(std::type_identity<eval::ProductNetwork<Width, Hidden, Inputs>> /*shape*/) {
    return std::make_unique<ProductModel<eval::ProductNetwork<Width, Hidden, Inputs>>>();
}

template <int... Sizes>
std::unique_ptr<Model> model_of(std::type_identity<eval::WindowNetwork<Sizes...>> /*shape*/) {
    return std::make_unique<WindowModel<eval::WindowNetwork<Sizes...>>>();
}

}  // namespace

std::unique_ptr<Model> make_model(std::string_view shape) {
    eval::require_shape(shape);
    return eval::with_shape(shape, [](auto type) { return model_of(type); });
}

}  // namespace pincer::train
