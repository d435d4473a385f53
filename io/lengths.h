// The rule for `--length`.
#pragma once

#include <string_view>
#include <vector>

#include "io/draft.h"

namespace hitless::io {

// In km, on a sphere of radius 6371 km.
[[nodiscard]] double great_circle_distance(Point a, Point b);

// Sets the length of each span, which stands for the link at the same position, and says how.
// `choice` is "hops", the name of an attribute, or "auto": the attribute "length", else great-circle
// distance, else plane distance, else hops.
void set_lengths(Network& network, const std::vector<DraftLink>& links, std::string_view choice,
                 Notes& notes);

}  // namespace hitless::io
