// The interactive report: the files of report/web, with the plans in them as JSON.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "hitless/analysis.h"

namespace hitless::report {

struct Subject {
  std::string label;
  Result result;
  Analysis analysis;
  std::vector<DemandDelays> delays;
};

// Verifies the plan, and finds its 1+1, once each. Throws InputError.
[[nodiscard]] Subject subject_of(std::string label, Plan plan, const Assumptions& assumptions);

[[nodiscard]] std::string write_page(std::span<const Subject> subjects, const Assumptions& assumptions);

}  // namespace hitless::report
