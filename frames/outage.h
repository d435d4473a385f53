// What an XOR group's streams carry, and how its signals are recovered, while some streams are cut.
#pragma once

#include <vector>

#include "frames/masks.h"
#include "hitless/plan.h"

namespace hitless::frames {

// The group's numbers must be in range.
class Outage {
 public:
  explicit Outage(const Group& group);

  void cut(const std::vector<bool>& streams);
  [[nodiscard]] Mask content(int stream) const { return contents_[stream]; }
  [[nodiscard]] Mask recipe(int signal) const { return solver_.recipe(signal); }

 private:
  const Group& group_;
  std::vector<int> received_, inputs_;
  Masks contents_;
  MaskSolver solver_;
};

}  // namespace hitless::frames
