// The first half of compiling a diagram: its shapes, and the moves between them.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "pricing/xor/diagram/rules.h"

namespace hitless::pricing {

using ShapeWords = std::vector<Shape::Word>;

// Adds a layer for each step and one for the end, with their moves and transitions, and returns the shapes of
// each. Every shape is on a path to the end. Empty if that would pass `memory` bytes or the budget.
[[nodiscard]] std::optional<std::vector<ShapeWords>> list_shapes(const Rules& rules,
                                                                 std::span<const LayerStep> steps,
                                                                 std::optional<int> max_signals,
                                                                 Diagram& diagram, std::size_t memory,
                                                                 Budget& budget);

}  // namespace hitless::pricing
