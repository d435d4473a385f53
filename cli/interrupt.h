#pragma once

#include <stop_token>

namespace hitless::cli {

// From now on Ctrl-C and SIGTERM ask for a stop through the token.
// A second one, a second later, ends the program.
[[nodiscard]] std::stop_token catch_interrupts();

}  // namespace hitless::cli
