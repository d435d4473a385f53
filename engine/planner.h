// Plans a whole network. Each destination is a separate problem.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "engine/options.h"
#include "model/plan.h"

namespace hitless::engine {

enum class Ending : std::uint8_t {
  kSolved,       // Every LP is proved, and every destination is within the gap.
  kBudgetSpent,  // Work or memory ran out somewhere, or no exact method applies there.
  kTimeLimit,
  kStopped
};

// What a plan's costs are measured against.
struct Baselines {
  double working_cost = 0;
  double pair_cost = 0;  // Of 1+1.
};

struct StagePlan {
  Plan plan;
  std::vector<double> seconds;  // By destination, with the stages before.
};

struct Result {
  Plan plan;  // Verified, whatever the ending.
  Ending ending = Ending::kSolved;
  Baselines total;
  std::vector<Baselines> by_destination;  // As in the plan.
  std::map<Scheme, StagePlan> stages;     // With Options::keep_stages.
};

// Throws InputError, and with Options::strict, UnprotectableError.
[[nodiscard]] Result plan_network(Network network, const Options& options = {});

}  // namespace hitless::engine
