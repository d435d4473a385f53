// From the joint LP to whole counts. With modules it first settles what each purchase buys, dearest first.
// Then it dives: each destination fixes its largest column, and the LP and pricing make up for it. Last, it
// frees a few copies at a time and dives again, which evens out the two directions and clears overflows.
#pragma once

#include <random>

#include "engine/joint/joint_master.h"

namespace hitless::engine {

class JointRounding {
 public:
  // The destinations and the costs must outlive it. It stops once a solution costs `enough`.
  JointRounding(std::span<JointDestination> destinations, const LinkCosts& costs, LinkValues stable_prices,
                double enough);

  // `root` is solved. It replaces `best` only with a cheaper solution.
  void run(const JointMaster& root, JointSolution& best, Budget& budget);

 private:
  void choose_modules(JointMaster& master, Budget& budget);
  void dive(JointMaster& master, JointSolution& solution, bool reprices, Budget& budget);
  bool fix_largest(const JointMaster& master, JointSolution& solution) const;
  void improve(JointSolution& solution, Budget& budget);
  void free_some(JointSolution& solution);
  void vary_pools(Budget& budget);
  [[nodiscard]] std::size_t column_count() const;
  void branch(JointSolution& best, Budget& budget);
  [[nodiscard]] double score(const JointSolution& solution) const;

  std::span<JointDestination> destinations_;
  const LinkCosts& costs_;
  LinkValues stable_prices_;
  double enough_;
  std::vector<lp::Bounds> ranges_;  // By purchase: what the solution should keep to.
  std::minstd_rand random_;
};

}  // namespace hitless::engine
