// The plan file.
#pragma once

#include <string>
#include <string_view>

#include "model/plan.h"

namespace hitless::io {

// Throws InputError if the text is not a plan. Whether the plan is valid is for the verifier to say.
[[nodiscard]] Plan read_plan_json(std::string_view text);
[[nodiscard]] std::string write_plan_json(const Plan& plan);

}  // namespace hitless::io
