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
constexpr int kBackupSweeps = 40;
constexpr int kSpareStiffness = 1;
constexpr int kQuickRounds = 6;
constexpr Work kFirstSearchNodes = 64;
constexpr int kMaxBackupRounds = 200;
constexpr double kIdleOption =
    0.03;  // An option with no units goes once it costs this share more than the best.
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
    Budget budget(limits.work, interruption);
    result_.lp_value = pool_.cost();
    Work max_nodes = kFirstSearchNodes;
    for (int round = 1; round <= kMaxBackupRounds && !budget.exhausted(); ++round) {
      const bool is_exact = round > kQuickRounds;
      master.solve(static_cast<int>(kBackupSweeps * std::max(1.0, (round - kQuickRounds) * 0.5)),
                   kSpareStiffness, budget);
      const double value = pool_.cost();
      result_.lp_value = std::min(result_.lp_value, value);
      drop_idle_options(master.duals());
      const Round priced = price(master.duals(), is_exact ? max_nodes : 0, budget);
      if (!priced.is_complete && is_exact) max_nodes = std::min(kUnlimited, 2 * max_nodes);
      if (value <= result_.bound * (1 + limits.gap)) break;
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

  void prove(const std::vector<double>& duals, Budget budget) {
    SimplexBackups master(pool_, duals);
    if (kProofPerRowSquared * master.row_count() * master.row_count() > budget.left()) return;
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

  // With no nodes it is only a guess. Each destination has an equal share of the budget.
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

  static constexpr Work kUnevenTasks = 2;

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
