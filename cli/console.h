// What goes to the terminal besides a command's result. Names from files pass through io::printable().
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hitless/files.h"
#include "hitless/network.h"
#include "report/wording.h"

namespace hitless::cli {

enum ExitCode : int { kDone = 0, kFaultFound = 1, kBadInput = 2, kUnprotectable = 3, kInternalError = 70 };

// One line on standard error, such as "warning: ...". Options that the library mentions become flags.
void tell(std::string_view level, std::string_view text);
void tell(const std::vector<Note>& notes);

using report::amount;
using report::counted;
using report::rounded;

// Such as "nsfnet: 14 nodes, 21 spans, 3,000 units".
[[nodiscard]] std::string describe(const Network& network);

// The first and last columns are text, aligned left. The others are aligned right.
[[nodiscard]] std::string table(const std::vector<std::vector<std::string>>& rows);

}  // namespace hitless::cli
