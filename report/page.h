// The interactive report: the files of report/web, with the plans in them as JSON.
#pragma once

#include <span>
#include <string>

#include "hitless/analysis.h"

namespace hitless::report {

struct Subject {
  std::string label;
  Result result;
  Analysis analysis;
};

[[nodiscard]] std::string write_page(std::span<const Subject> subjects, const Assumptions& assumptions);

}  // namespace hitless::report
