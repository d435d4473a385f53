// A comparison under limits. Plans do not then add up by destination, so each scheme is planned on its own.
#pragma once

#include "engine/compare.h"

namespace hitless::engine {

[[nodiscard]] Comparison compare_under_limits(const Network& network, Breakdown breakdown,
                                              const Options& options, const MeasurePlan& measure);

}  // namespace hitless::engine
