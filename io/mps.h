// MPS, in free or fixed columns. docs/formats.md gives the conventions followed where solvers differ.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lp/problem.h"

namespace hitless::io {

struct MpsModel {
  lp::Problem problem;    // Always a minimisation:
  bool maximise = false;  // if this is set, of minus the file's objective.
  std::vector<std::string> column_names;
  std::vector<std::string> warnings;  // Where another solver might read another model.
};

// Throws InputError with the line and the cause.
[[nodiscard]] MpsModel read_mps(std::string_view text);
// In fixed columns if every number fits its 12 in full. Otherwise in free format, and the file says so.
[[nodiscard]] std::string write_mps(const lp::Problem& problem);

}  // namespace hitless::io
