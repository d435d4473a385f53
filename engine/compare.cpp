// Every scheme on one network. The legs, the destinations' graphs and 1+1 are found once, and serve all rows.
//
// Rows run quickest first, each within its default budget of work and a share of the time that is left. A
// time limit then gives what remains to the rows that are still open.
#include <algorithm>
#include <array>
#include <chrono>
#include <map>
#include <memory>
#include <utility>

#include "engine/bound.h"
#include "engine/campaign.h"
#include "engine/parcel.h"
#include "engine/partition.h"
#include "engine/pcycles.h"
#include "hitless/planning.h"
#include "model/verifier.h"
#include "pricing/parallel.h"

namespace hitless {
namespace engine {
namespace {

using Seconds = std::chrono::duration<double>;
using RowKind = std::optional<Scheme>;  // None for the cut bound.

constexpr Work kBoundWork = 40 * kSecond;  // By default, for all destinations.

struct Turn {
  RowKind kind;
  double time_share = 0;  // The most that it may take of the time that is left.
};
// sdc has most of the saving for the least work, and the other codes start from it.
constexpr std::array<Turn, 5> kTurns{{{Scheme::kSdc, 0.7},
                                      {Scheme::kPcycle, 0.25},
                                      {std::nullopt, 0.35},
                                      {Scheme::kNsdc, 0.5},
                                      {Scheme::kCdc, 1}}};
constexpr std::array<RowKind, 6> kShown{Scheme::kAps,  Scheme::kPcycle, Scheme::kSdc,
                                        Scheme::kNsdc, Scheme::kCdc,    std::nullopt};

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
  sum.ending = std::max(sum.ending, row.ending);
  sum.has_risen = sum.has_risen && row.has_risen;
}

class Comparer {
 public:
  Comparer(const Network& network, const Options& options, Call& call)
      : options_(options),
        call_(call),
        frame_{Scheme::kAps, options.max_group, network},
        partition_(network),
        destinations_(partition_.runs.size()) {
    if (options.strict) refuse_bridges(network, partition_.legs.bridges);
    const double bridges = bridge_cost(network, partition_.legs.bridges);
    bridges_ = {"", 0, {}, bridges, bridges, bridges, bridges};
    for (const RowKind kind : kShown) cells_[kind].resize(kind == Scheme::kPcycle ? 0 : destinations_.size());
    find_pairs();
  }

  void run() {
    for (const Turn& turn : kTurns) take_turn(turn.kind, turn.time_share, /*until_deadline=*/false);
    if (!options_.time_limit) return;
    for (const auto* turn = kTurns.begin(); turn != kTurns.end(); ++turn) {
      const auto open = std::count_if(turn, kTurns.end(), [&](const Turn& t) { return is_open(t.kind); });
      if (is_open(turn->kind))
        take_turn(turn->kind, 1.0 / static_cast<double>(open), /*until_deadline=*/true);
    }
  }

  [[nodiscard]] Comparison result(Breakdown breakdown) const {
    Comparison result{{}, {}, partition_.legs.bridges};
    for (const RowKind kind : kShown) {
      result.totals.push_back(total(kind));
      result.ending = std::max(result.ending, result.totals.back().ending);
    }
    std::map<std::pair<std::size_t, std::size_t>, ComparisonRow> parts;
    for (std::size_t i = 0; breakdown != Breakdown::kNone && i < destinations_.size(); ++i) {
      const NodeId node = partition_.runs[i].front().destination;
      const std::size_t degree = partition_.incidence[node].size();
      for (std::size_t k = 0; k < kShown.size(); ++k) {
        if (kShown.at(k) == Scheme::kPcycle) continue;
        ComparisonRow& part = parts[{breakdown == Breakdown::kDegree ? degree : i, k}];
        part.part = breakdown == Breakdown::kDegree ? std::to_string(degree) : frame_.network.name_of(node);
        add_to(part, cells_.at(kShown.at(k))[i].row);
      }
    }
    result.parts.reserve(parts.size());
    for (auto& [key, row] : parts) result.parts.push_back(std::move(row));
    return result;
  }

 private:
  // One row at one destination.
  struct Cell {
    ComparisonRow row;
    std::shared_ptr<const DestinationPlan> plan;  // Null for 1+1.
  };

  void find_pairs() {
    Options own = options_;
    own.scheme = Scheme::kAps;
    own.approach = Approach::kColumnGeneration;
    pricing::for_each_index(destinations_.size(), 1, [&](std::size_t i) {
      const Clock::time_point start = Clock::now();
      destinations_[i] =
          std::make_unique<Destination>(frame_.network, partition_.incidence, partition_.runs[i], own);
      const Instance& instance = destinations_[i]->instance;
      const double working = instance.working_cost;
      const double pairs = instance.pair_cost;
      for (auto& [kind, cells] : cells_) {
        if (cells.empty()) continue;
        cells[i].row = {"", 1, kind, kind ? pairs : working, working, pairs, working, false};
        cells[i].row.groups = kind ? std::ssize(instance.pairs) : 0;
        cells[i].row.ending = Ending::kBudgetSpent;
      }
      ComparisonRow& row = cells_.at(Scheme::kAps)[i].row;
      row.lower_bound = pairs;
      row.lp_proven = true;
      row.ending = Ending::kSolved;
      row.seconds = Seconds(Clock::now() - start).count();
    });
  }

  [[nodiscard]] ComparisonRow total(RowKind kind) const {
    if (kind == Scheme::kPcycle) return cycles_.value();
    ComparisonRow sum = bridges_;
    sum.scheme = kind;
    for (const Cell& cell : cells_.at(kind)) add_to(sum, cell.row);
    return sum;
  }

  // A second turn would place the same p-cycles again, unless their LP is still open.
  [[nodiscard]] bool is_open(RowKind kind) const {
    return kind == Scheme::kPcycle ? !total(kind).lp_proven : total(kind).ending != Ending::kSolved;
  }

  // The members of a team must share the same things in the same order, so no turn is skipped by the clock.
  void take_turn(RowKind kind, double time_share, bool until_deadline) {
    Options own = options_;
    own.approach = Approach::kColumnGeneration;
    own.keep_stages = false;
    own.progress = nullptr;
    own.time_limit.reset();
    own.deadline = call_.interruption().deadline;
    if (own.deadline) own.deadline = after(time_share * Seconds(*own.deadline - Clock::now()).count());
    if (until_deadline) own.time_limit = options_.time_limit;
    own.scheme = kind.value_or(Scheme::kSdc);
    Call call(own);
    if (!kind) return find_bound(call);
    kind == Scheme::kPcycle ? place_cycles(call) : plan_code(call);
  }

  [[nodiscard]] std::vector<const Instance*> instances() const {
    std::vector<const Instance*> all;
    all.reserve(destinations_.size());
    for (const auto& d : destinations_) all.push_back(&d->instance);
    return all;
  }

  void find_bound(const Call& call) {
    const Options& own = call.options();
    Work work = own.exact || own.time_limit ? kUnlimited : kBoundWork;
    // Against the clock every destination gets a share at first, so that each bound rises.
    if (own.deadline && !own.time_limit) {
      const double seconds = std::max(0.0, Seconds(*own.deadline - Clock::now()).count());
      const double affordable = seconds * kSecond * tbb::this_task_arena::max_concurrency();
      work = static_cast<Work>(std::min(static_cast<double>(work), affordable));
    }
    std::vector<Cell>& cells = cells_.at(std::nullopt);
    const std::vector<NetworkBound::Part> found =
        bound_destinations(cells.size(), own.team, [&](std::size_t i) {
          const Work share = cells[i].row.lp_proven ? 0 : work / std::ssize(cells);
          return bound_destination(destinations_[i]->instance, std::nullopt,
                                   Budget(share, call.interruption()));
        });
    for (std::size_t i = 0; i < cells.size(); ++i) {
      ComparisonRow& row = cells[i].row;
      row.cost = row.lower_bound = std::max(row.cost, found[i].lower_bound);
      row.lp_proven = row.lp_proven || found[i].exact;
      row.has_risen = row.lp_proven || row.cost > row.working_cost;
      row.seconds += found[i].seconds;
      row.ending = call.ending(row.lp_proven);
    }
  }

  void place_cycles(const Call& call) {
    const Clock::time_point start = Clock::now();
    ComparisonRow row = total(Scheme::kAps);
    row.scheme = Scheme::kPcycle;
    const SpareCapacity spare =
        plan_spare(frame_.network, partition_, instances(), call.options(), call.interruption());
    row.cost = row.working_cost + spare.cost;
    row.lower_bound = row.working_cost + spare.lower_bound;
    row.lp_proven = spare.cycles.lp_proven;
    row.groups = std::ssize(spare.cycles.cycles);
    row.seconds = Seconds(Clock::now() - start).count();
    if (cycles_) {
      row.seconds += cycles_->seconds;
      row.lower_bound = std::max(row.lower_bound, cycles_->lower_bound);
      if (cycles_->cost < row.cost)
        std::tie(row.cost, row.groups) = std::pair(cycles_->cost, cycles_->groups);
    }
    row.ending = call.ending(is_solved(row.cost, row.lower_bound, row.lp_proven, call.options()));
    cycles_ = row;
  }

  // Takes the plan of the code before, if that is cheaper. Returns whether there is anything left to solve.
  bool inherit(std::size_t i, Scheme scheme) {
    Cell& cell = cells_.at(scheme)[i];
    const Cell& before = cells_.at(static_cast<Scheme>(index(scheme) - 1))[i];
    ComparisonRow& row = cell.row;
    if (before.row.cost < row.cost)
      std::tie(cell.plan, row.cost, row.groups) = std::tie(before.plan, before.row.cost, before.row.groups);
    if (!destinations_[i]->instance.adds_groups(scheme) && before.row.ending == Ending::kSolved)
      std::tie(row.lower_bound, row.lp_proven, row.ending) =
          std::tuple(before.row.lower_bound, true, Ending::kSolved);
    return row.ending != Ending::kSolved;
  }

  void plan_code(Call& call) {
    const Scheme scheme = frame_.scheme = call.options().scheme;
    std::vector<Cell>& cells = cells_.at(scheme);
    std::vector<Destination*> open(destinations_.size());
    pricing::for_each_index(open.size(), 1, [&](std::size_t i) {
      if (!inherit(i, scheme) || call.interruption().happened()) return;
      open[i] = destinations_[i].get();
      open[i]->start_again(scheme, cells[i].plan.get());
    });
    std::vector<double> seconds(open.size());
    std::vector<std::size_t> own =
        Campaign(open, call).run([&](std::size_t i, Scheme /*stage*/, double taken) { seconds[i] += taken; });
    // Only what is cheaper than before has groups, so that 1+1 is not written out again for each row.
    std::vector<DestinationPlan> found(open.size());
    pricing::for_each_index(open.size(), 1, [&](std::size_t i) {
      if (open[i] == nullptr) return;
      const Standing& standing = open[i]->standing;
      const bool gains = standing.cost < cells[i].row.cost * (1 - pricing::kSameCost);
      found[i] = gains ? standing.plan(open[i]->instance) : standing.figures(open[i]->instance);
    });
    if (options_.team != nullptr) {
      share_results(*options_.team, std::move(own), open.size(),
                    [&](Parcel& parcel, std::size_t i) { parcel.carry(found[i], seconds[i]); });
    }
    pricing::for_each_index(open.size(), 1, [&](std::size_t i) {
      if (cells[i].row.ending != Ending::kSolved) record(cells[i], std::move(found[i]), seconds[i], call);
    });
  }

  void record(Cell& cell, DestinationPlan found, double seconds, const Call& call) const {
    ComparisonRow& row = cell.row;
    row.seconds += seconds;
    row.lp_proven = row.lp_proven || found.lp_proven;
    const LowerBound bound{std::max(row.lower_bound, found.lower_bound), found.bound_source};
    if (!found.groups.empty()) {
      for (const Group& group : found.groups) {
        if (const std::optional<std::string> fault = find_fault(frame_, found.node, group))
          throw InternalError("a group failed verification: " + *fault);
      }
      row.cost = found.cost;
      row.groups = std::ssize(found.groups);
      cell.plan = std::make_shared<const DestinationPlan>(std::move(found));
    }
    row.lower_bound = bound.reported_for(row.cost);
    row.ending = call.ending(is_solved(row.cost, row.lower_bound, row.lp_proven, call.options()));
  }

  const Options& options_;
  Call& call_;
  Plan frame_;  // The network, the cap, and the scheme of the turn.
  Partition partition_;
  std::vector<std::unique_ptr<Destination>> destinations_;
  ComparisonRow bridges_;
  std::map<RowKind, std::vector<Cell>> cells_;  // By destination.
  std::optional<ComparisonRow> cycles_;         // They are shared between destinations.
};

}  // namespace
}  // namespace engine

Comparison compare_schemes(const Network& network, Breakdown breakdown, const Options& options) {
  options.validate();
  network.validate();
  engine::Call call(options);
  tbb::task_arena arena = engine::arena_for(options);
  Comparison result;
  call.run(arena, [&] {
    engine::Comparer comparer(network, options, call);
    comparer.run();
    result = comparer.result(breakdown);
  });
  return result;
}

}  // namespace hitless
