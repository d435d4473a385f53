// An Excel workbook's cells, as text. All throw InputError.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/read_options.h"
#include "io/readers/grid.h"

namespace hitless::io {

inline constexpr int kMaxSheetRows = 1 << 20;
inline constexpr std::size_t kMaxSheetColumns = 1 << 14;

struct CellPlace {
  int row = 1;             // From 1.
  std::size_t column = 0;  // From 0.

  [[nodiscard]] std::string name() const;  // Such as "B7".
  bool operator<(const CellPlace& other) const {
    return std::pair(row, column) < std::pair(other.row, other.column);
  }
};

struct Sheet {
  std::string title;
  bool hidden = false;
  std::map<int, std::vector<std::string>> rows;  // None is empty, or ends in an empty cell.
  std::map<CellPlace, std::string> faults;       // Why a cell has no value.

  [[nodiscard]] std::string location() const;
  [[nodiscard]] std::string location(CellPlace place) const { return location() + ", cell " + place.name(); }
  // Without the empty columns on its left, and without rows of totals.
  [[nodiscard]] Grid grid() const;
  // Throws if one of these rows has a cell with no value.
  void refuse_faults(std::span<const GridRow> used) const;
};

// The readers fill in its last sheet.
class Workbook {
 public:
  // Numbers are written with the mark that numbers typed as text are said to have.
  explicit Workbook(char decimal) : decimal_(decimal) {}

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  void add_sheet(std::string title, bool hidden);
  void set_text(CellPlace place, std::string_view text);
  void set_number(CellPlace place, double number);
  void set_error(CellPlace place, std::string_view error);
  void set_unsaved_formula(CellPlace place);
  // A cell that is merged over several rows belongs to each.
  void merge_down(CellPlace top, int last_row);

  // Runs the action. Where an error from it names a row and quotes one of its cells, it then names that cell.
  void naming_cells(const std::function<void()>& action) const;

 private:
  void set_fault(CellPlace place, std::string cause);

  std::vector<Sheet> sheets_;
  char decimal_;
  std::size_t bytes_ = 0;
};

[[nodiscard]] bool is_workbook(std::string_view bytes);
[[nodiscard]] Workbook read_workbook(std::string_view bytes, const ReadOptions& options);

void read_xlsx(std::string_view bytes, Workbook& book);
void read_xls(std::string_view bytes, Workbook& book);

}  // namespace hitless::io
