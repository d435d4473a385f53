// What every form of a comparison says of a row.
#pragma once

#include <string_view>

#include "model/schemes.h"
#include "report/figures.h"

namespace hitless::report {

inline Figures figures_of(const ComparisonRow& row) {
  return {row.cost, row.lower_bound, {row.working_cost, row.pair_cost}, row.lp_proven, row.has_risen};
}

inline std::string_view scheme_of(const ComparisonRow& row) {
  return row.scheme ? name_of(*row.scheme) : "bound";
}

inline bool has_trees(const ComparisonRow& row) {
  return row.scheme && info_of(*row.scheme).layout == Layout::kTrees;
}

}  // namespace hitless::report
