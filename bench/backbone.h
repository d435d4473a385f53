#pragma once

#include <cstdint>

#include "hitless/network.h"

namespace hitless::bench {

struct BackboneShape {
  int nodes = 0;
  int spans = 0;  // Aimed for. It has more if fewer would leave a bridge.
  Units units = 0;
  std::uint64_t seed = 1;
};

// Random cities, joined to near neighbours, with no bridge, whole lengths and gravity traffic.
// The same on every platform.
[[nodiscard]] Network generate_backbone(const BackboneShape& shape);

}  // namespace hitless::bench
