// Column generation for shared backup path protection in one bridgeless part. The proximal master and quick
// pricing come near the optimum, exact pricing gives the bound, and where the LP is small enough the simplex
// proves it.
#pragma once

#include <span>

#include "engine/backups/backup_pool.h"

namespace hitless::engine {

struct BackupLimits {
  Work work = 0;
  std::size_t memory = 0;
  double gap = 0;       // The proximal master stops this near to its bound.
  Work proof_work = 0;  // For the simplex.
};

struct BackupResult {
  double bound = 0;
  double lp_value = pricing::kInfinity;
  bool lp_proven = false;
  pricing::PerEdge<double> worth;  // Of capacity, at the best bound. Empty without tolls.
};

// Whether the master's tables, of links by failures, fit. If not, the pool must stay as it is.
[[nodiscard]] bool fits_in(const BackupPool& pool, std::size_t memory);

// It leaves the LP's units in the pool.
[[nodiscard]] BackupResult solve_backup_lp(BackupPool& pool, const BackupLimits& limits,
                                           const Interruption& interruption);

// On any plan that gives each of these demands a route and a backup.
[[nodiscard]] BackupResult bound_backups(const NetworkPart& part, std::span<const PairDemand> demands,
                                         bool is_two_way, const BackupLimits& limits,
                                         const Interruption& interruption);

}  // namespace hitless::engine
