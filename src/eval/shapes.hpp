#pragma once

#include <optional>
#include <string_view>
#include <type_traits>

#include "eval/patterns.hpp"
#include "eval/product_network.hpp"
#include "eval/window_network.hpp"

namespace pincer::eval {

/// Calls `visit(std::type_identity<Weights>)` for each shape that the program can train and play.
/// A line here is all that a new one needs. Never remove one: users have weights of it.
template <class Visit>
void for_each_shape(Visit visit) {
    visit(std::type_identity<patterns::Weights>{});
    visit(std::type_identity<ProductNetwork<256, 32>>{});
    visit(std::type_identity<ProductNetwork<256, 32, ContactInputs>>{});
    visit(std::type_identity<WindowNetwork<64, 32, 16>>{});
    visit(std::type_identity<WindowNetwork<96, 64, 16>>{});
}

/// What `make(std::type_identity<Weights>)` gives for the shape of that name, which must exist.
template <class Make>
auto with_shape(std::string_view name, Make make) {
    std::optional<decltype(make(std::type_identity<patterns::Weights>{}))> made;
    for_each_shape([&]<class Weights>(std::type_identity<Weights> shape) {
        if (Weights::name() == name) made.emplace(make(shape));
    });
    return std::move(made).value();
}

}  // namespace pincer::eval
