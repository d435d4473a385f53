// From a Draft to a Network. All throw InputError with the location and the cause.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/draft.h"
#include "io/node_names.h"

namespace hitless::io {

struct SpanOptions {
  std::string length = "auto";
  std::optional<bool> directed;  // Overrules the file.
  std::string cost;              // Empty to keep the prices that the file has, if any.
};

struct Topology {
  Network network;  // With no demands.
  NodeNames keys;   // The ids and aliases that its file has for the nodes.
};

[[nodiscard]] Topology assemble_topology(const Draft& draft, const SpanOptions& options, Notes& notes);

// Gives the network the demands in its own draft, each divided by `unit` and rounded up, and their delay
// limits.
void assemble_demands(const Draft& draft, Topology& topology, std::optional<double> unit, Notes& notes);
// The same from another file, whose nodes are matched by name, or else by id,
// or if they are only numbered, by position.
void import_demands(const Draft& draft, Topology& topology, std::optional<double> unit, Notes& notes);

// traffic / unit, rounded up. Throws InputError past kMaxUnits.
[[nodiscard]] Units whole_units(double traffic, double unit, std::string_view location);

}  // namespace hitless::io
