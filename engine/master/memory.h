// How a solve shares out its memory. The caps on the parts are seldom reached together, and the exact
// pricer's is for its peak while compiling, so they add up to a little more than the whole.
#pragma once

#include <cstddef>

namespace hitless::engine {

inline constexpr std::size_t kMinPool = std::size_t{4} << 20;  // The columns of a small network.

[[nodiscard]] constexpr std::size_t pricer_share(std::size_t memory) { return memory / 4 * 3; }
[[nodiscard]] constexpr std::size_t integer_share(std::size_t memory) { return memory / 4; }
[[nodiscard]] constexpr std::size_t pool_share(std::size_t memory) { return memory / 12; }
// For each fast heuristic, and for the two neighbourhoods together.
[[nodiscard]] constexpr std::size_t heuristic_share(std::size_t memory) { return memory / 24; }

}  // namespace hitless::engine
