// Follows a planner by its changes alone, as a controller would, and checks each against the plan.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "hitless/hitless.h"
#include "tests/support/random.h"

namespace hitless::test {

class Watcher {
 public:
  explicit Watcher(const Planner& planner);

  // With `in_place`, no signal that stays may have moved.
  void follow(const Change& change, bool in_place);
  // A seat of one of the source's units, or none.
  [[nodiscard]] std::vector<Seat> any_seat(NodeId source, NodeId destination, Random& random) const;

  std::map<Step::Kind, int> kinds;         // How many steps of each it has seen,
  std::map<Step::Kind, int> linear_kinds;  // and how many of those had a linear design.

 private:
  void apply(const Step& step);
  void check_routes(const Step& step) const;
  void check_plan() const;

  const Planner& planner_;
  Scheme scheme_;
  std::map<DesignId, Copies> running_;
  std::map<Link, Units> loads_;
  double cost_ = 0;
};

}  // namespace hitless::test
