// From a Draft to a Network. Both throw InputError with the place and the cause.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/draft.h"

namespace hitless::io {

// The nodes and spans, with no demands.
[[nodiscard]] Network assemble_topology(const Draft& draft, std::string_view length, Notes& notes);

// The draft's demands between the nodes of `network`, each divided by `unit` and rounded up.
[[nodiscard]] std::vector<Demand> assemble_demands(const Draft& draft, const Network& network,
                                                   std::optional<double> unit, Notes& notes);

// traffic / unit, rounded up. Throws InputError past kMostUnits.
[[nodiscard]] Units whole_units(double traffic, double unit, std::string_view place);

}  // namespace hitless::io
