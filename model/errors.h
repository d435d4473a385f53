#pragma once

#include <stdexcept>

namespace hitless {

// Something that the caller gave cannot be used. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Full protection was required, but some traffic crosses a bridge.
class UnprotectableError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace hitless
