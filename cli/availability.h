#pragma once

#include <string>

#include "hitless/analysis.h"

namespace hitless::cli {

// The lines that go under the availability, to say what it counts and what it leaves out.
[[nodiscard]] std::string availability_notes(const Plan& plan, const Analysis& analysis,
                                             const Assumptions& assumptions);

}  // namespace hitless::cli
