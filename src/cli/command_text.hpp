#pragma once

// Command lines to print, so that a reader can repeat what a report shows.

#include <string>

#include "pincer/engine/options.hpp"
#include "pincer/support/text.hpp"

namespace pincer::cli {

/// The flags that turn `defaults` into `options`, each after a space.
inline std::string option_flags(const Options& options, Options defaults) {
    std::string flags;
    for (const Parameter& parameter : parameters()) {
        const std::string value = parameter.get(options);
        if (value == parameter.get(defaults)) continue;
        flags += " --" + parameter.name + " " + shell_word(value);
        parameter.set(defaults, value);  // Some parameters are another's second name.
    }
    return flags;
}

}  // namespace pincer::cli
