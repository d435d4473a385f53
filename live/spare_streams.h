// The streams that a linear group can do without, with its other weights left as they are.
//
// Under one failure the destination receives M x, where x holds the signals and M has full column rank. If
// stream i carries c . x, and a unit added to it changes what is received by g, then without it M becomes
// M - g c^T. That loses rank exactly when g = M u for some u with c . u = 1. Elimination gives a left inverse
// of M, which finds u, and its left null space, which says whether there is one. Passing both back through
// the streams tests them all at once, for about the price of decoding twice. A signal that the failure cuts
// off has a column of zeros, which is left out.
#pragma once

#include <span>
#include <vector>

#include "hitless/failures.h"

namespace hitless::live {

using StreamSet = std::vector<bool>;  // By stream.

// Streams that can all go while a valid group still survives each span's failure, the `listed` ones, and with
// `pairs` any two spans'. They are chosen greedily by cost, and include those that would then be unfed or
// unread.
[[nodiscard]] StreamSet spare_streams(const Network& network, const Group& group,
                                      std::span<const Failure> listed = {}, bool pairs = false);

}  // namespace hitless::live
