#include "engine/backups/backup_solver.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "engine/backups/proximal_backups.h"
#include "engine/backups/simplex_backups.h"
#include "engine/master/work_shares.h"
#include "model/parallel.h"

namespace hitless::engine {
namespace {

constexpr std::size_t kBytesPerPlace = 72;  // In all the tables together.
constexpr int kBackupSweeps = 20;           // In a round,
constexpr int kMoreBackupSweeps = 10;       // and so many more in each exact round than in the last.
// Quick pricing goes on while a round gains this share, within that share of the work and the time.
constexpr double kQuickGain = 4e-3;
constexpr double kQuickShare = 0.4;
constexpr Work kFirstSearchNodes = 40'000;  // For all demands. They double while any search is cut short.
// The proximal master has stalled once so many rounds leave this share of the gap.
constexpr std::size_t kStallRounds = 8;
constexpr double kStallRatio = 0.7;
// An option with no units goes once it costs this share more than the best.
constexpr double kIdleOption = 0.03;
constexpr Work kUnevenTasks = 2;  // A destination may take so many times its share of the budget.
constexpr std::size_t kMaxSpareTollRounds = 60;
constexpr double kLpOverflow = 1e-7;
constexpr Work kProofPerRowSquared = 300;
constexpr double kGapForProof = 2e-5;  // Sweeps cost less than the pivots that they save.

class BackupSolver {
 public:
  explicit BackupSolver(BackupPool& pool) : pool_(pool), has_tolls_(pool.tolls.can_move()) {
    std::map<pricing::Vertex, std::vector<std::size_t>> by_destination;
    for (std::size_t d = 0; d < pool.demands.size(); ++d) {
      by_destination[pool.demands[d].to].push_back(d);
      if (pool.tolls.covers_prices() || pool.tolls.is_split())
        result_.bound += pool.ways * static_cast<double>(pool.demands[d].units) * pool.demands[d].distance;
    }
    tasks_.reserve(by_destination.size());
    for (auto& [destination, demands] : by_destination) tasks_.push_back(std::move(demands));
  }

  BackupResult run(const BackupLimits& limits, const Interruption& interruption) {
    if (!fits_in(pool_, limits.memory) || interruption.happened()) return result_;
    ProximalBackups master(pool_);
    Budget quick = share_of_budget(Budget(limits.work, interruption), kQuickShare);
    solve_master(master, kBackupSweeps, quick);
    for (double before = pricing::kInfinity;
         result_.lp_value < before * (1 - kQuickGain) && !quick.exhausted();) {
      before = result_.lp_value;
      price(master.duals(), 0, quick);
      solve_master(master, kBackupSweeps, quick);
    }
    Budget budget(limits.work - quick.spent(), interruption);
    const bool may_prove =
        !has_tolls_ &&
        kProofPerRowSquared * std::ssize(pool_.demands) * std::ssize(pool_.demands) <= limits.proof_work;
    const double gap = may_prove ? std::min(limits.gap, kGapForProof) : limits.gap;
    Work max_nodes = 1 + kFirstSearchNodes / std::ssize(pool_.demands);
    for (std::vector<double> gaps; !budget.exhausted();) {
      solve_master(master, kBackupSweeps + static_cast<int>(gaps.size()) * kMoreBackupSweeps, budget);
      const bool is_complete = price(master.duals(), max_nodes, budget).is_complete;
      if (!is_complete) max_nodes = std::min(kUnlimited, 2 * max_nodes);
      if (gaps.emplace_back(result_.lp_value - result_.bound) <= gap * result_.bound) break;
      if (has_stalled(gaps, is_complete)) break;
    }
    if (limits.proof_work > 0 && !budget.exhausted() && !pool_.tolls.is_split() &&
        pool_.tolls.worth_of_capacity() == 0)
      prove_if_it_fits(master.duals(), Budget(limits.proof_work, interruption));
    if (has_tolls_) result_.lp_value = std::max(result_.bound, pool_.tolls.cost(pool_.loads()));
    return result_;
  }

 private:
  struct Round {
    std::size_t added = 0;
    bool is_complete = true;
    double bound = 0;
    Work work = 0;
  };

  [[nodiscard]] double value() const {
    if (!has_tolls_) return pool_.cost();
    const std::vector<double> loads = pool_.loads();
    return pool_.tolls.cost(loads) + pool_.tolls.ceiling() * pool_.tolls.overflow(loads);
  }

  // Tolls make the value swing, so they get longer.
  [[nodiscard]] bool has_stalled(const std::vector<double>& gaps, bool is_complete) const {
    if (has_tolls_ && gaps.size() >= kMaxSpareTollRounds) return true;
    const std::size_t rounds = has_tolls_ ? 2 * kStallRounds : kStallRounds;
    return is_complete && gaps.size() > rounds && gaps.back() > kStallRatio * gaps[gaps.size() - 1 - rounds];
  }

  // The simplex has no rows for capacities, so its optimum stands only if it needs none.
  void prove_if_it_fits(const std::vector<double>& duals, const Budget& budget) {
    if (!has_tolls_) return prove(duals, budget);
    const std::vector<std::vector<BackupOption>> before = pool_.options;
    prove(duals, budget);
    result_.lp_proven =
        result_.lp_proven && pool_.tolls.cost(pool_.loads()) >= result_.lp_value * (1 - pricing::kTolerance);
    if (pool_.tolls.overflow(pool_.loads()) <= kLpOverflow) return;
    pool_.options = before;
    result_.lp_proven = false;
  }

  // No 1+1 group costs less. Where only spans fail and delay is free, it is no better than a route and a
  // backup.
  [[nodiscard]] double least_group(const PairDemand& demand, Budget& budget) const {
    const double plain = pool_.ways * demand.pair_bound;
    if (!has_tolls_) return plain;
    if (pool_.network.failures.empty() && demand.longest == pricing::kInfinity) return pricing::kInfinity;
    std::vector<double> tolls = pool_.prices;
    const double whole = pricing::least_disjoint_weight(pool_.network, tolls, demand.from, demand.to, budget);
    if (!pool_.tolls.covers_prices()) return whole;
    for (int link = 0; link < std::ssize(tolls); ++link) tolls[link] -= pool_.tolls.floor(link);
    return std::max(
        whole, plain + pricing::least_disjoint_weight(pool_.network, tolls, demand.from, demand.to, budget));
  }

  void solve_master(ProximalBackups& master, int sweeps, Budget& budget) {
    master.solve(sweeps, budget);
    const double before = std::exchange(result_.lp_value, value());
    if (result_.lp_value > before) master.shorten_steps();
    drop_idle_options(master.duals());
  }

  void prove(const std::vector<double>& duals, Budget budget) {
    const auto is_in_reach = [&](Work rows) { return kProofPerRowSquared * rows * rows <= budget.left(); };
    if (!is_in_reach(std::ssize(pool_.demands))) return;
    SimplexBackups master(pool_, duals);
    if (!is_in_reach(master.row_count())) return;
    // A solve that is cut short leaves units that break the rows which it had still to add.
    std::vector<std::vector<BackupOption>> kept = pool_.options;
    while (master.solve(budget)) {
      result_.lp_value = pool_.cost();
      kept = pool_.options;
      const std::size_t added = price(master.duals(), kUnlimited, budget).added;
      result_.lp_proven = result_.lp_value <= result_.bound * (1 + 2 * pricing::kTolerance);
      if (result_.lp_proven || added == 0) return;
    }
    pool_.options = std::move(kept);
  }

  [[nodiscard]] double least_cost(std::size_t demand, const std::vector<double>& duals) const {
    double least = pricing::kInfinity;
    for (const BackupOption& option : pool_.options[demand])
      least = std::min(least, pool_.cost_at(option, duals));
    return least;
  }

  void drop_idle_options(const std::vector<double>& duals) {
    for (std::size_t d = 0; d < pool_.options.size(); ++d) {
      std::vector<BackupOption>& options = pool_.options[d];
      const double most = (1 + kIdleOption) * least_cost(d, duals);
      const auto is_idle = [&](const BackupOption& option) {
        return option.units == 0 && pool_.cost_at(option, duals) > most;
      };
      options.erase(std::remove_if(options.begin() + 1, options.end(), is_idle), options.end());
    }
  }

  // Rounding may leave a link's duals above its price, where they would give no bound.
  [[nodiscard]] std::vector<double> within_prices(std::vector<double> duals) const {
    for (int link = 0; link < std::ssize(pool_.prices); ++link) {
      const std::span<double> own = std::span(duals).subspan(pool_.place(link, 0), pool_.failure_count);
      const double sum = std::accumulate(own.begin(), own.end(), 0.0);
      for (double& dual : own) dual *= sum > pool_.prices[link] ? pool_.prices[link] / sum : 1;
    }
    return duals;
  }

  void price_quickly(pricing::BackupSearch& search, std::size_t d, double cutoff, Round& round,
                     Budget& budget) {
    const BackupOption& largest = *std::ranges::max_element(pool_.options[d], {}, &BackupOption::units);
    if (largest.pair.route.empty()) return;
    if (std::optional<pricing::BackupPair> pair = search.improve(largest.pair, cutoff, budget))
      round.added += pool_.add(d, std::move(*pair)) ? 1 : 0;
  }

  void price_exactly(pricing::BackupSearch& search, std::size_t d, double cutoff, Work max_nodes,
                     Round& round, Budget& budget) {
    const PairDemand& demand = pool_.demands[d];
    pricing::BackupAnswer answer = search.search(demand.from, cutoff, max_nodes, budget);
    round.is_complete = round.is_complete && answer.is_complete;
    round.bound += static_cast<double>(demand.units) * std::min(answer.bound, least_group(demand, budget));
    if (answer.pair) round.added += pool_.add(d, std::move(*answer.pair)) ? 1 : 0;
    if (!answer.is_complete) price_quickly(search, d, cutoff, round, budget);
  }

  // With no nodes to search, it only improves each demand's largest option, and gives no useful bound.
  Round price(const std::vector<double>& given, Work max_nodes, Budget& budget) {
    const std::vector<double> table = within_prices(given);
    const pricing::BackupDuals duals = pool_.duals_for_search(pool_.prices, table);
    std::vector<Round> rounds(tasks_.size());
    for_each_index(tasks_.size(), 1, [&](std::size_t i) {
      Budget own = budget.part(budget.left() / std::ssize(tasks_) * kUnevenTasks);
      pricing::BackupSearch search(pool_.network, duals);
      if (max_nodes > 0 && !own.exhausted()) search.set_destination(pool_.demands[tasks_[i].front()].to, own);
      for (const std::size_t d : tasks_[i]) {
        if (own.exhausted()) {
          if (pool_.tolls.covers_prices())
            rounds[i].bound +=
                pool_.ways * static_cast<double>(pool_.demands[d].units) * pool_.demands[d].distance;
          continue;
        }
        search.set_longest(pool_.demands[d].longest);
        const double cutoff = least_cost(d, table) * (1 - pricing::kTolerance / 2);
        max_nodes > 0 ? price_exactly(search, d, cutoff, max_nodes, rounds[i], own)
                      : price_quickly(search, d, cutoff, rounds[i], own);
      }
      rounds[i].work = own.spent();
    });
    Round sum;
    for (const Round& round : rounds) {
      sum = {sum.added + round.added, sum.is_complete && round.is_complete, sum.bound + round.bound};
      budget.spend(round.work);
    }
    sum.bound -= pool_.tolls.worth_of_capacity();
    if (has_tolls_ && sum.bound >= result_.bound) {
      result_.worth.assign(pool_.part.graph.edge_count(), 0);
      for (const pricing::Edge edge : result_.worth.ids()) result_.worth[edge] = pool_.tolls.worth(edge);
    }
    result_.bound = std::max(result_.bound, sum.bound);
    return sum;
  }

  BackupPool& pool_;
  bool has_tolls_;
  std::vector<std::vector<std::size_t>> tasks_;  // The demands of each destination.
  BackupResult result_;
};

}  // namespace

bool fits_in(const BackupPool& pool, std::size_t memory) {
  constexpr std::size_t kAlwaysAllowed = std::size_t{1} << 20;
  return kBytesPerPlace * pool.table_size() <= std::max(memory, kAlwaysAllowed);
}

BackupResult solve_backup_lp(BackupPool& pool, const BackupLimits& limits, const Interruption& interruption) {
  return BackupSolver(pool).run(limits, interruption);
}

BackupResult bound_backups(const NetworkPart& part, std::span<const PairDemand> demands, bool is_two_way,
                           const BackupLimits& limits, const Interruption& interruption) {
  const std::vector<PairDemand> relaxed = part.for_bounds(demands);
  BackupPool pool(part, relaxed, is_two_way);
  return solve_backup_lp(pool, limits, interruption);
}

}  // namespace hitless::engine
