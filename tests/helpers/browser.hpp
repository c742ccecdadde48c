#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace pincer::test {

/// Opens a self-contained page in headless Chromium, in a frame `width` pixels wide. Then runs `script`
/// in it as the body of a function, and returns its result as JSON text; if the script throws,
/// that is a string with the message.
///
/// Empty if there is no browser: `$PINCER_BROWSER`, or `chromium` on the PATH.
std::optional<std::string> run_in_browser(std::string_view html, std::string_view script, int width = 1200);

}  // namespace pincer::test
