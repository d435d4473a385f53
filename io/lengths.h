// Where the lengths of spans come from, as LoadOptions::length chooses.
#pragma once

#include <string>
#include <string_view>

#include "io/draft.h"

namespace hitless::io {

// In km, on a sphere of radius 6371 km.
[[nodiscard]] double great_circle_distance(Point a, Point b);

// Where a reader puts the unit that a link's attribute has, if the file states it apart from the number.
[[nodiscard]] std::string unit_attribute(std::string_view attribute);

// Sets the length of each span, which stands for the link at the same position, and says how. `choice` is
// "auto", "hops", or the name of an attribute. A stated unit is converted to km. Returns whether coordinates
// were used.
bool set_lengths(Network& network, const Draft& draft, std::string_view choice, Notes& notes);

}  // namespace hitless::io
