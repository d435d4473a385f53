// The calibration of counted work. Searches stop on work and never on the clock, so that they repeat exactly.
// One step of work is about a nanosecond on one core, and each constant here is the measured cost of one
// operation. Algorithms count their operations, and multiply by these.
//
// Changing one changes where budgets run out, and so can change plans.
#pragma once

#include <cstdint>

namespace hitless::work {

// The simplex. A pass over a sparse vector costs 1 for each nonzero, and over a dense one 1 for each entry.
inline constexpr std::int64_t kAddVariable = 150;
inline constexpr std::int64_t kAddEntry = 20;
inline constexpr std::int64_t kValueVariable = 3;     // To find the basic values, and test the solution.
inline constexpr std::int64_t kPivot = 500;           // Besides its solves and its variables.
inline constexpr std::int64_t kPivotVariable = 1;     // For all the passes of vector code.
inline constexpr std::int64_t kPivotColumnEntry = 5;  // To test or move one basic variable.
inline constexpr std::int64_t kResidualVariable = 2;  // In the check of accuracy.
inline constexpr std::int64_t kBreakpoint = 6;        // In the dual ratio test.
inline constexpr std::int64_t kLuSolveSlot = 1;
inline constexpr std::int64_t kLuLine = 6;  // One that a solve cannot skip, besides its entries.
inline constexpr std::int64_t kLuReplaceEntry = 5;
inline constexpr std::int64_t kLuFactorRow = 20;
inline constexpr std::int64_t kLuFactorEntry = 8;
inline constexpr std::int64_t kLuLoadColumn = 100;
inline constexpr std::int64_t kLuLoadEntry = 15;
inline constexpr std::int64_t kLuUpdateColumn = 25;  // In one step of the elimination,
inline constexpr std::int64_t kLuUpdateEntry = 3;    // and for each of its entries.

// The dense simplex.
inline constexpr std::int64_t kDenseBlock = 1;  // Eight entries of its dictionary.
inline constexpr std::int64_t kDensePivot = 150;
inline constexpr std::int64_t kDenseVariable = 2;  // In choosing a pivot.

// Branch-and-bound.
inline constexpr std::int64_t kBranchNode = 500;  // Besides its LP and its columns.
inline constexpr std::int64_t kBranchNodeColumn = 8;
inline constexpr std::int64_t kRestoreBound = 20;  // On going back to an open node.
inline constexpr std::int64_t kGomoryColumn = 25;  // For each cut that is tried, besides its nonzeros.

// Shortest paths, flows and Steiner trees.
inline constexpr std::int64_t kPathsCall = 30;
inline constexpr std::int64_t kPathsArc = 1;       // In one sweep.
inline constexpr std::int64_t kBatchArc = 1;       // The same, for a batch of problems.
inline constexpr std::int64_t kPotentialEdge = 3;  // To set up an update of the potentials,
inline constexpr std::int64_t kPotentialVertex = 3;
inline constexpr std::int64_t kPotentialArc = 2;  // and for each arc of each of its sweeps.
inline constexpr std::int64_t kAugmentPath = 60;
inline constexpr std::int64_t kHeapVertex = 80;  // To settle it in a local search, and relax its arcs.
inline constexpr std::int64_t kSteinerSplitsPerStep =
    16;                                               // Vector code tries so many at one vertex in one step.
inline constexpr std::int64_t kSteinerEdgeTwice = 3;  // One edge in two sweeps, with up to 8 subsets,
inline constexpr std::int64_t kSteinerWideEdgeTwice = 5;  // and with up to 16.

// The heuristics of the XOR codes.
inline constexpr std::int64_t kLookUpBase = 100;
inline constexpr std::int64_t kScanVertex = 2;      // In choosing a source to add.
inline constexpr std::int64_t kTryCrown = 200;      // Besides its flow.
inline constexpr std::int64_t kBuildGroup = 500;    // A systematic one, from its flow,
inline constexpr std::int64_t kBuildGroupEdge = 8;  // and for each edge of the graph.
inline constexpr std::int64_t kGreedyHop = 40;      // To make a column of a greedy group.
inline constexpr std::int64_t kGraftHop = 4;  // One hop of a base, in setting the costs of a graft's path.

// The search over multisets of sources.
inline constexpr std::int64_t kSearchTask = 100;
inline constexpr std::int64_t kVisitFamily = 30;
inline constexpr std::int64_t kVisitMember = 3;
inline constexpr std::int64_t kTraceEdge = 8;       // For each edge of the graph, to read a relaxed solution,
inline constexpr std::int64_t kTraceTreeEdge = 30;  // and for each edge of its tree.
inline constexpr std::int64_t kPathStep = 10;       // One vertex of a path, in coherent routing.
inline constexpr std::int64_t kTurnTest =
    20;  // For each item and signal, in testing whether a code needs a turn.

// The decision diagram.
inline constexpr std::int64_t kOrderCandidate = 40;  // To score one next vertex in the beam search.
inline constexpr std::int64_t kOrderExtension = 60;  // To extend one partial order, besides its vertices.
inline constexpr std::int64_t kCompileLayer = 5000;
inline constexpr std::int64_t kCompileMove = 40;
inline constexpr std::int64_t kLayOutRow = 150;
inline constexpr std::int64_t kPriceRun = 3;  // In the backward pass, besides its states.
inline constexpr std::int64_t kPricedBytesPerStep = 16;
inline constexpr std::int64_t kPriceTransition = 5;
inline constexpr std::int64_t kLookAheadState = 40;
inline constexpr std::int64_t kForwardLabel = 120;
inline constexpr std::int64_t kReadPathEdge = 10;  // For each edge of the graph, to read one path.

// p-cycles.
inline constexpr std::int64_t kDetourArc = 20;         // In the local search, to try one arc of a detour,
inline constexpr std::int64_t kSwapArc = 30;           // and to price one arc that it would replace.
inline constexpr std::int64_t kCycleBoundVertex = 30;  // In the bound of the exact search.

// Coded path protection and shared backups.
inline constexpr std::int64_t kDijkstraCall = 25;
inline constexpr std::int64_t kDijkstraVertex = 35;  // To settle it, and relax its arcs.
inline constexpr std::int64_t kTableVector = 2;      // One edge of one sweep, for 16 sources.
inline constexpr std::int64_t kTreeMoveEdge = 8;     // One move of the local search, besides its paths.
inline constexpr std::int64_t kTreeVisit = 40;       // In the exact search, for each tree,
inline constexpr std::int64_t kTreeRoute = 2;        // and for each route that it looks at.
inline constexpr std::int64_t kProximalEntry = 2;    // One row of one column, in one sweep.
inline constexpr std::int64_t kProximalColumn = 60;  // To add or rank a column.
inline constexpr std::int64_t kSpareEntry = 8;       // One failure at one link, in a projection.

// Forecasts, which choose a method and share out budgets before any work is done.
inline constexpr std::int64_t kForecastSteinerEdge = 8;  // For all the sweeps of one block of subsets.
inline constexpr std::int64_t kForecastEvaluation =
    700;  // Of the systematic relaxation, besides its trees and its flow.
inline constexpr std::int64_t kForecastFlowEdge = 12;      // For each path of that flow.
inline constexpr std::int64_t kForecastCutLpEdge = 500;    // One solve of the cut LP, for each edge,
inline constexpr std::int64_t kForecastCutLpEdgePair = 8;  // and for each edge times each edge.
inline constexpr std::int64_t kForecastOrderVertex =
    400;  // For each unit of beam width, besides 1 for each vertex.
// Before column generation gains half a percent on greedy groups: for each edge, times the geometric mean of
// the sources and the vertices.
inline constexpr std::int64_t kForecastMasterEdge = 1000;
inline constexpr double kForecastProofState =
    4;  // To compile a state of the diagram, and price it a few times.

// The master and the integer step.
inline constexpr std::int64_t kMasterSolve = 1000;         // Besides the simplex's own.
inline constexpr std::int64_t kPricePoolColumn = 8;        // One reduced cost.
inline constexpr std::int64_t kRankImprovingColumn = 200;  // Sorting it, and adding it to the LP.
inline constexpr std::int64_t kRankPoolColumn = 60;
inline constexpr std::int64_t kInverseEntry = 20;
inline constexpr std::int64_t kResidueOfColumn = 30;
inline constexpr std::int64_t kResidueStep = 15;  // One arc of the corner relaxation's search.

// Cuts and flows.
inline constexpr std::int64_t kFlowVisit = 15;  // One vertex of a search.
inline constexpr std::int64_t kFlowDrain = 40;
inline constexpr std::int64_t kCutVertex = 10;  // To list a cut, for each vertex of the graph.
inline constexpr std::int64_t kCopiedEdgesPerStep = 2;
inline constexpr std::int64_t kCutLpVariable = 10;  // To read one row or column of a cut LP's solution.
inline constexpr std::int64_t kCutEdge = 4;         // To weigh a cut, for each edge of the graph,
inline constexpr std::int64_t kCompareCut = 5;      // and to compare it with one already found.
inline constexpr std::int64_t kNarrowCutEdge = 12;  // One step of the search for narrow cuts, for each edge.

// Linear groups.
inline constexpr std::int64_t kOrderArc = 60;
inline constexpr std::int64_t kFailureEdge = 4;   // To test one edge of a route against one failure.
inline constexpr std::int64_t kContestedArc = 2;  // To price an arc for one commodity.
inline constexpr std::int64_t kCliqueEdge = 60;   // To list cliques, for each edge of a failure.
inline constexpr std::int64_t kCliqueStep = 10;
inline constexpr std::int64_t kLaneVisit = 25;  // One vertex of a search in all the lanes.
inline constexpr std::int64_t kLaneUnit = 30;   // To add or remove a unit of capacity.
inline constexpr std::int64_t kCopyLanesEdge = 4;
inline constexpr std::int64_t kRankSource = 15;
inline constexpr std::int64_t kUnitFlowVisit = 50;
inline constexpr std::int64_t kUnitFlowCarrier = 8;
inline constexpr double kLinearPricingPerCubedEdge = 200;  // A forecast, measured from 40 to 400 edges.

// What cannot be interrupted at the end of a call, so that a deadline can leave time for it.
inline constexpr std::int64_t kFinishHop = 700;  // To build, verify and write one span of one route.
inline constexpr std::int64_t kFinishSpan = 70;  // For each destination, in the verifier's shortest paths.
inline constexpr std::int64_t kFinishLinearUnitPair = 60;
inline constexpr std::int64_t kFinishMove = 1000;  // To make and describe one step of a change.

// The planner.
inline constexpr std::int64_t kStudyDesign = 10'000;  // To list the parts of one group of the LP.

}  // namespace hitless::work
