// Work on a group's streams, which needs no paths or subgroups, and so suits any valid group from any file.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "hitless/planner.h"
#include "live/group_judge.h"

namespace hitless::live {

// Whether it has no weights and no copies, and each signal takes two paths. Its streams then form trees.
[[nodiscard]] bool is_xor_forest(const Group& group);

// The same for groups that differ only in how their signals and streams are numbered.
struct Fingerprint {
  std::vector<std::int32_t> key;
  std::vector<int> ranks;  // For each signal, its position in the key.
};
[[nodiscard]] Fingerprint fingerprint(const Group& group, std::span<const int> idle);

// For each signal, the cost of the streams that hold no other.
[[nodiscard]] std::vector<double> own_lengths(const Network& network, const Group& group);

// What a linear group should cost without one of its several signals. It is quicker than building the group.
[[nodiscard]] double cost_without(const GroupJudge& judge, Group group, int signal);

// The group less some signals, which are in order and not all, and less the streams and copies that the
// others do not need. Those keep their order, and gain no link. Empty if the join rule would then lose a
// signal. The judge has passed a result, unless the group is an XOR forest, whose signals do not depend on
// each other under any failure.
[[nodiscard]] std::optional<Group> without_signals(GroupJudge& judge, Group group, std::span<const int> gone);

}  // namespace hitless::live
