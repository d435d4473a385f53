// Warm re-plans beside cold ones, and how closely calls keep their deadlines.
#include <cmath>
#include <map>
#include <numeric>

#include "bench/latency/latency.h"

namespace hitless::bench {
namespace {

constexpr int kCallsPerReplan = 100;
constexpr int kCallsPerDeadline = 500;

struct Replan {
  std::size_t demand = 0;
  Units units = 0;
  double cost = 0;  // Of its destination, afterwards.
};

// From half of what it was to half as much again, and never the same.
Units changed(Units base, Units held, Trial& trial) {
  const Units units = (base + 1) / 2 + trial.below(base + 1);
  return units == held ? units + 1 : units;
}

double cost_at(const Plan& plan, NodeId node) {
  const auto part = std::ranges::find(plan.destinations, node, &DestinationPlan::node);
  return part == plan.destinations.end() ? 0 : part->cost;
}

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// The lateness that is allowed, in seconds.
double slack(double deadline) { return std::max(1e-3, 0.05 * deadline); }

// `call` takes a deadline, and returns its plan and its seconds. Deadlines are spread evenly in their
// logarithm, from what it takes with none to spare to what it takes in full.
template <class Call>
void add_lateness(const std::string& name, const Trial& trial, const Call& call, Figures& figures) {
  const auto median_for = [&](double deadline) {
    std::vector<double> seconds(5);
    for (double& taken : seconds) taken = call(deadline).second;
    return quantile(seconds, 0.5);
  };
  const double least = median_for(0);
  const double most = std::max(least, median_for(1e6));
  std::vector<double> shares(std::max(2, trial.calls / kCallsPerDeadline));
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const double deadline =
        least * std::pow(most / least, static_cast<double>(i) / static_cast<double>(shares.size()));
    const auto [plan, seconds] = call(deadline);
    require_valid(plan);
    shares[i] = (seconds - deadline) / slack(deadline);
  }
  figures.emplace_back(name + "_least_ms", 1e3 * least);
  figures.emplace_back(name + "_deadlines", shares.size());
  figures.emplace_back(name + "_missed",
                       std::ranges::count_if(shares, [](double share) { return share > 1; }));
  figures.emplace_back(name + "_most_slack_used", quantile(shares, 1));
}

}  // namespace

// The cold plans are of the changed destination alone. Each kind runs by itself, so that neither empties the
// other's caches.
void measure_replans(Trial& trial, Figures& figures) {
  Planner planner(trial.network, trial.options);
  const Plan first = planner.plan();
  Network network = first.network;
  std::map<NodeId, double> costs;
  for (const DestinationPlan& part : first.destinations) costs[part.node] = part.cost;
  std::vector<Replan> replans(std::max(1, trial.calls / kCallsPerReplan));
  std::vector<double> warm;
  for (Replan& replan : replans) {
    replan.demand = trial.below(std::ssize(network.demands));
    Demand demand = network.demands[replan.demand];
    replan.units = demand.units =
        changed(demand.units, planner.units(demand.source, demand.destination), trial);
    Change change;
    warm.push_back(seconds_for([&] { change = planner.replan_some({&demand, 1}); }));
    for (const Step& step : change.steps) {
      if (step.after) costs[step.after->destination] += static_cast<double>(step.copies) * step.after->cost;
      if (step.before)
        costs[step.before->destination] -= static_cast<double>(step.copies) * step.before->cost;
    }
    replan.cost = costs[demand.destination];
  }
  std::vector<double> cold;
  std::vector<double> ratios;
  std::vector<double> excess;
  for (const Replan& replan : replans) {
    network.demands[replan.demand].units = replan.units;
    const NodeId destination = network.demands[replan.demand].destination;
    Network alone = network;
    std::erase_if(alone.demands, [&](const Demand& other) { return other.destination != destination; });
    Result fresh;
    cold.push_back(seconds_for([&] { fresh = plan_network(std::move(alone), trial.options); }));
    ratios.push_back(cold.back() / warm[ratios.size()]);
    excess.push_back(percent_above(replan.cost, cost_at(fresh.plan, destination)));
  }
  figures.emplace_back("replan_median_us", 1e6 * quantile(warm, 0.5));
  figures.emplace_back("replan_p99_us", 1e6 * quantile(warm, 0.99));
  figures.emplace_back("cold_over_warm_mean", mean(cold) / mean(warm));
  figures.emplace_back("cold_over_warm_median", quantile(ratios, 0.5));
  figures.emplace_back("replan_worst_percent", quantile(excess, 1));
  add_drift("replanned", planner, trial, figures);
}

void measure_deadlines(Trial& trial, Figures& figures) {
  const auto plan = [&](double deadline) {
    Network network = trial.network;
    Options options = trial.options;
    Result result;
    const double seconds = seconds_for([&] {
      options.deadline = after(deadline);
      result = plan_network(std::move(network), options);
    });
    return std::pair(std::move(result.plan), seconds);
  };
  add_lateness("plan", trial, plan, figures);

  Planner planner(trial.network, trial.options);
  const auto replan = [&](double deadline) {
    planner.replan(trial.network.demands);
    std::vector<Demand> demands = trial.network.demands;
    for (Demand& demand : demands) demand.units = changed(demand.units, demand.units, trial);
    Change change;
    const double seconds =
        seconds_for([&] { change = planner.replan(demands, {.deadline = after(deadline)}); });
    return std::pair(planner.plan(), seconds);
  };
  add_lateness("replan", trial, replan, figures);
}

}  // namespace hitless::bench
