// SNDlib's two formats. Neither has lengths; "routing_cost", "setup_cost", "capacity", "capacity_cost" and
// "module_cost" (of the first module) are offered as attributes.
#pragma once

#include <string_view>

#include "io/draft.h"

namespace hitless::io {

[[nodiscard]] Draft read_sndlib_native(std::string_view text);
[[nodiscard]] Draft read_sndlib_xml(std::string_view text);

// What both do last. Coordinates arrive as plane ones, and become degrees if `may_be_degrees`, all are on
// the globe, and not all are whole numbers, as those of a drawing are.
void finish_sndlib(Draft& draft, bool may_be_degrees, bool has_hop_limits, bool has_admissible_paths);

}  // namespace hitless::io
