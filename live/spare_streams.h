// The streams that a linear group can do without, with its other weights left as they are.
//
// Under one failure the destination receives M x, where x holds the signals and M has full column rank. If
// stream i carries c . x, and a unit added to it changes what is received by g, then without it M becomes
// M - g c^T. That loses rank exactly when g = M u for some u with c . u = 1. Elimination gives a left inverse
// of M, which finds u, and its left null space, which says whether there is one. Passing both back through
// the streams tests them all at once, for about the price of decoding twice.
#pragma once

#include <functional>
#include <vector>

#include "hitless/plan.h"

namespace hitless::live {

using StreamSet = std::vector<bool>;  // By stream.

// Streams that can all go while the group still survives each span's failure, chosen greedily by length. It
// includes those that would then be unfed or unread. If `allows` is set, it must accept each larger set.
[[nodiscard]] StreamSet spare_streams(const Network& network, const Group& group,
                                      const std::function<bool(const StreamSet&)>& allows = nullptr);

}  // namespace hitless::live
