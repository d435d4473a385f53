#include "io/mps.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

using lp::kInfinity;
using Fields = std::vector<std::string_view>;

constexpr double kEndless = 1e20;  // By convention a bound this large is no bound.

// In fixed columns a name may hold spaces. These are where each field starts and ends.
Fields fixed_fields(std::string_view line) {
  constexpr std::array<std::size_t, 7> kEdges{1, 4, 14, 24, 39, 49, 61};
  Fields fields;
  for (std::size_t i = 0; i + 1 < kEdges.size() && kEdges.at(i) < line.size(); ++i) {
    const std::string_view field = trim(line.substr(kEdges.at(i), kEdges.at(i + 1) - kEdges.at(i)));
    if (!field.empty()) fields.push_back(field);
  }
  return fields;
}

class Reader {
 public:
  explicit Reader(bool fixed) : fixed_(fixed) {}

  MpsModel read(std::string_view text) {
    for (const std::string_view line : split(text, '\n')) {
      ++line_;
      if (trim(line).empty() || line.front() == '*') continue;
      if (line.front() == ' ' || line.front() == '\t') {
        read_record(fixed_ ? fixed_fields(line) : words(line));
      } else if (!start_section(words(line))) {
        return finish();
      }
    }
    fail("the file ends before ENDATA");
  }

  [[nodiscard]] int line() const { return line_; }

 private:
  struct Row {
    char type = 'N';
    double side = 0;
    std::optional<double> range;
    int last_column = -1;
    std::optional<lp::RowId> id;  // None for a free row.
  };

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("line {}: {}", line_, cause));
  }

  // False at ENDATA.
  bool start_section(const Fields& fields) {
    constexpr std::array<std::string_view, 8> kKnown{"name", "objsense", "rows",   "columns",
                                                     "rhs",  "ranges",   "bounds", "endata"};
    section_ = lowercase(fields[0]);
    if (std::find(kKnown.begin(), kKnown.end(), section_) == kKnown.end()) {
      fail(fmt::format("{} is not a section of a linear MPS file", quote(fields[0])));
    }
    set_.reset();
    if (section_ == "objsense" && fields.size() > 1) read_sense(fields[1]);
    return section_ != "endata";
  }

  void read_record(const Fields& fields) {
    if (fields.empty()) fail("the record is outside the fixed columns");
    if (section_ == "objsense") return read_sense(fields[0]);
    if (section_ == "rows") return read_row(fields);
    if (section_ == "columns") return read_column(fields);
    if (section_ == "rhs" || section_ == "ranges") return read_sides(fields);
    if (section_ == "bounds") return read_bound(fields);
    fail("a record stands outside any section");
  }

  void read_sense(std::string_view word) {
    const std::string sense = lowercase(word.substr(0, 3));
    if (sense != "max" && sense != "min") fail(fmt::format("expected MAX or MIN, but found {}", quote(word)));
    model_.maximise = sense == "max";
  }

  void read_row(const Fields& fields) {
    const std::string type = lowercase(fields[0]);
    if (fields.size() != 2 || (type != "n" && type != "l" && type != "g" && type != "e")) {
      fail("expected a row type (N, L, G or E) and a name");
    }
    const auto [row, is_new] = rows_.try_emplace(fields[1]);
    if (!is_new) fail(fmt::format("a second row is named {}", quote(fields[1])));
    row->second.type = type[0];
    if (type != "n") {
      row->second.id = model_.problem.add_row({});
    } else if (objective_ == nullptr) {
      objective_ = &row->second;
    }
  }

  void read_column(const Fields& fields) {
    if (fields.size() == 3 && fields[1] == "'MARKER'") {
      if (fields[2] != "'INTORG'" && fields[2] != "'INTEND'")
        fail(fmt::format("unknown marker {}", fields[2]));
      integer_ = fields[2] == "'INTORG'";
      return;
    }
    if (fields.size() != 3 && fields.size() != 5)
      fail("expected a column, then one or two rows with their values");
    lp::Problem& problem = model_.problem;
    if (model_.column_names.empty() || model_.column_names.back() != fields[0]) {
      if (!columns_.emplace(fields[0], problem.column_count()).second) {
        fail(fmt::format("the entries of column {} are not together", quote(fields[0])));
      }
      problem.add_column({0, {}, integer_, {}});
      model_.column_names.emplace_back(fields[0]);
      has_lower_.push_back(false);
    }
    for (std::size_t i = 1; i < fields.size(); i += 2) {
      Row& row = row_named(fields[i]);
      const double value = number(fields[i + 1]);
      if (std::isinf(value)) fail(fmt::format("the coefficient {} is too large", quote(fields[i + 1])));
      if (std::exchange(row.last_column, problem.column_count()) == problem.column_count()) {
        fail(fmt::format("the column has a second entry in row {}", quote(fields[i])));
      }
      if (&row == objective_) problem.columns.back().cost = value;
      if (row.id && value != 0) problem.columns.back().entries.push_back({*row.id, value});
    }
  }

  // A file may hold several named sets of sides, ranges or bounds. The first is the model.
  bool in_first_set(std::string_view name) {
    if (!set_) set_ = name;
    return *set_ == name;
  }

  void read_sides(const Fields& fields) {
    if (fields.size() < 2 || fields.size() > 5) fail("expected one or two rows with their values");
    const std::size_t first = fields.size() % 2;
    if (!in_first_set(first == 1 ? fields[0] : "")) return;
    for (std::size_t i = first; i < fields.size(); i += 2) {
      Row& row = row_named(fields[i]);
      const double value = number(fields[i + 1]);
      if (section_ == "ranges") {
        row.range = value;
      } else if (std::isinf(value) && row.type != (value > 0 ? 'l' : 'g')) {
        fail(fmt::format("the right-hand side {} is too large", quote(fields[i + 1])));
      } else {
        row.side = value;
      }
    }
  }

  void read_bound(const Fields& fields) {
    const std::string type = lowercase(fields[0]);
    const bool valued = type == "up" || type == "lo" || type == "fx" || type == "ui" || type == "li";
    if (!valued && type != "fr" && type != "mi" && type != "pl" && type != "bv") {
      fail(fmt::format("the bound type {} is not supported", quote(fields[0])));
    }
    if (fields.size() < (valued ? 3 : 2) || fields.size() > 4)
      fail("expected a bound type, a column and a value");
    const bool named = fields.size() == 4 || (!valued && fields.size() == 3 && columns_.contains(fields[2]));
    if (!in_first_set(named ? fields[1] : "")) return;
    const auto found = columns_.find(fields[named ? 2 : 1]);
    if (found == columns_.end()) fail(fmt::format("no column is named {}", quote(fields[named ? 2 : 1])));
    set_bound(found->second, type, valued ? number(fields.back()) : 0);
  }

  void set_bound(int j, std::string_view type, double value) {
    lp::Column& column = model_.problem.columns[j];
    lp::Bounds& bounds = column.bounds;
    const bool upper_only = type == "up" || type == "ui" || type == "pl";
    if (type == "up" || type == "ui" || type == "fx") bounds.upper = value;
    if (type == "lo" || type == "li" || type == "fx") bounds.lower = value;
    if (type == "fr" || type == "mi" || (upper_only && value < 0 && !has_lower_[j]))
      bounds.lower = -kInfinity;
    if (type == "fr" || type == "pl") bounds.upper = kInfinity;
    if (type == "bv") bounds = {0, 1};
    if (type == "bv" || type == "ui" || type == "li") column.integer = true;
    if (!upper_only) has_lower_[j] = true;
    if (bounds.lower == kInfinity || bounds.upper == -kInfinity)
      fail("the bound is infinite on the wrong side");
  }

  Row& row_named(std::string_view name) {
    const auto found = rows_.find(name);
    if (found == rows_.end()) fail(fmt::format("no row is named {}", quote(name)));
    return found->second;
  }

  [[nodiscard]] double number(std::string_view field) const {
    std::string text = lowercase(field);
    std::replace(text.begin(), text.end(), 'd', 'e');  // Fortran's exponent.
    const std::string_view magnitude =
        std::string_view(text).substr(text[0] == '-' || text[0] == '+' ? 1 : 0);
    if (magnitude == "inf" || magnitude == "infinity") return text[0] == '-' ? -kInfinity : kInfinity;
    const std::optional<double> value = parse_number(text);
    if (!value) fail(fmt::format("{} is not a number", quote(field)));
    return std::abs(*value) >= kEndless ? std::copysign(kInfinity, *value) : *value;
  }

  MpsModel finish() {
    lp::Problem& problem = model_.problem;
    for (const auto& [name, row] : rows_) {
      if (!row.id) continue;
      const double width = row.range ? std::abs(*row.range) : (row.type == 'e' ? 0 : kInfinity);
      const bool downwards = row.type == 'l' || (row.type == 'e' && row.range.value_or(0) < 0);
      if (std::isinf(row.side)) {
        problem.rows[index(*row.id)] = {-kInfinity, kInfinity};
      } else {
        problem.rows[index(*row.id)] = {row.side - (downwards ? width : 0),
                                        row.side + (downwards ? 0 : width)};
      }
    }
    if (objective_ != nullptr) problem.offset = -objective_->side;
    if (model_.maximise) {
      problem.offset = -problem.offset;
      for (lp::Column& column : problem.columns) column.cost = -column.cost;
    }
    return std::move(model_);
  }

  bool fixed_;
  int line_ = 0;
  std::string section_;
  std::optional<std::string_view> set_;
  bool integer_ = false;
  std::unordered_map<std::string_view, Row> rows_;
  const Row* objective_ = nullptr;
  std::unordered_map<std::string_view, int> columns_;
  std::vector<bool> has_lower_;
  MpsModel model_;
};

}  // namespace

// Nothing in a file says which layout it has. If neither fits, the one that got further names the fault.
MpsModel read_mps(std::string_view text) {
  Reader free(/*fixed=*/false);
  try {
    return free.read(text);
  } catch (const InputError& free_error) {
    Reader fixed(/*fixed=*/true);
    try {
      return fixed.read(text);
    } catch (const InputError&) {
      if (fixed.line() > free.line()) throw;
      throw InputError(free_error);
    }
  }
}

}  // namespace hitless::io
