// A comparison of schemes, as a page for a browser.
#pragma once

#include <string>

#include "hitless/planning.h"

namespace hitless {

// One HTML file that fetches nothing: a chart of each scheme's saving against its recovery time and its
// delay, and the totals as a table. The network and the options are those that compare_schemes() was given.
[[nodiscard]] HITLESS_API std::string comparison_page(const Network& network, const Comparison& comparison,
                                                      const Options& options = {});

}  // namespace hitless
