// The LP of backup_pool.h by the method of multipliers. A link's duals are its centre plus a penalty times M,
// projected so that they sum to its price. A sweep trades units between each option and its demand's largest,
// and then the centres move towards the duals. The units always meet the demands, and the duals always give a
// bound.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/backups/backup_pool.h"

namespace hitless::engine {

class ProximalBackups {
 public:
  // The pool must outlive it. Options may come and go between solves.
  explicit ProximalBackups(BackupPool& pool);

  void solve(int sweeps, Budget& budget);
  // For when the cost swings to and fro.
  void shorten_steps();
  [[nodiscard]] const std::vector<double>& duals() const { return centre_; }

 private:
  // What one option has and another lacks, as runs of `places_` and of `links_`.
  struct Side {
    BackupOption* option = nullptr;
    std::uint32_t places = 0;
    std::uint32_t links = 0;
  };
  // Two options of a demand. They are often much alike, and what they share cancels.
  struct Trade {
    Side from, to;
    double curvature = 0;
  };

  void start(Budget& budget);
  void project(int link);
  void choose_trades(Budget& budget);
  Side add_side(BackupOption& option, const BackupOption& other, double& curvature);
  double price_of(std::span<const int> links, double& curvature) const;
  void add_units(BackupOption& option, std::span<const std::uint32_t> places, std::span<const int> links,
                 double units);
  void sweep();
  void follow_loads();
  void move_centres();

  BackupPool& pool_;
  std::vector<double> centre_;
  // These two have one more entry, which stays 0, to pad the runs.
  std::vector<double> duals_;      // Below 0 where a failure leaves capacity idle.
  std::vector<double> stiffness_;  // By place: its link's penalty.
  // By link. A dual is its centre plus the penalty times what M has above the level.
  std::vector<double> penalties_, levels_, working_;
  std::vector<Trade> trades_;
  std::vector<std::uint32_t> places_;
  std::vector<int> links_;
  std::vector<int> own_failures_;
  double step_ = 1;
  bool has_tolls_;
};

}  // namespace hitless::engine
