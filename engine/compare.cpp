#include <algorithm>
#include <chrono>
#include <map>
#include <utility>

#include "engine/bound.h"
#include "engine/partition.h"
#include "hitless/planning.h"

namespace hitless {
namespace {

constexpr Work kBoundWork = 40 * kSecond;  // By default, for all destinations.
// The shares of a time limit by which these end. The codes need the most, and get the rest.
constexpr double kCyclesUntil = 0.15;
constexpr double kBoundUntil = 0.3;

void add_to(ComparisonRow& sum, const ComparisonRow& row) {
  sum.scheme = row.scheme;
  sum.destinations += row.destinations;
  sum.cost += row.cost;
  sum.working_cost += row.working_cost;
  sum.pair_cost += row.pair_cost;
  sum.lower_bound += row.lower_bound;
  sum.lp_proven = sum.lp_proven && row.lp_proven;
  sum.groups += row.groups;
  sum.seconds += row.seconds;
}

// 1+1, the three codes and the bound.
std::vector<ComparisonRow> rows_for(const Result& coded, const NetworkBound& bound, std::size_t i) {
  const auto [working, pairs] = coded.by_destination[i];
  std::vector<ComparisonRow> rows;
  for (const auto& [scheme, stage] : coded.stages) {
    const DestinationPlan& part = stage.plan.destinations[i];
    rows.push_back({"", 1, scheme, part.cost, working, pairs, part.lower_bound, part.lp_proven,
                    std::ssize(part.groups), stage.seconds[i]});
  }
  const NetworkBound::Part& cut = bound.destinations[i];
  rows.push_back(
      {"", 1, std::nullopt, cut.lower_bound, working, pairs, cut.lower_bound, cut.exact, 0, cut.seconds});
  return rows;
}

}  // namespace

Comparison compare_schemes(const Network& network, Breakdown breakdown, const Options& options) {
  const Clock::time_point start = Clock::now();
  const auto elapsed = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
  // Each step may run until this share of the time limit has gone.
  const auto until = [&](double share, Scheme scheme) {
    Options own = options;
    own.scheme = scheme;
    own.approach = Approach::kColumnGeneration;
    own.keep_stages = scheme == Scheme::kCdc;
    if (options.time_limit) own.time_limit = std::max(0.0, share * *options.time_limit - elapsed());
    return own;
  };
  options.validate();
  const Result cycles = plan_network(network, until(kCyclesUntil, Scheme::kPcycle));
  const double cycle_seconds = elapsed();
  const NetworkBound bound =
      engine::bound_within(network, std::nullopt, until(kBoundUntil, Scheme::kSdc),
                           options.exact || options.time_limit ? kUnlimited : kBoundWork);
  const Result coded = plan_network(network, until(1, Scheme::kCdc));

  const pricing::Incidence incidence = engine::Partition(network).incidence;
  const ComparisonRow bridges{
      "", 0, {}, bound.bridge_cost, bound.bridge_cost, bound.bridge_cost, bound.bridge_cost};
  std::vector<ComparisonRow> totals(coded.stages.size() + 1, bridges);
  auto total = totals.begin();
  for (const auto& [scheme, stage] : coded.stages) (total++)->scheme = scheme;
  std::map<std::pair<std::size_t, std::size_t>, ComparisonRow> parts;
  for (std::size_t i = 0; i < coded.plan.destinations.size(); ++i) {
    const NodeId node = coded.plan.destinations[i].node;
    const std::vector<ComparisonRow> own = rows_for(coded, bound, i);
    for (std::size_t kind = 0; kind < own.size(); ++kind) {
      add_to(totals[kind], own[kind]);
      if (breakdown == Breakdown::kNone) continue;
      const bool by_degree = breakdown == Breakdown::kDegree;
      ComparisonRow& part = parts[{by_degree ? incidence[node].size() : i, kind}];
      part.part = by_degree ? std::to_string(incidence[node].size()) : network.name_of(node);
      add_to(part, own[kind]);
    }
  }
  const Plan& plan = cycles.plan;
  totals.insert(totals.begin() + 1, {"", totals[0].destinations, Scheme::kPcycle, plan.cost,
                                     plan.working_cost, cycles.total.pair_cost, plan.lower_bound,
                                     plan.cycles->lp_proven, std::ssize(plan.cycles->cycles), cycle_seconds});
  Comparison result{std::move(totals), {}, plan.bridges};
  result.parts.reserve(parts.size());
  for (auto& [key, row] : parts) result.parts.push_back(std::move(row));
  return result;
}

}  // namespace hitless
