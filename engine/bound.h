#pragma once

#include <optional>

#include "hitless/planning.h"
#include "model/budget.h"

namespace hitless::engine {

// As bound_network(), but the destinations share `work`.
[[nodiscard]] NetworkBound bound_within(const Network& network, std::optional<int> max_cut,
                                        const Options& options, Work work);

}  // namespace hitless::engine
