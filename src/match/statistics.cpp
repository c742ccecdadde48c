#include "match/statistics.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <numeric>

namespace pincer::match {
namespace {

constexpr std::array<double, 5> pair_scores = {0, 0.25, 0.5, 0.75, 1};
constexpr double normal_quantile = 1.959963984540054;  // 2.5% lies beyond it.

template <class Term>
double sum_over_pairs(const Pentanomial& pairs, Term term) {
    // An outcome that has not been seen is still possible, and without it no distribution might fit.
    constexpr double unseen = 1e-3;
    double sum = 0;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        sum += std::max<double>(pairs[i], unseen) * term(pair_scores[i]);
    }
    return sum;
}

/// The log-likelihood, but for a constant, of the likeliest distribution whose mean is `score`. That one
/// divides each frequency by 1 + θ (x − score), with the θ that gives the mean.
double best_log_likelihood(const Pentanomial& pairs, double score) {
    const auto mean_error = [&](double theta) {
        return sum_over_pairs(pairs, [&](double x) { return (x - score) / (1 + theta * (x - score)); });
    };
    constexpr double inside = 1 - 1e-14;  // The error has a pole at each end.
    std::uintmax_t steps = 200;
    const double theta =
        boost::math::tools::toms748_solve(mean_error, -inside / (1 - score), inside / score,
                                          boost::math::tools::eps_tolerance<double>(40), steps)
            .first;
    return -sum_over_pairs(pairs, [&](double x) { return std::log1p(theta * (x - score)); });
}

}  // namespace

double elo_of(double score) {
    score = std::clamp(score, 0.001, 0.999);
    return 400 * std::log10(score / (1 - score));
}

double score_of(double elo) {
    return 1 / (1 + std::pow(10, -elo / 400));
}

Estimate estimate_score(const Results& results, const Pentanomial& pairs) {
    const double score = results.score();
    const int count = std::accumulate(pairs.begin(), pairs.end(), 0);
    if (count == 0) return {score, 0, 1};
    if (std::ranges::max(pairs) == count) {
        // Pairs that are all alike show no variance, but do bound the share of other ones.
        const double others = 1 - std::pow(0.025, 1.0 / count);
        return {score, score - others * score, score + others * (1 - score)};
    }
    const double mean = std::inner_product(pairs.begin(), pairs.end(), pair_scores.begin(), 0.0) / count;
    double squares = 0;
    for (std::size_t i = 0; i < pairs.size(); ++i) squares += pairs[i] * std::pow(pair_scores[i] - mean, 2);
    const double margin = normal_quantile * std::sqrt(squares) / count;
    return {score, std::max(0.0, score - margin), std::min(1.0, score + margin)};
}

Estimate estimate_elo(const Results& results, const Pentanomial& pairs) {
    const Estimate score = estimate_score(results, pairs);
    return {elo_of(score.value), elo_of(score.low), elo_of(score.high)};
}

double Sprt::lower_bound() const {
    return std::log(beta / (1 - alpha));
}

double Sprt::upper_bound() const {
    return std::log((1 - beta) / alpha);
}

double Sprt::log_likelihood_ratio(const Pentanomial& pairs) const {
    if (pairs == Pentanomial{}) return 0;
    return best_log_likelihood(pairs, score_of(elo1)) - best_log_likelihood(pairs, score_of(elo0));
}

Sprt::Verdict Sprt::verdict(double llr) const {
    if (llr >= upper_bound()) return Verdict::h1;
    return llr <= lower_bound() ? Verdict::h0 : Verdict::undecided;
}

std::string_view name_of(Sprt::Verdict verdict) {
    constexpr std::array<std::string_view, 3> names = {"undecided", "H0", "H1"};
    return names[static_cast<std::size_t>(verdict)];
}

}  // namespace pincer::match
