// The rule for `--length`.
#pragma once

#include <string_view>

#include "io/draft.h"

namespace hitless::io {

// In km, on a sphere of radius 6371 km.
[[nodiscard]] double great_circle_distance(Point a, Point b);

// Such as "length", "Distance (km)" or "dist".
[[nodiscard]] bool names_a_length(std::string_view attribute);

// Sets the length of each span, which stands for the link at the same position, and says how. `choice` is
// "auto", "hops", or the name of an attribute. Returns whether coordinates were used.
bool set_lengths(Network& network, const Draft& draft, std::string_view choice, Notes& notes);

}  // namespace hitless::io
