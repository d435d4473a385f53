// Every scheme on one network, and the cut bound. The three codes come from one run, each starting from the
// columns of the one before.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/options.h"

namespace hitless::engine {

enum class Breakdown : std::uint8_t { kNone, kDestination, kDegree };

struct ComparisonRow {
  std::string part;  // A destination's name or a degree; empty for the whole network.
  int destinations = 0;
  std::optional<Scheme> scheme;  // None for the cut bound, which is then the cost.
  double cost = 0;
  double working_cost = 0;
  double pair_cost = 0;
  double lower_bound = 0;
  bool lp_proven = true;
  std::int64_t groups = 0;  // Different ones, or cycles.
  double seconds = 0;       // Summed over destinations, and for a code, over the codes before it.
};

inline constexpr int kWholeNetworkRows = 6;

// The whole network's rows come last. p-cycles share capacity between destinations, so they have no others.
// A time limit is shared by all. Throws as plan_network() does.
[[nodiscard]] std::vector<ComparisonRow> compare_schemes(const Network& network, Breakdown breakdown,
                                                         const Options& options);

}  // namespace hitless::engine
