// A table of sites in a file of its own, which places the nodes of a network from another.
#pragma once

#include <string>

#include "io/draft.h"
#include "io/read_options.h"

namespace hitless::io {

// Gives the draft's nodes the coordinates, populations and risks in the file, which is text or a workbook.
// Throws InputError with the location.
void add_site_file(std::string bytes, const ReadOptions& options, Draft& draft, Notes& notes);

}  // namespace hitless::io
