#include <cmath>
#include <iterator>

#include <fmt/core.h>

#include "io/mps.h"

namespace hitless::io {
namespace {

using lp::kInfinity;

// Names and values start in the fixed format's columns, so that readers of either layout take the file.
void record(std::string& text, std::string_view type, std::string_view first, std::string_view second,
            double value) {
  fmt::format_to(std::back_inserter(text), " {:<2} {:<8}  {:<8}  {}\n", type, first, second,
                 value == 0 ? 0 : value);
}

char type_of(lp::Bounds row) {
  if (row.lower == row.upper) return 'E';
  if (row.lower > -kInfinity) return 'G';
  return row.upper < kInfinity ? 'L' : 'N';
}

void write_columns(std::string& text, const lp::Problem& problem) {
  bool integer = false;
  const auto mark = [&](bool wanted) {
    if (integer != wanted)
      text += fmt::format("    MARKER    'MARKER'                 '{}'\n", wanted ? "INTORG" : "INTEND");
    integer = wanted;
  };
  for (int j = 0; j < problem.column_count(); ++j) {
    const lp::Column& column = problem.columns[j];
    const std::string name = fmt::format("X{}", j);
    mark(column.integer);
    record(text, "", name, "COST", column.cost);
    for (const lp::Entry& entry : column.entries) {
      if (entry.value != 0) record(text, "", name, fmt::format("R{}", index(entry.row)), entry.value);
    }
  }
  mark(false);
}

}  // namespace

std::string write_mps(const lp::Problem& problem) {
  std::string text = "NAME          HITLESS\nROWS\n N  COST\n";
  for (int i = 0; i < problem.row_count(); ++i)
    text += fmt::format(" {}  R{}\n", type_of(problem.rows[i]), i);
  text += "COLUMNS\n";
  write_columns(text, problem);
  text += "RHS\n";
  if (problem.offset != 0) record(text, "", "RHS", "COST", -problem.offset);
  std::string ranges;
  for (int i = 0; i < problem.row_count(); ++i) {
    const auto [lower, upper] = problem.rows[i];
    const double side = lower > -kInfinity ? lower : upper;
    if (side != 0 && side < kInfinity) record(text, "", "RHS", fmt::format("R{}", i), side);
    if (lower < upper && upper - lower < kInfinity)
      record(ranges, "", "RANGE", fmt::format("R{}", i), upper - lower);
  }
  if (!ranges.empty()) text += "RANGES\n" + ranges;
  text += "BOUNDS\n";
  for (int j = 0; j < problem.column_count(); ++j) {
    const auto [lower, upper] = problem.columns[j].bounds;
    const std::string name = fmt::format("X{}", j);
    if (lower != 0)
      record(text, std::isinf(lower) ? "MI" : "LO", "BOUND", name, std::isinf(lower) ? 0 : lower);
    record(text, std::isinf(upper) ? "PL" : "UP", "BOUND", name, std::isinf(upper) ? 0 : upper);
  }
  return text + "ENDATA\n";
}

}  // namespace hitless::io
