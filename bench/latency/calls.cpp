// Admit and release: their times, their memory, and what they cost beside a fresh plan.
#include <map>
#include <numeric>
#include <optional>

#include <malloc.h>

#include "bench/latency/latency.h"

namespace hitless::bench {
namespace {

constexpr int kLaps = 5;  // Of the mixed calls. The first is timed, and the others show where memory goes.

double heap_kb() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / 1024;
}

// Draws pairs in proportion to the network's traffic.
class Arrivals {
 public:
  explicit Arrivals(Trial& trial) : trial_(trial) {
    for (const Demand& demand : trial.network.demands)
      sums_.push_back((sums_.empty() ? 0 : sums_.back()) + demand.units);
  }
  const Demand& next() {
    return trial_.network
        .demands[std::upper_bound(sums_.begin(), sums_.end(), trial_.below(sums_.back())) - sums_.begin()];
  }

 private:
  Trial& trial_;
  std::vector<Units> sums_;
};

// What a controller would know from the changes alone.
class Mirror {
 public:
  explicit Mirror(const Planner& planner) {
    for (const Copies& copies : planner.running()) add(copies.design, copies.count);
  }

  void apply(const Change& change) {
    for (const Step& step : change.steps) {
      add(step.before, -step.copies);
      add(step.after, step.copies);
    }
  }

  // Any of the pair's units is as likely as any other.
  std::vector<Seat> any_seat(const Demand& pair, Trial& trial) {
    std::vector<Seat> seat;
    Units seen = 0;
    for (const auto& [id, copies] : running_[pair.destination]) {
      const Design& design = *copies.design;
      for (int signal = 0; signal < std::ssize(design.group.sources); ++signal) {
        if (design.group.sources[signal] != pair.source || std::ranges::binary_search(design.idle, signal))
          continue;
        if (trial.below(seen += copies.count) < copies.count) seat = {{id, signal}};
      }
    }
    return seat;
  }

 private:
  void add(const std::shared_ptr<const Design>& design, Units count) {
    if (!design) return;
    auto& designs = running_[design->destination];
    if ((designs.try_emplace(design->id, Copies{design, 0}).first->second.count += count) == 0)
      designs.erase(design->id);
  }

  std::map<NodeId, std::map<DesignId, Copies>> running_;
};

// Each pair's units arrive at a steady rate and leave at random, so its traffic wanders about the network's.
// Units that cross a bridge hold a seat for each leg, and are left to the planner's choice.
void mix_calls(Planner& planner, Trial& trial, std::vector<double>& seconds, std::vector<bool>& is_admit) {
  Arrivals arrivals(trial);
  Mirror mirror(planner);
  const bool has_bridges = !planner.plan().bridges.empty();
  for (std::size_t call = 0; call < seconds.size(); ++call) {
    const Demand& pair = arrivals.next();
    const Units held = planner.units(pair.source, pair.destination);
    const bool admits = trial.below(pair.units + held) < pair.units;
    const std::vector<Seat> seats =
        admits || has_bridges ? std::vector<Seat>() : mirror.any_seat(pair, trial);
    Change change;
    is_admit[call] = admits;
    seconds[call] = seconds_for([&] {
      change = admits ? planner.admit(pair.source, pair.destination)
                      : planner.release(pair.source, pair.destination, 1, seats);
    });
    mirror.apply(change);
  }
}

void add_p99_by_kind(const std::vector<double>& seconds, const std::vector<bool>& is_admit,
                     Figures& figures) {
  for (const bool admits : {true, false}) {
    std::vector<double> own;
    for (std::size_t call = 0; call < seconds.size(); ++call) {
      if (is_admit[call] == admits) own.push_back(seconds[call]);
    }
    if (!own.empty())
      figures.emplace_back(admits ? "admit_p99_us" : "release_p99_us", 1e6 * quantile(own, 0.99));
  }
}

}  // namespace

void add_drift(const std::string& name, const Planner& planner, const Trial& trial, Figures& figures) {
  const Plan plan = planner.plan();
  require_valid(plan);
  const Result fresh = plan_network(plan.network, trial.options);
  figures.emplace_back(name + "_percent", percent_above(plan.cost, fresh.plan.cost));
  figures.emplace_back(name + "_aps_percent", percent_above(fresh.total.pair_cost, fresh.plan.cost));
}

void measure_mixed_calls(Trial& trial, Figures& figures) {
  std::vector<double> seconds(trial.calls);
  std::vector<bool> is_admit(trial.calls);
  const double before = heap_kb();
  Planner planner(trial.network, trial.options);
  figures.emplace_back("heap_kb_at_start", heap_kb() - before);
  for (int lap = 1; lap <= kLaps; ++lap) {
    mix_calls(planner, trial, seconds, is_admit);
    figures.emplace_back("heap_kb_after_lap_" + std::to_string(lap), heap_kb() - before);
    if (lap > 1) continue;
    figures.emplace_back("call_median_us", 1e6 * quantile(seconds, 0.5));
    figures.emplace_back("call_p99_us", 1e6 * quantile(seconds, 0.99));
    figures.emplace_back("call_p999_us", 1e6 * quantile(seconds, 0.999));
    add_p99_by_kind(seconds, is_admit, figures);
  }
  add_drift("churn", planner, trial, figures);
}

// All the network's units come one at a time, in random order, to a planner that knows what to expect, to one
// that has planned the first tenth, and to one that knows nothing.
void measure_drift(Trial& trial, Figures& figures) {
  std::vector<Demand> units;
  for (const Demand& demand : trial.network.demands)
    units.insert(units.end(), demand.units, {demand.source, demand.destination, 1});
  for (Units i = std::ssize(units); i > 1; --i) std::swap(units[i - 1], units[trial.below(i)]);
  for (const std::string name : {"forecast", "tenth", "blind"}) {
    const auto planned = name == "tenth" ? std::ssize(units) / 10 : 0;
    Network start = trial.network;
    start.demands.assign(units.begin(), units.begin() + planned);
    Planner planner(std::move(start), trial.options);
    if (name == "forecast") planner.expect(trial.network.demands);
    std::vector<double> seconds;
    for (auto unit = units.begin() + planned; unit != units.end(); ++unit)
      seconds.push_back(seconds_for([&] { planner.admit(unit->source, unit->destination); }));
    add_drift(name, planner, trial, figures);
    figures.emplace_back(name + "_p99_us", 1e6 * quantile(seconds, 0.99));
  }
}

}  // namespace hitless::bench
