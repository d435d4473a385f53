#pragma once

#include <stop_token>

namespace hitless::cli {

// From now on Ctrl-C and SIGTERM ask for a stop through the token.
// Another signal, at least a second after the first, ends the program.
[[nodiscard]] std::stop_token catch_interrupts();

}  // namespace hitless::cli
