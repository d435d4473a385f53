// The one loop of column generation. Each round solves the master, and asks the pricer's quickest heuristic
// first, going on to the next only if that finds nothing. Only exact pricing, or meeting a bound, is a proof.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/master/master_lp.h"

namespace hitless::engine {

// From the least that can be known to the most.
enum class LpStatus : std::uint8_t {
  kCutShort,  // Work or memory ran out.
  kStalled,   // Nothing more can be found or proved.
  kMetBound,  // The LP's value is optimal, though its duals may not be.
  kProved     // No column improves the duals.
};

class ColumnGeneration {
 public:
  // It stops once the pool holds `max_pool_bytes`.
  ColumnGeneration(pricing::Pricer& pricer, ColumnPool& pool, std::size_t max_pool_bytes)
      : pricer_(pricer), pool_(pool), max_pool_bytes_(max_pool_bytes) {}

  // `bound` is on the LP's optimum.
  LpStatus run(MasterLp& master, double bound, Budget& budget);
  // The same with the quickest heuristic alone.
  void run_quickly(MasterLp& master, Budget& budget);
  // One round of a heuristic. False if it finds nothing that improves the master.
  bool try_heuristic(const MasterLp& master, int heuristic, Budget& budget, bool proof_in_reach = true);

  [[nodiscard]] bool has_room() const { return pool_.bytes() < max_pool_bytes_; }

 private:
  bool add_to_pool(const MasterLp& master, std::vector<pricing::ColumnPtr> columns);

  pricing::Pricer& pricer_;
  ColumnPool& pool_;
  std::size_t max_pool_bytes_;
};

}  // namespace hitless::engine
