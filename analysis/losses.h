// Which of a group's signals cannot be decoded while some of its streams are cut.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "hitless/plan.h"

namespace hitless::analysis {

class Losses {
 public:
  virtual ~Losses() = default;
  // A stream may be listed twice. The signals come in order, and hold until the next call.
  [[nodiscard]] virtual const std::vector<int>& without(std::span<const int> streams) = 0;
};

// The group must decode while nothing is cut, and must outlive the result.
[[nodiscard]] std::unique_ptr<Losses> losses_of(const Group& group);

}  // namespace hitless::analysis
