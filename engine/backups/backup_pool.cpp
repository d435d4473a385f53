#include "engine/backups/backup_pool.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace hitless::engine {

BackupPool::BackupPool(const NetworkPart& own_part, std::span<const PairDemand> own_demands, bool is_two_way,
                       bool counts_overflow)
    : part(own_part),
      tolls(part, is_two_way, counts_overflow),
      network{part.graph, part.failures, is_two_way},
      demands(own_demands),
      ways(is_two_way ? 2 : 1),
      failure_count(network.failure_count()),
      prices(network.link_count()),
      options(demands.size()) {
  for (int link = 0; link < std::ssize(prices); ++link) prices[link] = tolls.price(link);
  for (std::size_t d = 0; d < demands.size(); ++d) {
    if (auto routes = part.two_routes(demands[d])) {
      add(d, {std::move((*routes)[0]), std::move((*routes)[1])});
    } else {
      options[d].push_back({.cost = ways * demands[d].pair_cost});
      for (const pricing::Arc arc : part.arcs_of(demands[d]))
        options[d].front().working.push_back(network.link_of(arc));
    }
    options[d].front().units = static_cast<double>(demands[d].units);
  }
  if (counts_overflow) reprice();
}

void BackupPool::drop_unused() {
  const auto is_unused = [](const BackupOption& option) { return option.units == 0; };
  for (std::vector<BackupOption>& own : options)
    own.erase(std::remove_if(own.begin() + 1, own.end(), is_unused), own.end());
}

void BackupPool::reprice() {
  for (int link = 0; link < std::ssize(prices); ++link) prices[link] = tolls.price(link);
  for (std::vector<BackupOption>& own : options) {
    for (BackupOption& option : own) {
      option.cost = 0;
      for (const int link : option.working) option.cost += prices[link];
    }
  }
}

std::vector<double> BackupPool::working() const {
  std::vector<double> sums(prices.size());
  for (const std::vector<BackupOption>& own : options) {
    for (const BackupOption& option : own) {
      for (const int link : option.working) sums[link] += option.units;
    }
  }
  return sums;
}

std::vector<double> BackupPool::loads() const {
  std::vector<double> sums = working();
  std::ranges::transform(sums, spare(moved()), sums.begin(), std::plus<>());
  return sums;
}

pricing::BackupDuals BackupPool::duals_for_search(const std::vector<double>& link_prices,
                                                  const std::vector<double>& table) const {
  pricing::BackupDuals duals(network, link_prices);
  for (int link = 0; link < std::ssize(prices); ++link) {
    for (int failure = 0; failure < network.failure_count(); ++failure)
      duals.set(failure, link, table[place(link, failure)]);
  }
  return duals;
}

bool BackupPool::add(std::size_t demand, pricing::BackupPair pair) {
  if (std::ranges::count(options[demand], pair, &BackupOption::pair) > 0) return false;
  BackupOption& option = options[demand].emplace_back();
  option.failures = network.failures_moving(pair.route);
  option.working.reserve(pair.route.size());
  for (const pricing::Arc arc : pair.route)
    option.cost += prices[option.working.emplace_back(network.link_of(arc))];
  option.links.reserve(pair.backup.size());
  for (const pricing::Arc arc : pair.backup) option.links.push_back(network.link_of(arc));
  option.pair = std::move(pair);
  return true;
}

std::vector<double> BackupPool::moved() const {
  std::vector<double> table(table_size());
  for (const std::vector<BackupOption>& own : options) {
    for (const BackupOption& option : own) {
      if (option.units > 0)
        for_each_place(option, [&](std::size_t at, int /*link*/) { table[at] += option.units; });
    }
  }
  return table;
}

std::vector<double> BackupPool::spare(const std::vector<double>& moved) const {
  std::vector<double> most(prices.size());
  for (int link = 0; link < std::ssize(most); ++link)
    most[link] = std::ranges::max(std::span(moved).subspan(place(link, 0), failure_count));
  return most;
}

double BackupPool::cost() const {
  double total = std::inner_product(prices.begin(), prices.end(), spare(moved()).begin(), 0.0);
  for (const std::vector<BackupOption>& own : options) {
    for (const BackupOption& option : own) total += option.units * option.cost;
  }
  return total;
}

double BackupPool::cost_at(const BackupOption& option, const std::vector<double>& duals) const {
  double twice = 0;  // The duals above 0, with no branch to guess.
  for (const int link : option.links) {
    const double* const own = &duals[place(link, 0)];
    double sum = 0;
    for (const int failure : option.failures) sum += own[failure] + std::abs(own[failure]);
    twice += sum;
  }
  return option.cost + twice / 2;
}

}  // namespace hitless::engine
