// The master of shared backup path protection. Demand d sends x_k units by each of its options k, which is a
// route with a backup. With M_fa the units that failure f moves on to link a,
//   minimise sum_k cost_k x_k + sum_a price_a s_a,  with sum_{k of d} x_k = t_d, and s_a >= M_fa for each f.
// This holds the options that are known, and their units.
#pragma once

#include <span>
#include <vector>

#include "engine/backups/link_tolls.h"
#include "pricing/backup/backup_search.h"

namespace hitless::engine {

struct BackupOption {
  pricing::BackupPair pair;   // Empty for 1+1 on more than two routes, which shares nothing.
  double cost = 0;            // Without the spare capacity.
  std::vector<int> failures;  // Those that move it,
  std::vector<int> links;     // and on to these.
  double units = 0;
  std::vector<int> working;  // The links that it always loads.
};

struct BackupPool {
  // Each demand starts on its 1+1 routes. The part and the demands must outlive it.
  BackupPool(const NetworkPart& own_part, std::span<const PairDemand> own_demands, bool is_two_way,
             bool counts_overflow = false);

  // False if the demand has it already.
  bool add(std::size_t demand, pricing::BackupPair pair);

  void drop_unused();
  // Sets the prices, and the options' costs, from the tolls.
  void reprice();

  // A table has one entry for each link and failure, with a link's entries together.
  [[nodiscard]] std::size_t table_size() const { return prices.size() * failure_count; }
  [[nodiscard]] std::size_t place(int link, int failure) const { return link * failure_count + failure; }
  template <class Visit>
  void for_each_place(const BackupOption& option, const Visit& visit) const {
    for (const int link : option.links) {
      for (const int failure : option.failures) visit(place(link, failure), link);
    }
  }
  [[nodiscard]] std::vector<double> moved() const;  // M
  [[nodiscard]] std::vector<double> spare(const std::vector<double>& moved) const;
  [[nodiscard]] std::vector<double> working() const;
  [[nodiscard]] std::vector<double> loads() const;  // Working and spare.
  [[nodiscard]] double cost() const;                // At `prices`.
  [[nodiscard]] pricing::BackupDuals duals_for_search(const std::vector<double>& link_prices,
                                                      const std::vector<double>& table) const;
  [[nodiscard]] double cost_at(const BackupOption& option, const std::vector<double>& duals) const;

  const NetworkPart& part;
  LinkTolls tolls;
  pricing::BackupGraph network;
  std::span<const PairDemand> demands;
  double ways;  // 2 if each unit goes both ways.
  std::size_t failure_count;
  std::vector<double> prices;                      // By link.
  std::vector<std::vector<BackupOption>> options;  // By demand. Its 1+1 is first.
};

}  // namespace hitless::engine
