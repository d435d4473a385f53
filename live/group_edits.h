// Work on a group's streams, which needs no paths or subgroups, and so suits any valid group from any file.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "hitless/planner.h"

namespace hitless::live {

// The same for groups that differ only in how their signals and streams are numbered.
struct Fingerprint {
  std::vector<std::int32_t> key;
  std::vector<int> ranks;  // For each signal, its position in the key.
};
[[nodiscard]] Fingerprint fingerprint(const Group& group, std::span<const int> idle);

// For each signal, the length of the streams that hold no other.
[[nodiscard]] std::vector<double> own_lengths(const Network& network, const Group& group);

// The group less some signals, which are in order and not all, and less the streams and copies that only they
// needed. The others keep their order. Empty if the join rule would then lose a signal, which only copies can
// cause. Of the plan it reads the network and the scheme.
[[nodiscard]] std::optional<Group> without_signals(const Plan& plan, NodeId destination, Group group,
                                                   std::span<const int> gone);

}  // namespace hitless::live
