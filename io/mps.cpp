#include "io/mps.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/text.h"

namespace hitless::io {
namespace {

using lp::kInfinity;
using Fields = std::vector<std::string_view>;

constexpr double kInfiniteBound = 1e20;  // By convention a bound this large is no bound.

constexpr std::size_t kFirstNameEnd = 12;  // In fixed columns.

bool is_one_of_words(std::string_view word, std::initializer_list<std::string_view> known) {
  return std::find(known.begin(), known.end(), word) != known.end();
}

// In fixed columns a name may hold spaces. Empty if a word runs from one field into the next.
Fields fixed_fields(std::string_view line) {
  constexpr std::array<std::size_t, 7> kEdges{1, 4, 14, 24, 39, 49, 61};
  Fields fields;
  for (std::size_t i = 0; i + 1 < kEdges.size() && kEdges.at(i) < line.size(); ++i) {
    const std::size_t end = kEdges.at(i + 1);
    const std::string_view field = trim(line.substr(kEdges.at(i), end - kEdges.at(i)));
    if (field == "$" || field.starts_with("$ ")) break;
    if (end < line.size() && line[end - 1] != ' ' && line[end] != ' ' && !field.starts_with('$')) return {};
    if (!field.empty()) fields.push_back(field);
  }
  return fields;
}

// In lower case, and without the quotes that only some writers put around it.
std::string marker_word(std::string_view field) {
  std::string word = lowercase(field);
  std::erase_if(word, [](char c) { return c == '\'' || c == '"'; });
  return word;
}

class Reader {
 public:
  explicit Reader(bool fixed) : fixed_(fixed) {}

  MpsModel read(std::string_view text) {
    for (const std::string_view line : split(text, '\n')) {
      ++line_;
      const Fields fields = words(line);
      if (line.starts_with("*SENSE:Max")) commented_maximum_ = true;
      if (fields.empty() || line.front() == '*' || fields[0] == "$") continue;
      const bool indented = line.front() == ' ' || line.front() == '\t';
      if (!is_header(fields, indented)) {
        continues_ = line.find_first_not_of(' ') >= kFirstNameEnd;
        read_record(without_comment(fixed_ && indented ? fixed_fields(line) : fields));
      } else if (!start_section(fields)) {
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

  static bool is_section(std::string_view word) {
    return is_one_of_words(word, {"name", "objsense", "objsen", "objname", "rows", "columns", "rhs", "ranges",
                                  "bounds", "endata"});
  }

  // In free format a record may start in the first column, and a header after it.
  [[nodiscard]] bool is_header(const Fields& fields, bool indented) const {
    const std::string word = lowercase(fields[0]);
    if (section_.empty()) return !indented || is_section(word);
    if (indented) return fields.size() == 1 && is_section(word);
    if (is_one_of_words(section_, {"objsense", "objname"})) return is_section(word);
    if (section_ == "name" || fields.size() == 1 || word == "endata") return true;
    if (is_one_of_words(word, {"qsection", "qcmatrix", "csection"})) return true;
    return is_section(word) && fields.size() == 2;
  }

  // A "$" starts a comment where a row's name could stand, or after the record.
  [[nodiscard]] Fields without_comment(Fields fields) const {
    for (std::size_t i = section_ == "rows" || section_ == "bounds" ? 2 : 1; i < fields.size(); ++i) {
      if (fields[i].starts_with('$') && !rows_.contains(fields[i]) && !columns_.contains(fields[i]))
        fields.resize(i);
    }
    return fields;
  }

  // False at ENDATA.
  bool start_section(const Fields& fields) {
    const std::string word = lowercase(fields[0]);
    if (section_.empty() && (word.starts_with('\\') || word.starts_with("min") || word.starts_with("max")))
      fail("this is the LP format, which is not read; write the model as MPS");
    if (!is_section(word)) fail(fmt::format("{} is not a section of a linear MPS file", quote(fields[0])));
    section_ = word == "objsen" ? "objsense" : word;
    first_set_.reset();
    set_ = "";
    if ((section_ == "objsense" || section_ == "objname") && fields.size() > 1) read_record({fields[1]});
    return section_ != "endata";
  }

  void read_record(const Fields& fields) {
    if (fields.empty()) fail("the record is outside the fixed columns");
    if (section_ == "objsense") return read_sense(fields[0]);
    if (section_ == "objname") return name_objective(fields[0]);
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

  void name_objective(std::string_view name) {
    if (!rows_.empty()) fail("OBJNAME must come before ROWS");
    objective_name_ = name;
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
    } else if (objective_ == nullptr && objective_name_.value_or(fields[1]) == fields[1]) {
      objective_ = &row->second;
    }
  }

  // False if the record is no marker. Its own name may be blank.
  bool read_marker(const Fields& fields) {
    if (fields.size() != 2 && fields.size() != 3) return false;
    const std::string_view keyword = fields[fields.size() - 2];
    if (marker_word(keyword) != "marker" || rows_.contains(keyword)) return false;
    const std::string kind = marker_word(fields.back());
    if (kind != "intorg" && kind != "intend") fail(fmt::format("unknown marker {}", fields.back()));
    integer_ = kind == "intorg";
    return true;
  }

  void read_column(Fields fields) {
    if (read_marker(fields)) return;
    if (continues_ && fields.size() % 2 == 0 && !column_.empty()) fields.insert(fields.begin(), column_);
    column_ = fields[0];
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

  // A file may hold several named sets of sides, ranges or bounds. The first is the model, and a record
  // with no name continues the set before it.
  bool in_first_set(std::string_view name) {
    if (!name.empty()) set_ = name;
    if (!first_set_) first_set_ = set_;
    if (*first_set_ != set_ && skipped_.insert(section_).second) {
      model_.warnings.push_back(fmt::format(
          "line {}: {} is a second set in its section, and only the first is read", line_, quote(set_)));
    }
    return *first_set_ == set_;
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
    return std::abs(*value) >= kInfiniteBound ? std::copysign(kInfinity, *value) : *value;
  }

  MpsModel finish() {
    if (objective_name_ && objective_ == nullptr)
      fail(fmt::format("OBJNAME gives {}, but no row of type N has that name", quote(*objective_name_)));
    if (commented_maximum_ && !model_.maximise)
      model_.warnings.emplace_back(
          "a comment says to maximise, but with no OBJSENSE MAX the model is minimised");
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
  bool continues_ = false;  // The record leaves its first name blank.
  std::string_view column_;
  std::string_view set_;
  std::optional<std::string_view> first_set_;
  std::set<std::string> skipped_;  // The sections that have a second set.
  std::optional<std::string_view> objective_name_;
  bool commented_maximum_ = false;  // As PuLP writes it.
  bool integer_ = false;
  std::unordered_map<std::string_view, Row> rows_;
  const Row* objective_ = nullptr;
  std::unordered_map<std::string_view, int> columns_;
  std::vector<bool> has_lower_;
  MpsModel model_;
};

}  // namespace

// Nothing in a file says whether its columns are free or fixed, so both are tried. If both fail, the error
// comes from the attempt that read further.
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
