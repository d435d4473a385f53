// What SNDlib's two formats share.
#pragma once

#include <string>

#include "hitless/errors.h"
#include "io/notes.h"

namespace hitless::io {

// A demand's value counts routing units, and each of those takes that much capacity on a link.
class RoutingUnits {
 public:
  double traffic(const std::string& location, double unit, double value) {
    if (unit <= 0) throw InputError(location + ": the routing unit is not above 0");
    scaled_ = scaled_ || unit != 1;
    return unit * value;
  }

  void explain(Notes& notes) const {
    if (scaled_) notes.inform("a demand's traffic is its value times its routing unit");
  }

 private:
  bool scaled_ = false;
};

}  // namespace hitless::io
