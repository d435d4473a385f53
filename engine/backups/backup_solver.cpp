#include "engine/backups/backup_solver.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "engine/backups/proximal_backups.h"
#include "engine/backups/simplex_backups.h"
#include "model/parallel.h"

namespace hitless::engine {
namespace {

constexpr std::size_t kBytesPerPlace = 56;  // In all the tables together.
constexpr int kBackupSweeps = 20;  // In a round, and so many more in each exact round than in the last.
// Quick pricing goes on while a round gains this share, within that share of the work and the time.
constexpr double kQuickGain = 4e-3;
constexpr double kQuickShare = 0.4;
constexpr Work kFirstSearchNodes = 40'000;  // For all demands. They double while any search is cut short.
// The proximal master has stalled once so many rounds leave this share of the gap.
constexpr std::size_t kStallRounds = 8;
constexpr double kStallRatio = 0.7;
constexpr double kIdleOption =
    0.03;                         // An option with no units goes once it costs this share more than the best.
constexpr Work kUnevenTasks = 2;  // A destination may take so many times its share of the budget.
constexpr Work kProofPerRowSquared = 300;

class BackupSolver {
 public:
  explicit BackupSolver(BackupPool& pool) : pool_(pool) {
    std::map<pricing::Vertex, std::vector<std::size_t>> by_destination;
    for (std::size_t d = 0; d < pool.demands.size(); ++d) {
      by_destination[pool.demands[d].to].push_back(d);
      result_.bound += pool.ways * static_cast<double>(pool.demands[d].units) * pool.demands[d].distance;
    }
    tasks_.reserve(by_destination.size());
    for (auto& [destination, demands] : by_destination) tasks_.push_back(std::move(demands));
  }

  BackupResult run(const BackupLimits& limits, const Interruption& interruption) {
    if (!fits_in(pool_, limits.memory)) return result_;
    ProximalBackups master(pool_);
    Budget quick(static_cast<Work>(kQuickShare * static_cast<double>(limits.work)),
                 interruption.with_share(kQuickShare));
    result_.lp_value = pool_.cost();
    for (double before = pricing::kInfinity;
         result_.lp_value < before * (1 - kQuickGain) && !quick.exhausted();) {
      before = result_.lp_value;
      settle(master, 2 * kBackupSweeps, quick);
      price(master.duals(), 0, quick);
    }
    Budget budget(limits.work - quick.spent(), interruption);
    Work max_nodes = 1 + kFirstSearchNodes / std::ssize(pool_.demands);
    for (std::vector<double> gaps; !budget.exhausted();) {
      settle(master, static_cast<int>(gaps.size() + 1) * kBackupSweeps, budget);
      const bool is_complete = price(master.duals(), max_nodes, budget).is_complete;
      if (!is_complete) max_nodes = std::min(kUnlimited, 2 * max_nodes);
      if (gaps.emplace_back(result_.lp_value - result_.bound) <= limits.gap * result_.bound) break;
      if (is_complete && gaps.size() > kStallRounds &&
          gaps.back() > kStallRatio * gaps[gaps.size() - 1 - kStallRounds])
        break;
    }
    if (limits.proof_work > 0 && !budget.exhausted())
      prove(master.duals(), Budget(limits.proof_work, interruption));
    return result_;
  }

 private:
  struct Round {
    std::size_t added = 0;
    bool is_complete = true;
    double bound = 0;
    Work work = 0;
  };

  void settle(ProximalBackups& master, int sweeps, Budget& budget) {
    master.solve(sweeps, budget);
    const double before = std::exchange(result_.lp_value, pool_.cost());
    if (result_.lp_value > before) master.shorten_steps();
    drop_idle_options(master.duals());
  }

  void prove(const std::vector<double>& duals, Budget budget) {
    const auto is_in_reach = [&](Work rows) { return kProofPerRowSquared * rows * rows <= budget.left(); };
    if (!is_in_reach(std::ssize(pool_.demands))) return;
    SimplexBackups master(pool_, duals);
    if (!is_in_reach(master.row_count())) return;
    while (master.solve(budget)) {
      result_.lp_value = pool_.cost();
      const std::size_t added = price(master.duals(), kUnlimited, budget).added;
      result_.lp_proven = result_.lp_value <= result_.bound * (1 + 2 * pricing::kTolerance);
      if (result_.lp_proven || added == 0) return;
    }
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
    round.bound += static_cast<double>(demand.units) * std::min(answer.bound, pool_.ways * demand.pair_bound);
    if (answer.pair) round.added += pool_.add(d, std::move(*answer.pair)) ? 1 : 0;
    if (!answer.is_complete) price_quickly(search, d, cutoff, round, budget);
  }

  // With no nodes it is only a guess.
  Round price(const std::vector<double>& given, Work max_nodes, Budget& budget) {
    const std::vector<double> table = within_prices(given);
    pricing::BackupDuals duals(pool_.network, pool_.prices);
    for (int link = 0; link < std::ssize(pool_.prices); ++link) {
      for (int failure = 0; failure < pool_.network.failure_count(); ++failure)
        duals.set(failure, link, table[pool_.place(link, failure)]);
    }
    std::vector<Round> rounds(tasks_.size());
    for_each_index(tasks_.size(), 1, [&](std::size_t i) {
      Budget own = budget.part(budget.left() / std::ssize(tasks_) * kUnevenTasks);
      pricing::BackupSearch search(pool_.network, duals);
      if (max_nodes > 0 && !own.exhausted()) search.set_destination(pool_.demands[tasks_[i].front()].to, own);
      for (const std::size_t d : tasks_[i]) {
        if (own.exhausted()) {
          rounds[i].bound +=
              pool_.ways * static_cast<double>(pool_.demands[d].units) * pool_.demands[d].distance;
          continue;
        }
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
    result_.bound = std::max(result_.bound, sum.bound);
    return sum;
  }

  BackupPool& pool_;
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

double bound_backups(const NetworkPart& part, std::span<const PairDemand> demands, const BackupLimits& limits,
                     const Interruption& interruption) {
  BackupPool pool(part, demands, /*is_two_way=*/true);
  return solve_backup_lp(pool, limits, interruption).bound;
}

}  // namespace hitless::engine
