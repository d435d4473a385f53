// From the LP to the integer optimum. At duals y with LP value z, a placement that carries exactly the
// traffic costs z + sum_g n_g r_g, where r_g is the reduced cost. Once y is proved no r_g is negative, so a
// placement that uses a group with r_g >= h costs at least z + h. So with every group below h listed,
//   optimum >= min(the optimum over the listed groups, z + h).
// The corner bounds the first of these, which often leaves nothing to branch on.
// Each turn branches over more groups, and lists further, until h reaches the gap to the best placement.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "engine/corner.h"
#include "engine/restricted.h"
#include "engine/standing.h"

namespace hitless::engine {

class IntegerStep {
 public:
  enum class State : std::uint8_t { kOpen, kDone, kOutOfMemory };

  struct Result {
    State state = State::kOpen;
    std::optional<Placement> placement;
    double bound = 0;  // For every placement.
  };

  // `pricer` has proved the master's duals. If it is null, only the pool is searched, and nothing is bounded.
  IntegerStep(const Instance& instance, const Master& master, const Corner& corner, Pool& pool,
              pricing::ExactPricer* pricer, double gap, std::size_t memory);

  // The halves of one turn, looking for a placement that costs less than `cost`.
  // The first is true if the pool grew.
  bool list(double cost, Budget& budget);
  [[nodiscard]] Result branch(double cost, Budget& budget);

 private:
  void list_groups(double needed, Budget& budget);
  [[nodiscard]] Restricted search_pool(double cost, std::span<const Ranked> chosen, Budget& budget) const;

  const Instance& instance_;
  const Master& master_;
  const Corner& corner_;
  Pool& pool_;
  pricing::ExactPricer* pricer_;
  pricing::Query query_;
  double absolute_gap_;
  std::size_t memory_;
  int turn_ = 0;
  std::size_t width_;  // How many groups to branch over.
  Work branching_;     // What one branch-and-bound may take.
  double listed_ = 0;  // h
  bool listing_failed_ = false;
};

}  // namespace hitless::engine
