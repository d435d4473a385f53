// One destination's problem, and how far its solution has come.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/covering.h"
#include "hitless/plan.h"

namespace hitless::engine {

struct Instance {
  // `legs` end at one node, and are in order of source. One of no units still makes a source.
  Instance(const Network& network, const pricing::Incidence& incidence, std::span<const Demand> legs,
           Scheme scheme, std::optional<int> max_group);

  // Only sources may have any.
  void set_traffic(Traffic units);

  [[nodiscard]] bool is_source(pricing::Vertex v) const { return scope(Scheme::kSdc).most_from[v] > 0; }
  [[nodiscard]] const pricing::Scope& scope(Scheme stage) const { return scopes.at(stage); }

  pricing::Basin basin;
  Traffic traffic;
  // From the systematic scheme up to the one asked for, less any that can have no other groups than the one
  // before. Empty if there is only 1+1.
  std::vector<Scheme> stages;
  std::map<Scheme, pricing::Scope> scopes;
  std::vector<pricing::Column> pairs;  // 1+1, for each source.
  double working_cost = 0;
  double pair_cost = 0;
};

// At every moment a valid placement, no dearer than 1+1, and a true bound for the scheme asked for.
struct Standing {
  explicit Standing(const Instance& instance);

  [[nodiscard]] DestinationPlan plan(const Instance& instance, bool for_stage = false) const;
  // For a caller that holds a placement of this cost itself. `placed` is empty until there is a cheaper one.
  void must_beat(double held);

  std::vector<std::pair<pricing::Column, Units>> placed;
  double cost = 0;
  double lp_value = 0;
  bool lp_proven = false;
  double bound = 0;
  double cut_bound = 0;  // On the LP, under every scheme.
  Work cut_bound_work = 0;
  // Like `lp_proven` and `bound`, but for the scheme last worked on.
  bool stage_proven = false;
  double stage_bound = 0;
  std::vector<pricing::Column> columns;  // The most useful, for the next attempt to start from.
};

// The bound, or the cost if they differ only by rounding.
[[nodiscard]] double reported_bound(double bound, double cost);

}  // namespace hitless::engine
