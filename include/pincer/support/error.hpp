#pragma once

#include <stdexcept>

namespace pincer {

/// Bad data or a failed run. The message names the cause and the place, and is fit to show a user.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A wrong call: an unknown option, a value out of range, arguments that contradict each other.
class UsageError : public Error {
public:
    using Error::Error;
};

}  // namespace pincer
