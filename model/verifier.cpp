#include "model/verifier.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>
#include <oneapi/tbb/enumerable_thread_specific.h>

#include "hitless/errors.h"
#include "hitless/planning.h"
#include "model/backups.h"
#include "model/cycle_verifier.h"
#include "model/decoding.h"
#include "model/delay_verifier.h"
#include "model/graph.h"
#include "model/legs.h"
#include "model/limits.h"
#include "model/linear_decoding.h"
#include "model/loads.h"
#include "model/parallel.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "model/survival.h"
#include "model/tree_verifier.h"

namespace hitless {
namespace {

// Wide enough for a file that another program wrote with fewer digits.
constexpr double kCostTolerance = 1e-6;

bool same_cost(double a, double b) {
  return std::abs(a - b) <= kCostTolerance * std::max({1.0, std::abs(a), std::abs(b)});
}
bool at_most(double a, double b) { return a <= b || same_cost(a, b); }

struct GroupFault : std::runtime_error {
  using std::runtime_error::runtime_error;

  [[nodiscard]] std::string in(const std::string& destination, std::size_t group) const {
    return fmt::format("\"{}\", group {}: {}", destination, group, what());
  }
};

template <class... Arguments>
void require(bool condition, fmt::format_string<const Arguments&...> message, const Arguments&... arguments) {
  if (!condition) throw GroupFault(fmt::format(message, arguments...));
}

// Beyond single spans two routes may not be enough, so one signal may take any, as under the linear code.
const GroupRules& rules_for(const Plan& plan, const Group& group) {
  return info_of(plan.protect.beyond_spans() && group.sources.size() == 1 ? Scheme::kLdc : plan.scheme).rules;
}

// Throws GroupFault at the first fault, since each check relies on those before it.
class GroupCheck {
 public:
  GroupCheck(const Plan& plan, NodeId destination, const Group& group)
      : plan_(plan),
        rules_(rules_for(plan, group)),
        destination_(destination),
        group_(group),
        times_merged_(group.streams.size()) {
    std::size_t hops = 0;
    for (const Stream& stream : group.streams) hops += stream.spans.size();
    uses_.reserve(hops);
  }

  void check_routes() {
    require(group_.count > 0, "the count is not positive");
    require(!group_.sources.empty(), "it has no signals");
    require(!plan_.max_group || std::ssize(group_.sources) <= *plan_.max_group,
            "it is larger than max_group");
    for (const Stream& stream : group_.streams) follow(stream);
    for (std::size_t i = 0; i < ends_.size(); ++i) {
      require(times_merged_[i] > 0 || ends_[i] == destination_, "stream {} stops short of the destination",
              i);
    }
  }

  // Returns the cost of one copy.
  double run(SurvivalCheck& survival) {
    check_routes();
    require(rules_.linear || !group_.is_linear(), "it has weights, which {} does not allow",
            name_of(plan_.scheme));
    if (!rules_.linear) check_paths();
    group_.is_linear() ? check_failures(LinearDecoder(group_), survival)
                       : check_failures(Decoder(group_), survival);
    check_scheme();
    return cost_;
  }

 private:
  void follow(const Stream& stream) {
    const int number = static_cast<int>(ends_.size());
    require(!stream.spans.empty() && !(stream.signals.empty() && stream.merges.empty()), "stream {} is empty",
            number);
    const std::size_t weights = group_.is_linear() ? stream.signals.size() + stream.merges.size() : 0;
    require(stream.weights.size() == weights, "stream {} has {} weights, not {}", number,
            stream.weights.size(), weights);
    require(std::ranges::count(stream.weights, 0) == 0, "stream {} has a weight of 0", number);
    for (const int signal : stream.signals) {
      require(signal >= 0 && signal < std::ssize(group_.sources), "stream {}: there is no signal {}", number,
              signal);
      require(group_.sources[signal] == stream.from, "stream {}: signal {} enters away from its source",
              number, signal);
    }
    for (const int input : stream.merges) {
      require(input >= 0 && input < number, "stream {} merges {}, which is not an earlier stream", number,
              input);
      require(ends_[input] == stream.from, "stream {} merges stream {}, which ends elsewhere", number, input);
      ++times_merged_[input];
    }
    NodeId at = stream.from;
    for (const SpanId id : stream.spans) {
      require(plan_.network.spans.contains(id), "stream {}: there is no span {}", number, index(id));
      const Span& span = plan_.network.spans[id];
      require(span.touches(at), "stream {}: span {} does not touch \"{}\"", number, index(id),
              plan_.network.name_of(at));
      at = span.far_end(at);
      uses_.emplace_back(id, number);
      cost_ += plan_.network.price_of(id);
    }
    ends_.push_back(at);
  }

  void check_paths() const {
    std::vector<int> paths(group_.sources.size());
    for (const Stream& stream : group_.streams) {
      for (const int signal : stream.signals) ++paths[signal];
    }
    for (std::size_t i = 0; i < paths.size(); ++i)
      require(paths[i] == 2, "signal {} takes {} paths, not two", i, paths[i]);
  }

  // Spans that carry the same streams fail alike, so each such set is tried once.
  template <class AnyDecoder>
  void check_failures(AnyDecoder decoder, SurvivalCheck& survival) {
    const auto survives = [&](const std::vector<int>& lost) {
      return decoder.rank(lost) == group_.sources.size();
    };
    require(survives({}), "it cannot be decoded even with no failure");
    std::sort(uses_.begin(), uses_.end());
    std::set<std::vector<int>> tried;
    std::vector<bool> tried_alone(group_.streams.size());
    std::vector<int> lost;
    for (auto use = uses_.begin(); use != uses_.end();) {
      const SpanId span = use->first;
      for (lost.clear(); use != uses_.end() && use->first == span; ++use) lost.push_back(use->second);
      const bool is_new = lost.size() == 1 ? !tried_alone[lost[0]] : tried.insert(lost).second;
      if (lost.size() == 1) tried_alone[lost[0]] = true;
      require(!is_new || survives(lost), "it cannot be decoded when span {} fails", index(span));
      require(lost.size() == 1 || rules_.shares_spans, "two streams share span {}", index(span));
    }
    const auto rank = [&](std::span<const int> streams) { return decoder.rank(streams); };
    if (const std::optional<Failure> fatal = survival.first_fatal(destination_, group_, rank)) {
      throw GroupFault(fmt::format("it cannot be decoded when {} {}", describe(plan_.network, *fatal),
                                   fatal->kind == Failure::Kind::kPair ? "fail" : "fails"));
    }
  }

  void check_scheme() const {
    if (rules_.shares_spans) return;
    std::vector<bool> has_primary(group_.sources.size());
    for (std::size_t i = 0; i < ends_.size(); ++i) {
      const Stream& stream = group_.streams[i];
      require(times_merged_[i] <= 1, "stream {} is copied, which only cdc allows", i);
      if (times_merged_[i] == 0 && stream.signals.size() == 1 && stream.merges.empty())
        has_primary[stream.signals[0]] = true;
    }
    if (rules_.nonsystematic) return;
    for (std::size_t i = 0; i < has_primary.size(); ++i)
      require(has_primary[i], "signal {} has no uncoded primary", i);
    require(rules_.codes || group_.sources.size() == 1, "1+1 does not code signals together");
  }

  const Plan& plan_;
  const GroupRules& rules_;
  NodeId destination_;
  const Group& group_;
  double cost_ = 0;
  std::vector<NodeId> ends_;
  std::vector<int> times_merged_;
  std::vector<std::pair<SpanId, int>> uses_;  // A span, and a stream on it.
};

// Returns its cost. `faults` starts empty.
double check_destination(const Plan& plan, const DestinationPlan& part, SurvivalCheck& survival,
                         std::vector<std::string>& faults) {
  const std::string& name = plan.network.name_of(part.node);
  double cost = 0;
  for (std::size_t i = 0; i < part.groups.size(); ++i) {
    const Group& group = part.groups[i];
    try {
      cost += static_cast<double>(group.count) * GroupCheck(plan, part.node, group).run(survival);
    } catch (const GroupFault& fault) {
      faults.push_back(fault.in(name, i));
    }
  }
  if (!faults.empty()) return part.cost;  // A broken group has no cost to compare.
  if (!same_cost(cost, part.cost))
    faults.push_back(fmt::format("\"{}\": the cost is {}, not {}", name, cost, part.cost));
  if (!at_most(part.lower_bound, cost))
    faults.push_back(fmt::format("\"{}\": the lower bound exceeds the cost", name));
  return cost;
}

class PlanCheck {
 public:
  explicit PlanCheck(const Plan& plan) : plan_(plan) {}

  std::vector<std::string> run() {
    Legs legs;
    try {
      legs = split_at_bridges(plan_.network);
    } catch (const InputError& error) {
      return {error.what()};
    }
    double cost = bridge_cost(plan_.network, legs.bridges);
    cost += check_destinations();
    expect(plan_.cycles.has_value() == (layout_of(plan_) == Layout::kCycles),
           "only a pcycle plan has cycles, and it must");
    expect(!plan_.cycles || !plan_.protect.beyond_spans(), "p-cycles protect against single spans only");
    if (plan_.cycles) cost += check_cycle_plan(plan_.network, *plan_.cycles, covered_, faults_);
    cost += check_shared();
    check_coverage(legs);
    std::vector<BridgeLoad> listed = plan_.bridges;
    std::sort(listed.begin(), listed.end());
    expect(listed == legs.bridges, "the bridge loads are not those of the demands");
    if (plan_.limits.any() && faults_.empty()) cost = check_limits();
    const double working = working_cost(plan_.network);
    if (plan_.limits.couples() && !faults_.empty()) return std::move(faults_);
    expect(same_cost(cost, plan_.cost), "the total cost is {}, not {}", cost, plan_.cost);
    expect(same_cost(working, plan_.working_cost), "the working cost is {}, not {}", working,
           plan_.working_cost);
    expect(at_most(working, plan_.lower_bound) && at_most(plan_.lower_bound, cost),
           "the lower bound {} is not between the working cost and the cost", plan_.lower_bound);
    return std::move(faults_);
  }

 private:
  template <class... Arguments>
  void expect(bool condition, fmt::format_string<const Arguments&...> message,
              const Arguments&... arguments) {
    if (!condition) faults_.push_back(fmt::format(message, arguments...));
  }

  // Returns what is paid. The routes must be sound.
  double check_limits() {
    const LinkLoads loads = link_loads(plan_);
    for (const auto& [span, units] : overloads(plan_.network, plan_.limits, loads))
      faults_.push_back(fmt::format("span {} carries {} more than its capacity", index(span), units));
    check_delays(plan_, faults_);
    return paid_cost(plan_.network, plan_.limits, loads);
  }

  double check_shared() {
    const SchemeInfo& info = info_of(plan_.scheme);
    expect(plan_.shared.has_value() == is_shared(info.layout),
           "only cpp and sbpp plans have trees or backup routes, and they must");
    if (!plan_.shared) return 0;
    expect(tree_groups(plan_).empty() || info.layout == Layout::kTrees, "only a cpp plan has trees");
    expect(backup_routes(plan_).empty() || info.layout == Layout::kBackups, "only an sbpp plan has backups");
    expect(can_protect(info, plan_.protect), "{} does not protect against pairs: {}", info.name,
           info.why_no_pairs);
    return check_trees(plan_, covered_, faults_) + check_backups(plan_, covered_, faults_);
  }

  double check_destinations() {
    tbb::enumerable_thread_specific<SurvivalCheck> survival(SurvivalCheck(plan_.network, plan_.protect));
    const std::size_t count = plan_.destinations.size();
    std::vector<double> costs(count);
    std::vector<std::vector<std::string>> faults(count);
    for_each_index(count, chunk_of_destinations(plan_), [&](std::size_t i) {
      costs[i] = check_destination(plan_, plan_.destinations[i], survival.local(), faults[i]);
    });
    for (const std::vector<std::string>& own : faults) faults_.insert(faults_.end(), own.begin(), own.end());
    return std::accumulate(costs.begin(), costs.end(), 0.0);
  }

  // A file may split a destination into several parts.
  void check_coverage(const Legs& legs) {
    IdVector<NodeId, std::vector<const Group*>> groups(plan_.network.nodes.size());
    for (const DestinationPlan& part : plan_.destinations) {
      for (const Group& group : part.groups) groups[part.node].push_back(&group);
    }
    IdVector<NodeId, Units> from(groups.size());
    for (const std::span<const Demand> run : legs.by_destination()) {
      for (const Demand& leg : run) {
        const auto shared = covered_.find({leg.source, leg.destination});
        from[leg.source] = shared == covered_.end() ? 0 : shared->second;
      }
      for (const Group* group : groups[run.front().destination]) {
        for (const NodeId source : group->sources) add_units(from[source], group->count);
      }
      for (const auto& [source, destination, units] : run) {
        expect(from[source] >= units, R"("{}" to "{}": {} of {} units are covered)",
               plan_.network.name_of(source), plan_.network.name_of(destination), from[source], units);
      }
    }
  }

  const Plan& plan_;
  Coverage covered_;  // By all but groups.
  std::vector<std::string> faults_;
};

}  // namespace

void check_nodes(const Plan& plan) {
  plan.network.validate();
  plan.limits.validate();
  const auto check = [&](NodeId node) {
    if (!plan.network.nodes.contains(node)) throw InputError(fmt::format("there is no node {}", index(node)));
  };
  for (const DestinationPlan& part : plan.destinations) {
    check(part.node);
    for (const Group& group : part.groups) {
      std::for_each(group.sources.begin(), group.sources.end(), check);
      for (const Stream& stream : group.streams) check(stream.from);
    }
  }
  for (const BridgeLoad& load : plan.bridges) check(load.from);
  for (const Route& route : working_routes(plan)) check(route.from);
  for (const Route& cycle : spare_cycles(plan)) check(cycle.from);
  for (const BackupRoute& route : backup_routes(plan)) check(route.from);
  for (const TreeGroup& group : tree_groups(plan)) {
    for (const Connection& connection : group.connections) check(connection.from);
  }
}

std::optional<std::string> find_fault(const Plan& plan, NodeId destination, const Group& group) {
  SurvivalCheck survival(plan.network, plan.protect);
  return find_fault(plan, destination, group, survival);
}

std::optional<std::string> find_fault(const Plan& plan, NodeId destination, const Group& group,
                                      SurvivalCheck& survival) {
  try {
    GroupCheck(plan, destination, group).run(survival);
  } catch (const GroupFault& fault) {
    return fault.what();
  }
  return find_late_signal(plan, destination, group);
}

std::optional<std::string> find_malformed(const Plan& plan) {
  for (const DestinationPlan& part : plan.destinations) {
    for (std::size_t i = 0; i < part.groups.size(); ++i) {
      try {
        GroupCheck(plan, part.node, part.groups[i]).check_routes();
      } catch (const GroupFault& fault) {
        return fault.in(plan.network.name_of(part.node), i);
      }
    }
  }
  for (std::size_t i = 0; i < tree_groups(plan).size(); ++i) {
    if (const std::optional<std::string> fault = find_malformed(plan.network, tree_groups(plan)[i]))
      return fmt::format("tree {}: {}", i, *fault);
  }
  return std::nullopt;
}

void refuse_invalid(const Plan& plan) {
  if (const std::vector<std::string> faults = verify(plan); !faults.empty())
    throw InputError("the plan is not valid: " + faults.front());
}

std::vector<std::string> verify(const Plan& plan) {
  check_nodes(plan);
  return find_faults(plan);
}

std::vector<std::string> find_faults(const Plan& plan) { return PlanCheck(plan).run(); }

}  // namespace hitless
