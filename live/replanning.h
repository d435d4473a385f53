// Takes destinations to new traffic. Each first gets a fallback plan: release what has gone, and send what is
// new by 1+1. The engine then looks for a cheaper one, so the journals hold a valid plan whenever it is
// stopped.
//
// To keep running traffic where it is, the engine plans the new units alone. At the duals of that, some are
// better grafted on to running groups, and it plans the rest again. A last solve, of all the traffic, gives
// the bound and the duals for later calls.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "live/live_destination.h"

namespace hitless::live {

enum class Purpose : std::uint8_t { kReplan, kKeep, kExpect };

struct ReplanTask {
  LiveDestination* live_destination = nullptr;
  Traffic wanted;
  // These are filled in, for the destination to take if the whole call succeeds.
  Proof proof;               // Of what is wanted.
  ProvedDuals proved_duals;  // Empty if there are no new ones.

  void keep_duals() noexcept {
    if (!proved_duals.values.empty()) live_destination->proved_duals = std::move(proved_duals);
  }
};

// Leaves the moves in the journals, and returns whether every search was solved. Destinations keep their
// workspaces as far as `warm_memory` goes, which is what others have left.
bool run_replan(std::span<ReplanTask> tasks, Purpose purpose, std::size_t warm_memory,
                engine::SolveContext& context);

// What a destination's workspace is expected to hold, in bytes, or 0 if it keeps none.
[[nodiscard]] std::size_t warm_bytes(const LiveDestination& live_destination);

}  // namespace hitless::live
