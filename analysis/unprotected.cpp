// What a plan loses to failures that it does not claim to survive.
//
// Groups, trees, cycles or backups say how many units of each leg are lost. A plan does not say which demand
// has which of a leg's units, nor which of them are free slots, so the count takes the worst case.
#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "analysis/backup_restoration.h"
#include "analysis/losses.h"
#include "analysis/valid_plan.h"
#include "hitless/errors.h"
#include "hitless/failures.h"
#include "hitless/planning.h"
#include "model/failures.h"
#include "model/graph.h"
#include "model/legs.h"
#include "model/plan.h"
#include "model/remains.h"
#include "model/schemes.h"
#include "model/traffic.h"
#include "model/tree_verifier.h"
#include "model/verifier.h"

namespace hitless {
namespace analysis {
namespace {

using LegEnds = std::pair<NodeId, NodeId>;

// A file may hold any counts, and no more than kMaxUnits are traffic.
void add_capped(Units& sum, Units units) { sum = std::min(kMaxUnits, sum + std::min(kMaxUnits, units)); }

// What one failure does.
struct Damage {
  std::map<LegEnds, Units> legs;
  Units limit = kMaxUnits;  // On their sum, where legs compete for the same spare capacity.
};

// The streams that each failure cuts, in order, if it cuts any.
std::map<std::size_t, std::vector<int>> streams_by_failure(
    const Group& group, const IdVector<SpanId, std::vector<std::size_t>>& failures_of) {
  std::map<std::size_t, std::vector<int>> cut_by;
  for (int stream = 0; stream < std::ssize(group.streams); ++stream) {
    for (const SpanId span : group.streams[stream].spans) {
      for (const std::size_t failure : failures_of[span]) {
        std::vector<int>& cut = cut_by[failure];
        if (cut.empty() || cut.back() != stream) cut.push_back(stream);
      }
    }
  }
  return cut_by;
}

void add_damage_to_tree(const Network& network, const TreeGroup& group, std::span<const Failure> failures,
                        const IdVector<SpanId, std::vector<std::size_t>>& failures_of,
                        std::vector<Damage>& damage) {
  std::set<std::size_t> hitting;
  for (const Connection& connection : group.connections) {
    for (const SpanId span : connection.spans)
      hitting.insert(failures_of[span].begin(), failures_of[span].end());
  }
  for (const std::size_t i : hitting) {
    for (const int lost : lost_connections(network, group, failures[i].spans)) {
      const NodeId from = group.connections[lost].from;
      const NodeId to = nodes_along(network, from, group.connections[lost].spans).back();
      add_capped(damage[i].legs[{from, to}], group.count);
      add_capped(damage[i].legs[{to, from}], group.count);
    }
  }
}

// To all but cycles.
std::vector<Damage> damage_to(const Plan& plan, std::span<const Failure> failures) {
  IdVector<SpanId, std::vector<std::size_t>> failures_of(plan.network.spans.size());
  for (std::size_t i = 0; i < failures.size(); ++i) {
    for (const SpanId span : failures[i].spans) failures_of[span].push_back(i);
  }
  std::vector<Damage> damage(failures.size());
  const auto add_group = [&](NodeId destination, const Group& group) {
    const auto cut_by = streams_by_failure(group, failures_of);
    if (cut_by.empty()) return;
    const std::unique_ptr<Losses> losses = losses_of(group);
    std::map<std::vector<int>, std::vector<int>> lost_without;
    for (const auto& [failure, cut] : cut_by) {
      const auto [known, is_new] = lost_without.try_emplace(cut);
      if (is_new) known->second = losses->without(cut);
      for (const int signal : known->second)
        add_capped(damage[failure].legs[{group.sources[signal], destination}], group.count);
    }
  };
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) add_group(part.node, group);
  }
  for (const TreeGroup& group : tree_groups(plan))
    add_damage_to_tree(plan.network, group, failures, failures_of, damage);
  const BackupRestoration backups(plan);
  for (std::size_t i = 0; i < failures.size(); ++i) {
    for (const BackupRestoration::Loss& loss : backups.losses_to(failures[i]))
      add_capped(damage[i].legs[{loss.lost.source, loss.lost.destination}], loss.lost.units);
  }
  return damage;
}

// The links that are cut take what is left of the cycles, in the order of their spans. No node knows of the
// other cuts, so none leaves a cycle to a link that needs it more.
class CycleRestoration {
 public:
  CycleRestoration(const Network& network, const CyclePlan& plan)
      : network_(network), plan_(plan), cycles_at_(network.nodes.size()) {
    for (const Route& route : plan.routes) {
      const std::vector<NodeId> nodes = nodes_along(network, route.from, route.spans);
      for (std::size_t i = 0; i < route.spans.size(); ++i)
        routes_on_[{route.spans[i], nodes[i]}].push_back({{route.from, nodes.back()}, route.units});
    }
    cycle_nodes_.reserve(plan.cycles.size());
    for (const Route& cycle : plan.cycles) {
      std::vector<NodeId> nodes = nodes_along(network, cycle.from, cycle.spans);
      nodes.pop_back();
      for (const NodeId node : nodes) cycles_at_[node].push_back(cycle_nodes_.size());
      cycle_nodes_.push_back(std::move(nodes));
    }
  }

  Damage damage_of(const Failure& failure) {
    taken_.clear();
    Damage damage{{}, 0};
    for (const SpanId span : failure.spans) {
      for (const NodeId from : {network_.spans[span].a, network_.spans[span].b}) {
        const auto routes = routes_on_.find({span, from});
        if (routes == routes_on_.end()) continue;
        Units lost = 0;
        for (const auto& [leg, units] : routes->second) add_capped(lost, units);
        for (const std::size_t cycle : cycles_at_[from]) lost -= restore(routes->first, lost, cycle, failure);
        if (lost == 0) continue;
        add_capped(damage.limit, lost);
        for (const auto& [leg, units] : routes->second) add_capped(damage.legs[leg], std::min(units, lost));
      }
    }
    return damage;
  }

 private:
  // Returns the units that the cycle takes round the link.
  Units restore(Link link, Units wanted, std::size_t number, const Failure& failure) {
    const Route& cycle = plan_.cycles[number];
    const std::vector<NodeId>& nodes = cycle_nodes_[number];
    const NodeId goal = network_.spans[link.span].far_end(link.from);
    if (wanted == 0 || std::ranges::find(nodes, goal) == nodes.end()) return 0;
    const std::size_t start = std::ranges::find(nodes, link.from) - nodes.begin();
    std::vector<Units>& taken = taken_.try_emplace(number, nodes.size()).first->second;
    for (std::size_t at = start; nodes[at] != goal; at = (at + 1) % nodes.size()) {
      if (std::ranges::binary_search(failure.spans, cycle.spans[at])) return 0;
      wanted = std::min(wanted, cycle.units - taken[at]);
    }
    for (std::size_t at = start; nodes[at] != goal; at = (at + 1) % nodes.size()) taken[at] += wanted;
    return wanted;
  }

  const Network& network_;
  const CyclePlan& plan_;
  std::map<Link, std::vector<std::pair<LegEnds, Units>>> routes_on_;
  std::vector<std::vector<NodeId>> cycle_nodes_;
  IdVector<NodeId, std::vector<std::size_t>> cycles_at_;
  std::map<std::size_t, std::vector<Units>> taken_;  // By cycle, on each of its spans.
};

// The plan must be valid, and must outlive it.
class LossCount {
 public:
  explicit LossCount(const Plan& plan)
      : plan_(plan), demands_(merged_demands(plan.network.demands)), remains_(plan.network) {
    const BridgeForest forest(plan.network);
    for (std::size_t i = 0; i < demands_.size(); ++i) {
      const Itinerary way = forest.itinerary(demands_[i]);
      for (const Demand& leg : way.legs) demands_on_[{leg.source, leg.destination}].push_back(i);
    }
    if (plan.cycles) cycles_.emplace(plan.network, *plan.cycles);
  }

  // For each, the most units that it loses although their ends stay connected.
  std::vector<Units> units_lost(std::span<const Failure> failures) {
    const std::vector<Damage> damage = cycles_ ? std::vector<Damage>() : damage_to(plan_, failures);
    std::vector<Units> units(failures.size());
    for (std::size_t i = 0; i < failures.size(); ++i) {
      units[i] = cycles_ ? still_connected(failures[i], cycles_->damage_of(failures[i]))
                         : still_connected(failures[i], damage[i]);
    }
    return units;
  }

 private:
  // Neither a leg nor a demand loses more than it has.
  Units still_connected(const Failure& failure, const Damage& damage) {
    if (damage.legs.empty()) return 0;
    remains_.cut(failure.spans);
    Units by_legs = 0;
    std::map<std::size_t, Units> lost_of_demand;
    for (const auto& [leg, lost] : damage.legs) {
      Units connected = 0;
      for (const std::size_t i : demands_on_[leg]) {
        if (!remains_.connects(demands_[i])) continue;
        connected += demands_[i].units;
        add_capped(lost_of_demand[i], lost);
      }
      add_capped(by_legs, std::min(lost, connected));
    }
    Units by_demands = 0;
    for (const auto& [i, lost] : lost_of_demand) by_demands += std::min(lost, demands_[i].units);
    return std::min({by_legs, by_demands, damage.limit});
  }

  const Plan& plan_;
  std::vector<Demand> demands_;
  std::map<LegEnds, std::vector<std::size_t>> demands_on_;
  Remains remains_;
  std::optional<CycleRestoration> cycles_;
};

// Pairs are too many to list, so it stops at the first span that is in a fatal one.
std::vector<std::string> faults_of_cycles(const Plan& plan, Protection protect) {
  LossCount count(plan);
  std::vector<std::string> faults;
  const auto check = [&](const std::vector<Failure>& failures) {
    const std::vector<Units> lost = count.units_lost(failures);
    for (std::size_t i = 0; i < lost.size(); ++i) {
      if (lost[i] == 0) continue;
      faults.push_back(fmt::format("the loss of {} leaves up to {} unit{} that no cycle restores",
                                   describe(plan.network, failures[i]), lost[i], lost[i] == 1 ? "" : "s"));
    }
  };
  check(list_failures(plan.network, protect));
  const std::size_t before_pairs = faults.size();
  const int spans = plan.network.spans.size();
  for (int first = 0; protect.pairs && first < spans && faults.size() == before_pairs; ++first) {
    std::vector<Failure> pairs;
    pairs.reserve(spans - first);
    for (int second = first + 1; second < spans; ++second)
      pairs.push_back({Failure::Kind::kPair, 0, {SpanId{first}, SpanId{second}}});
    check(pairs);
  }
  return faults;
}

}  // namespace
}  // namespace analysis

std::vector<RiskLoss> units_at_risk(const Plan& plan) {
  if (plan.network.risks.empty() || plan.protect.risks) return {};
  refuse_invalid(plan);
  return analysis::units_at_risk_in_valid(plan);
}

std::vector<RiskLoss> analysis::units_at_risk_in_valid(const Plan& plan) {
  if (plan.network.risks.empty() || plan.protect.risks) return {};
  const std::vector<Units> lost =
      analysis::LossCount(plan).units_lost(list_failures(plan.network, {.risks = true}));
  std::vector<RiskLoss> losses;
  for (int risk = 0; risk < std::ssize(lost); ++risk) {
    if (lost[risk] > 0) losses.push_back({risk, lost[risk]});
  }
  std::ranges::stable_sort(losses, std::greater(), &RiskLoss::units);
  return losses;
}

// The plan's own claim goes first, because a scheme's rules are looser under a wider one.
std::vector<std::string> verify_against(const Plan& plan, Protection protect) {
  check_protection(plan.network, protect);
  std::vector<std::string> faults = verify(plan);
  if (!faults.empty() || (plan.protect | protect) == plan.protect) return faults;
  if (plan.cycles) return analysis::faults_of_cycles(plan, protect);
  if (const SchemeInfo& info = info_of(plan.scheme); !can_protect(info, protect))
    throw InputError(fmt::format("{} cannot be held to pairs: {}", info.title, info.why_no_pairs));
  if (layout_of(plan) == Layout::kBackups) faults = analysis::faults_of_backups(plan, plan.network, protect);
  if (!faults.empty())
    return faults;  // Otherwise the wider plan needs no more spare capacity, and costs the same.
  Plan wider = plan;
  wider.protect = plan.protect | protect;
  return find_faults(wider);
}

}  // namespace hitless
