// Which of a workbook's sheets hold the sites, the links, the demands and the risks.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "io/notes.h"
#include "io/read_options.h"
#include "io/workbook/workbook.h"

namespace hitless::io {

enum class SheetRole : std::uint8_t { kSites, kLinks, kDemands, kRisks };

struct SheetTable {
  const Sheet* sheet = nullptr;
  Grid grid;
  std::optional<std::size_t> header;  // Its row, if one was recognised.
  std::optional<SheetRole> role;
  bool is_titled = false;  // Its title says what its role is.
  bool is_taken = false;

  // Throws InputError if a cell of the table has no value.
  void refuse_faults() const;
};

class SheetRoles {
 public:
  // `options.ends` are those of the links. The book must outlive it.
  SheetRoles(const Workbook& book, const ReadOptions& options);

  // The one sheet with that role, or null. Throws InputError if several have an equal claim.
  const SheetTable* take(SheetRole role);
  std::vector<const SheetTable*> take_all(SheetRole role);
  // Forgets those sheets, where another file replaces them.
  void pass_over(SheetRole role);
  // As take(), but a lone table whose role is unclear will do. Throws InputError if there is none.
  const SheetTable& require(SheetRole role);

  // Says which sheets were taken for what.
  void note_taken(Notes& notes) const;
  // And which were not. One that has a table gets a warning.
  void note_left(Notes& notes) const;

 private:
  std::vector<SheetTable> tables_;
};

}  // namespace hitless::io
