#include "engine/backups/fitted_backups.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <tuple>

#include "engine/master/work_shares.h"

namespace hitless::engine {
namespace {

constexpr int kRepairMovesPerLink = 400;
constexpr int kTrimMoves = 40;
constexpr int kTrimMovesPerUnit = 8;
constexpr double kMaxTrimUnits = 40;
constexpr int kTrimPasses = 8;
constexpr double kMinTrimGain = 2e-5;  // Of the cost, for another pass.
constexpr double kRepairShare = 0.7;
constexpr double kMovedShare = 0.25;  // Of a large excess, in one move.
constexpr Work kFitNodes = 60;

class BackupFitter {
 public:
  BackupFitter(BackupPool& pool, Budget& budget)
      : pool_(pool), budget_(budget), room_(pool.prices.size()), weights_(pool.table_size()) {
    pool.drop_unused();
    restore(pool.options);
  }

  void run(double enough) {
    for (int link = 0; link < std::ssize(room_); ++link) room_[link] = capacity(link);
    fit(kRepairMovesPerLink * std::ssize(room_), share_of_work(budget_.left(), kRepairShare));
    bool gained = true;
    for (int pass = 0; pass < kTrimPasses && gained; ++pass) {
      const Outlay before = best_;
      for (const int link : links_by_saving()) {
        if (budget_.exhausted() || (best_.overflow == 0 && best_.paid <= enough)) return;
        trim(link);
      }
      gained = best_.overflow < before.overflow ||
               best_.paid + best_.used < (1 - kMinTrimGain) * (before.paid + before.used);
    }
  }

 private:
  [[nodiscard]] double capacity(int link) const { return pool_.part.capacities[pool_.tolls.edge(link)]; }
  [[nodiscard]] double price(int link) const { return pool_.part.graph.lengths()[pool_.tolls.edge(link)]; }
  [[nodiscard]] int twin(int link) const { return pool_.network.is_two_way ? link : link ^ 1; }
  [[nodiscard]] int paid_with(int link) const { return pool_.part.limits.duplex ? twin(link) : link; }
  [[nodiscard]] double paid_load(int link) const { return std::max(loads_[link], loads_[paid_with(link)]); }
  [[nodiscard]] double bought(int link) const { return pool_.part.in_modules(paid_load(link)); }
  // The units in the link's last module.
  [[nodiscard]] double last_module(int link) const {
    return paid_load(link) - bought(link) + static_cast<double>(pool_.part.limits.module);
  }

  // Those that save most for each unit that leaves their last module come first.
  [[nodiscard]] std::vector<int> links_by_saving() const {
    std::vector<int> links(room_.size());
    std::iota(links.begin(), links.end(), 0);
    std::erase_if(links, [&](int link) { return paid_with(link) < link; });
    std::ranges::stable_sort(links, std::greater<>(),
                             [&](int link) { return price(link) / last_module(link); });
    return links;
  }

  // A span that overflows gives up a unit, and any other a module.
  void trim(int target) {
    if (paid_load(target) == 0 || (price(target) == 0 && paid_load(target) <= capacity(target))) return;
    for (int link = 0; link < std::ssize(room_); ++link) {
      const double most = std::max(loads_[link], loads_[twin(link)]);
      room_[link] = std::min(bought(link), std::max(capacity(link), most));
    }
    const double cut = paid_load(target) > capacity(target) ? 1 : last_module(target);
    room_[target] = room_[paid_with(target)] = paid_load(target) - cut;
    fit(kTrimMoves + kTrimMovesPerUnit * std::llround(std::min(cut, kMaxTrimUnits)), budget_.left());
  }

  void restore(const std::vector<std::vector<BackupOption>>& options) {
    pool_.options = options;
    moved_ = pool_.moved();
    working_ = pool_.working();
    loads_ = pool_.loads();
    best_ = pool_.part.outlay(loads_);
  }

  void fit(Work moves, Work allowance) {
    std::vector<std::vector<BackupOption>> kept = pool_.options;
    std::fill(weights_.begin(), weights_.end(), pool_.part.mean_price());
    for (const Work end = budget_.spent() + allowance;
         moves > 0 && budget_.spent() < end && !budget_.exhausted(); --moves) {
      if (!move_some()) break;
      if (const Outlay outlay = pool_.part.outlay(loads_); outlay < best_) {
        best_ = outlay;
        pool_.drop_unused();
        kept = pool_.options;
      }
    }
    restore(kept);
  }

  void add(BackupOption& option, double units) {
    option.units += units;
    for (const int link : option.working) {
      working_[link] += units;
      loads_[link] += units;
    }
    pool_.for_each_place(option, [&](std::size_t at, int /*link*/) { moved_[at] += units; });
    for (const int link : option.links)
      loads_[link] = working_[link] +
                     std::ranges::max(std::span(moved_).subspan(pool_.place(link, 0), pool_.failure_count));
  }

  // False if nothing is overfull.
  bool move_some() {
    std::vector<std::size_t> overfull;
    for (int link = 0; link < std::ssize(room_); ++link) {
      for (std::size_t at = pool_.place(link, 0); loads_[link] > room_[link] && at < pool_.place(link + 1, 0);
           ++at) {
        if (working_[link] + moved_[at] > room_[link]) overfull.push_back(at);
      }
    }
    if (overfull.empty()) return false;
    const std::size_t at = overfull[random_() % overfull.size()];
    const auto link = static_cast<int>(at / pool_.failure_count);
    const auto failure = static_cast<int>(at % pool_.failure_count);
    weights_[at] += pool_.part.mean_price();
    std::vector<std::pair<std::size_t, BackupOption*>> there;
    for (std::size_t d = 0; d < pool_.options.size(); ++d) {
      for (BackupOption& option : pool_.options[d]) {
        if (option.units > 0 && (std::ranges::count(option.working, link) > 0 ||
                                 (std::ranges::count(option.links, link) > 0 &&
                                  std::ranges::count(option.failures, failure) > 0)))
          there.emplace_back(d, &option);
      }
    }
    const auto [demand, from] = there[random_() % there.size()];
    const double units =
        std::min(from->units, std::ceil(kMovedShare * (working_[link] + moved_[at] - room_[link])));
    add(*from, -units);
    add(best_option(demand, units), units);
    return true;
  }

  BackupOption& best_option(std::size_t demand, double units) {
    std::vector<double> table(moved_.size());
    std::vector<double> prices(room_.size());
    for (int link = 0; link < std::ssize(room_); ++link) {
      prices[link] = price(link);
      for (std::size_t at = pool_.place(link, 0); at < pool_.place(link + 1, 0); ++at) {
        const double load = working_[link] + moved_[at] + units;
        prices[link] += table[at] = load > room_[link] ? weights_[at] : 0;
        table[at] += load > loads_[link] ? price(link) / 2 : 0;
      }
    }
    const auto cost = [&](const BackupOption& option) {
      double sum = 0;
      for (const int link : option.working) sum += prices[link];
      pool_.for_each_place(option, [&](std::size_t at, int /*link*/) { sum += table[at]; });
      return sum;
    };
    std::vector<BackupOption>& options = pool_.options[demand];
    const pricing::BackupDuals duals = pool_.duals_for_search(prices, table);
    pricing::BackupSearch search(pool_.network, duals);
    search.set_destination(pool_.demands[demand].to, budget_);
    search.set_longest(pool_.demands[demand].longest);
    const double known = cost(*std::ranges::min_element(options, {}, cost));
    if (auto pair = search.search(pool_.demands[demand].from, known, kFitNodes, budget_).pair)
      pool_.add(demand, std::move(*pair));
    budget_.spend(work::kSpareEntry * (2 * std::ssize(table) + 2 * std::ssize(pool_.options)));
    return *std::ranges::min_element(options, {}, cost);
  }

  BackupPool& pool_;
  Budget& budget_;
  std::vector<double> room_, working_, loads_;  // By link.
  std::vector<double> weights_, moved_;         // Tables.
  Outlay best_;
  std::minstd_rand random_;
};

}  // namespace

void fit_backups(BackupPool& pool, double enough, Budget& budget) { BackupFitter(pool, budget).run(enough); }

}  // namespace hitless::engine
