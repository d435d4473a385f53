// One call for each question about a whole network. Each runs on threads of its own, and any number may run
// at once. All throw InputError, with Options::strict UnprotectableError, and with Options::limits
// CapacityError and DelayError.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hitless/options.h"
#include "hitless/plan.h"

namespace hitless {

// Such as "1.2.3".
[[nodiscard]] HITLESS_API std::string_view version();

enum class Ending : std::uint8_t {
  kSolved,       // Every LP is proved, and every destination is within the gap.
  kBudgetSpent,  // Work or memory ran out somewhere, or no exact method applies there.
  kTimeLimit,    // Or the deadline.
  kStopped
};

// What a plan's costs are measured against.
struct Baselines {
  double working_cost = 0;
  double pair_cost = 0;  // Of 1+1.
};

struct StagePlan {
  Plan plan;
  std::vector<double> seconds;  // By destination, with the stages before.
};

struct Result {
  Plan plan;  // Verified, whatever the ending.
  Ending ending = Ending::kSolved;
  Baselines total;
  std::vector<Baselines> by_destination;  // As in the plan.
  std::map<Scheme, StagePlan> stages;     // With Options::keep_stages.
  // Under capacities: what one more unit each way on each span would save, by the LP's duals.
  IdVector<SpanId, double> capacity_worth;
};

[[nodiscard]] HITLESS_API Result plan_network(Network network, const Options& options = {});

// A valid plan with its baselines. No search is made, so the ending says nothing. Where its groups are larger
// than its proofs allow for, they are withdrawn.
[[nodiscard]] HITLESS_API Result with_baselines(Plan plan, int threads = 0);

// Rechecks a plan from the network up: routes, the rules of the scheme, decoding under every failure that
// it claims, coverage and costs. One sentence for each fault; none if the plan is valid.
[[nodiscard]] HITLESS_API std::vector<std::string> verify(const Plan& plan);

struct NetworkBound {
  struct Part {
    NodeId node{};
    double working_cost = 0;
    double lower_bound = 0;
    double seconds = 0;
    bool exact = false;  // If not, the run was stopped, and the bound is true but lower.
  };

  std::vector<Part> destinations;
  double bridge_cost = 0;
  double working_cost = 0;
  double lower_bound = 0;  // Bridges included.
};

// The least capacity with which each destination's traffic can still flow, whichever failure happens. No code
// that serves one destination at a time can need less. With `max_cut` it is the paper's weaker form: cuts of
// at most that many spans, with both directions counted. It heeds the options for protection, threads, team,
// time, stopping and prices, and refuses limits.
[[nodiscard]] HITLESS_API NetworkBound bound_network(const Network& network, std::optional<int> max_cut = {},
                                                     const Options& options = {});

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
  double seconds = 0;       // Summed over destinations. A code starts from the plan of the one before.
  Ending ending = Ending::kSolved;
  // False for a cut bound that was stopped while it still stood at some destination's working cost.
  bool has_risen = true;
  // For a scheme's total: how long traffic stops after a cut, at worst, and the delay of a unit, in the mean
  // and at worst. Lengths are taken to be km.
  std::optional<double> outage_ms, mean_delay_ms, max_delay_ms;
  std::optional<double> duplex_cost;  // For a scheme's total: what its plan costs if it is paid for duplex.
  std::string refusal;                // Why the scheme has no plan within the limits. It then has no figures.
  // The delays again, where sequence offsets let a near signal go without waiting for a far one.
  std::optional<double> mean_signal_delay_ms, max_signal_delay_ms;
};

struct Comparison {
  std::vector<ComparisonRow> totals;
  std::vector<ComparisonRow> parts;  // p-cycles have none, since they share capacity between destinations.
  std::vector<BridgeLoad> bridges;
  Ending ending = Ending::kSolved;         // The least complete of its rows'.
  std::optional<Scheme> cheapest_hitless;  // Of those that recover with no signalling.
};

// Every scheme that can give the protection asked for, and the cut bound. The quickest rows are finished
// first, and all share the time. Under Options::limits there is no bound and no breakdown, and only the
// schemes that take limits have rows.
[[nodiscard]] HITLESS_API Comparison compare_schemes(const Network& network, Breakdown breakdown = {},
                                                     const Options& options = {});

}  // namespace hitless
