// What the library throws, besides std::bad_alloc. A limit that is reached is a result, and no error.
#pragma once

#include <stdexcept>

#include "hitless/export.h"

namespace hitless {

class HITLESS_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Something that the caller gave cannot be used. The message names the place and the cause.
class HITLESS_API InputError : public Error {
 public:
  using Error::Error;
};

// Full protection was required, but a bridge or another failure cuts some traffic off.
class HITLESS_API UnprotectableError : public Error {
 public:
  using Error::Error;
};

// A result failed the library's own check, and was withheld.
class HITLESS_API InternalError : public Error {
 public:
  using Error::Error;
};

}  // namespace hitless
