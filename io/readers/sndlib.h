// What SNDlib's two formats share.
#pragma once

#include <algorithm>
#include <string>

#include "hitless/errors.h"
#include "io/draft.h"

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

// Only a link's first module counts.
inline void add_sndlib_module(DraftLink& link, double capacity, double cost) {
  if (link.attributes.emplace("module_cost", Attribute{cost}).second && capacity > 0)
    link.attributes["module_cost_per_unit"] = {cost / capacity};
}

// The first of these that is not 0 everywhere. Failing both, no attribute has the name, so there are no
// prices.
inline void choose_sndlib_price(Draft& draft) {
  for (const std::string name : {"routing_cost", "module_cost_per_unit", "price"}) {
    draft.price_attribute = name;
    const auto is_paid = [&](const DraftLink& link) {
      const auto found = link.attributes.find(name);
      return found != link.attributes.end() && found->second.number > 0;
    };
    if (std::ranges::any_of(draft.links, is_paid)) return;
  }
}

}  // namespace hitless::io
