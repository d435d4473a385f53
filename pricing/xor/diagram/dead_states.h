// Drops the states of a diagram from which no path reaches the end.
//
// Going backwards, a move lives if the state it leads to does, and a state lives if one of its moves does.
#pragma once

#include <cstddef>

#include "pricing/xor/diagram/diagram.h"

namespace hitless::pricing {

// Merges the states after the last layer into one. False if it was interrupted, which spoils the diagram.
[[nodiscard]] bool remove_dead_states(Diagram& diagram, std::size_t final_states, Budget& budget);

}  // namespace hitless::pricing
