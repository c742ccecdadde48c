#pragma once

#include <array>
#include <string_view>

namespace pincer::search {

/// The drivers. All share one node search, table and move ordering.
enum class Algorithm {
    mtdfix,
    mtdfix_paper,
    mtdf,
    mtdf_clear,
    mtdf_exact,
    sss,
    dual,
    negac,
    alphabeta,
    failsoft,
    aspiration,
    pvs,
    aspiration_pvs,
};

inline constexpr std::array<std::string_view, 13> algorithm_names = {
    "mtdfix", "mtdfix-paper", "mtdf",     "mtdf-clear", "mtdf-exact", "sss",           "dual",
    "negac",  "alphabeta",    "failsoft", "aspiration", "pvs",        "aspiration-pvs"};

constexpr std::string_view name_of(Algorithm algorithm) {
    return algorithm_names[static_cast<std::size_t>(algorithm)];
}

/// The three experimental controls, which detect case 2 and still play a move on an upper bound.
constexpr bool is_control(Algorithm algorithm) {
    return algorithm == Algorithm::mtdf || algorithm == Algorithm::mtdf_clear ||
           algorithm == Algorithm::mtdf_exact;
}
constexpr bool clears_table(Algorithm algorithm) {
    return algorithm == Algorithm::mtdf_clear || algorithm == Algorithm::mtdf_exact;
}

}  // namespace pincer::search
