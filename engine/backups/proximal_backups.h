// The LP of backup_pool.h by the method of multipliers. A link's duals are its centre plus a penalty times M,
// projected so that they sum to its price. Each demand in turn moves units to its cheapest option, and then
// the centres move towards the duals. The units always meet the demands, and the duals always give a bound.
#pragma once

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
  void project(int link);
  Work balance(std::vector<BackupOption>& options);

  BackupPool& pool_;
  std::vector<double> centre_, duals_;  // The latter are below 0 where a failure leaves capacity idle.
  std::vector<double> penalties_;       // By link.
  std::vector<double> costs_;
  double step_;
  bool has_tolls_;
};

}  // namespace hitless::engine
