// Which two columns of a list hold the ends.
#pragma once

#include "io/readers/list_structure.h"

namespace hitless::io {

// Whether the row names both ends. With kPlain, only by words such as "source" and "to", which no node is
// called, or by the names in `options.ends`.
[[nodiscard]] bool names_the_ends(const GridRow& row, Match at_least, const ReadOptions& options);

// Whether the first column only identifies the rows, judged by the data.
[[nodiscard]] bool starts_with_ids(std::span<const GridRow> rows, std::size_t width);

// Sets `from` and `to`, or throws an InputError that says which option would settle them.
void choose_ends(ListStructure& structure, const ReadOptions& options, Notes& notes);

}  // namespace hitless::io
