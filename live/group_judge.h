// The verifier, for one destination's groups. It lists the failures once, since a planner asks it often.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "model/survival.h"
#include "model/verifier.h"

namespace hitless::live {

class GroupJudge {
 public:
  // Of the plan it reads the network, the scheme, the cap and the protection. The plan must outlive it.
  GroupJudge(const Plan& plan, NodeId destination)
      : plan_(plan), destination_(destination), survival_(plan.network, plan.protect) {}

  [[nodiscard]] const Plan& plan() const { return plan_; }
  // The risks and the nodes that are protected.
  [[nodiscard]] std::span<const Failure> listed() const { return survival_.listed(); }
  [[nodiscard]] std::optional<std::string> fault_of(const Group& group) {
    return find_fault(plan_, destination_, group, survival_);
  }

 private:
  const Plan& plan_;
  NodeId destination_;
  SurvivalCheck survival_;
};

}  // namespace hitless::live
