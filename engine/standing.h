// One destination's problem, and how far its solution has come.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/covering.h"
#include "hitless/plan.h"
#include "model/bound.h"

namespace hitless::engine {

struct Instance {
  // `legs` end at one node, and are in order of source. One of no units still makes a source.
  Instance(const Network& network, const pricing::Incidence& incidence, std::span<const Demand> legs,
           Scheme asked, std::optional<int> max_group);

  // Only sources may have any.
  void set_traffic(Traffic units);
  void set_scheme(Scheme asked);

  // Whether the scheme has groups here that the one before it lacks.
  [[nodiscard]] bool adds_groups(Scheme stage) const;
  // The plans that a proof under this stage is about: its own, and those of later schemes with no more
  // groups.
  [[nodiscard]] PlanClass plans_of(Scheme stage) const;

  [[nodiscard]] bool is_source(pricing::Vertex v) const { return scope(Scheme::kSdc).most_from[v] > 0; }
  [[nodiscard]] const pricing::Scope& scope(Scheme stage) const { return scopes.at(stage); }

  pricing::Basin basin;
  Traffic traffic;
  Scheme scheme = Scheme::kAps;  // The one asked for.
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
  // The same without the groups.
  [[nodiscard]] DestinationPlan figures(const Instance& instance, bool for_stage = false) const;
  // For a caller that holds a placement of this cost itself. `placed` is empty until there is a cheaper one.
  void must_beat(double held);

  std::vector<std::pair<pricing::Column, Units>> placed;
  double cost = 0;
  double lp_value = 0;
  bool lp_proven = false;
  LowerBound bound;
  double cut_bound = 0;  // On the LP, under every scheme.
  Work cut_bound_work = 0;
  // Like `lp_proven` and `bound`, but for the scheme last worked on.
  bool stage_proven = false;
  LowerBound stage_bound;
  std::vector<pricing::Column> columns;  // The most useful, for the next attempt to start from.
};

// The cap to state beside a proof. Only under cdc is it a restriction: the other codes need a span for each
// subgroup, so their groups can be no larger anyway.
[[nodiscard]] std::optional<int> stated_cap(const PlanClass& plans);

}  // namespace hitless::engine
