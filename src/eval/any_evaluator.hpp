#pragma once

#include <memory>

#include "eval/view.hpp"
#include "pincer/rules/variant.hpp"
#include "support/cpu.hpp"

namespace pincer::eval {

struct WeightsFile;

/// An evaluator of any kind and shape. The indirect call costs next to nothing beside an evaluation, and
/// spares compiling the search once for each. One thread at a time may use it.
class AnyEvaluator {
public:
    virtual ~AnyEvaluator() = default;

    virtual Score operator()(const Position& position) = 0;
    /// Whether its inputs show a man that is about to be taken.
    virtual bool judges_threats() const = 0;
    /// For another thread. The weights are shared.
    virtual std::unique_ptr<AnyEvaluator> clone() const = 0;
};

/// `basic` if there are no weights.
template <cpu::Level>
std::unique_ptr<AnyEvaluator> make_evaluator_for_level(Variant variant, const WeightsFile* weights);

/// These use the fastest code that this processor can run.
std::unique_ptr<AnyEvaluator> make_evaluator(const WeightsFile& weights);
std::unique_ptr<AnyEvaluator> make_basic_evaluator(Variant variant);

}  // namespace pincer::eval
