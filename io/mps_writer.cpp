#include <cmath>
#include <iterator>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "io/mps.h"

namespace hitless::io {
namespace {

using lp::kInfinity;

char type_of(lp::Bounds row) {
  if (row.lower == row.upper) return 'E';
  if (row.lower > -kInfinity) return 'G';
  return row.upper < kInfinity ? 'L' : 'N';
}

class MpsWriter {
 public:
  explicit MpsWriter(const lp::Problem& problem) : problem_(problem) {}

  std::string write() {
    text_ = "ROWS\n N  COST\n";
    for (int i = 0; i < problem_.row_count(); ++i)
      text_ += fmt::format(" {}  R{}\n", type_of(problem_.rows[i]), i);
    write_columns();
    write_sides();
    write_ranges();
    write_bounds();
    // COIN-OR's readers look for the word FREE after the name.
    const char* head = fits_ ? "NAME          HITLESS\n"
                             : "* Free MPS: some fields are too long for the fixed columns.\n"
                               "NAME          HITLESS FREE\n";
    return head + text_ + "ENDATA\n";
  }

 private:
  // A number is never rounded to fit, since that would change the model.
  void record(std::string_view type, std::string_view first, std::string_view second,
              std::optional<double> value) {
    constexpr std::size_t kNameWidth = 8;
    constexpr std::size_t kNumberWidth = 12;
    const std::string number = value ? fmt::format("{}", *value == 0 ? 0 : *value) : "";
    fits_ =
        fits_ && first.size() <= kNameWidth && second.size() <= kNameWidth && number.size() <= kNumberWidth;
    fmt::format_to(std::back_inserter(text_), " {:<2} {:<8}  {:<{}}{}\n", type, first,
                   value ? fmt::format("{} ", second) : std::string(second), value ? kNameWidth + 2 : 1,
                   number);
  }

  void write_columns() {
    text_ += "COLUMNS\n";
    bool integer = false;
    const auto mark = [&](bool wanted) {
      if (integer != wanted)
        text_ += fmt::format("    MARKER    'MARKER'                 '{}'\n", wanted ? "INTORG" : "INTEND");
      integer = wanted;
    };
    for (int j = 0; j < problem_.column_count(); ++j) {
      const lp::Column& column = problem_.columns[j];
      const std::string name = fmt::format("X{}", j);
      mark(column.integer);
      record("", name, "COST", column.cost);
      for (const lp::Entry& entry : column.entries) {
        if (entry.value != 0) record("", name, fmt::format("R{}", index(entry.row)), entry.value);
      }
    }
    mark(false);
  }

  void write_sides() {
    text_ += "RHS\n";
    if (problem_.offset != 0) record("", "RHS", "COST", -problem_.offset);
    for (int i = 0; i < problem_.row_count(); ++i) {
      const auto [lower, upper] = problem_.rows[i];
      const double side = lower > -kInfinity ? lower : upper;
      if (side != 0 && side < kInfinity) record("", "RHS", fmt::format("R{}", i), side);
    }
  }

  void write_ranges() {
    bool started = false;
    for (int i = 0; i < problem_.row_count(); ++i) {
      const auto [lower, upper] = problem_.rows[i];
      if (lower >= upper || std::isinf(upper - lower)) continue;
      if (!std::exchange(started, true)) text_ += "RANGES\n";
      record("", "RANGE", fmt::format("R{}", i), upper - lower);
    }
  }

  // Solvers differ on an integer column with no bounds, and on a negative upper bound alone.
  void write_bounds() {
    text_ += "BOUNDS\n";
    const auto finite = [](double bound) { return std::isinf(bound) ? std::nullopt : std::optional(bound); };
    for (int j = 0; j < problem_.column_count(); ++j) {
      const auto [lower, upper] = problem_.columns[j].bounds;
      const std::string name = fmt::format("X{}", j);
      if (lower != 0 || upper < 0) record(std::isinf(lower) ? "MI" : "LO", "BOUND", name, finite(lower));
      record(std::isinf(upper) ? "PL" : "UP", "BOUND", name, finite(upper));
    }
  }

  const lp::Problem& problem_;
  std::string text_;
  bool fits_ = true;  // Whether every field so far is within its fixed columns.
};

}  // namespace

std::string write_mps(const lp::Problem& problem) { return MpsWriter(problem).write(); }

}  // namespace hitless::io
