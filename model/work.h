// The calibration of counted work. Searches stop on work and never on the clock, so that they repeat exactly.
// One step of work is about a nanosecond on one core, and each constant here is the measured cost of one
// operation. Algorithms count their operations, and multiply by these.
//
// Changing one changes where budgets run out, and so can change plans.
#pragma once

#include <cstdint>

namespace hitless::work {

// The master and the integer step.
inline constexpr std::int64_t kMasterSolve = 1000;         // Besides the simplex's own.
inline constexpr std::int64_t kPricePoolColumn = 8;        // One reduced cost.
inline constexpr std::int64_t kRankImprovingColumn = 200;  // Sorting it, and adding it to the LP.
inline constexpr std::int64_t kRankPoolColumn = 60;
inline constexpr std::int64_t kInverseEntry = 20;
inline constexpr std::int64_t kResidueOfColumn = 30;
inline constexpr std::int64_t kResidueStep = 15;  // One arc of the corner relaxation's search.

// What cannot be interrupted at the end of a call, so that a deadline can leave time for it.
inline constexpr std::int64_t kFinishHop = 700;    // To build, verify and write one span of one route.
inline constexpr std::int64_t kFinishSpan = 70;    // For each destination, in the verifier's shortest paths.
inline constexpr std::int64_t kFinishMove = 1000;  // To make and describe one step of a change.

// The planner.
inline constexpr std::int64_t kStudyDesign = 10'000;  // To list the parts of one group of the LP.

}  // namespace hitless::work
