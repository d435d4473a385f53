// From the LP to the integer optimum. At duals y with LP value z, a solution that covers the demand exactly
// costs z + sum_j n_j r_j, where r_j is the reduced cost. Once y is proved no r_j is negative, so a solution
// that uses a column with r_j >= h costs at least z + h. So with every column below h listed,
//   optimum >= min(the optimum over the listed columns, z + h).
// The corner relaxation bounds the first of these, which often leaves nothing to branch on.
// Each turn branches over more columns, and lists further, until h reaches the gap to the best solution.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "engine/master/corner_relaxation.h"
#include "engine/master/restricted_mip.h"

namespace hitless::engine {

class IntegerStep {
 public:
  enum class State : std::uint8_t { kOpen, kDone, kOutOfMemory };

  struct Settings {
    // Whether the pricer has proved the master's duals, and can list columns. If not, only the pool is
    // searched, and nothing is bounded.
    bool can_prove = false;
    double gap = 0;
    std::size_t memory = 0;
  };

  struct Result {
    State state = State::kOpen;
    std::optional<IntegerSolution> solution;
    double bound = 0;  // For every solution.
  };

  IntegerStep(const CoveringProblem& problem, const MasterLp& master, const CornerRelaxation& corner,
              ColumnPool& pool, pricing::Pricer& pricer, const Settings& settings);

  // The halves of one turn, looking for a solution that costs less than `cost`.
  // The first is true if the pool grew.
  bool list(double cost, Budget& budget);
  [[nodiscard]] Result branch(double cost, Budget& budget);

 private:
  void list_columns(double needed, Budget& budget);
  [[nodiscard]] RestrictedMipResult search_pool(double cost, std::span<const RankedColumn> chosen,
                                                Budget& budget) const;

  const CoveringProblem& problem_;
  const MasterLp& master_;
  const CornerRelaxation& corner_;
  ColumnPool& pool_;
  pricing::Pricer& pricer_;
  bool can_prove_;
  pricing::Query query_;
  double absolute_gap_;
  std::size_t memory_;
  int turn_ = 0;
  std::size_t width_;  // How many columns to branch over.
  Work branching_;     // What one branch-and-bound may take.
  double listed_ = 0;  // h
  bool listing_failed_ = false;
};

}  // namespace hitless::engine
