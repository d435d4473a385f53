#pragma once

#include "hitless/options.h"

namespace hitless::live {

// The options for going on from a plan. Its prices and limits stay, and the options may tighten those.
// Throws InputError if they contradict them.
[[nodiscard]] Options with_limits_of(const Plan& plan, Options options);

}  // namespace hitless::live
