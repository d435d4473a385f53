// How the engine plans a scheme. A scheme either serves each destination apart, and is a DestinationScheme,
// or shares capacity between destinations, and is a NetworkScheme. Its row in model/schemes.cpp names which.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/schemes/decomposition.h"
#include "engine/schemes/destination_problem.h"
#include "hitless/options.h"

namespace hitless::engine {

// What proving one destination's LP under one scheme is expected to take, and what there is to gain.
struct Forecast {
  Work work = 0;
  std::size_t memory = 0;
  bool needs_memory = false;  // If not, the method only slows with less.
  double gain = 0;            // At most: 1+1 less the bound.
  Work least_work = 0;        // A solve with less would not better Stage::cover, and is left out.
};

// One scheme at one destination, with its methods chosen.
struct Stage {
  Scheme scheme{};
  Forecast forecast;
  // From the bytes that the whole solve may use. The problem must outlive the pricer.
  std::function<std::unique_ptr<pricing::Pricer>(std::size_t)> make_pricer;
  // If set, it serves all the traffic with no master, in place of the quick solve.
  std::function<pricing::ColumnCounts(Budget&)> cover;
  // If set, what a solution will take to build and verify, beyond what 1+1 would.
  std::function<Work(const pricing::ColumnCounts&)> finish_work;
};

class DestinationScheme {
 public:
  DestinationScheme() = default;
  DestinationScheme(const DestinationScheme&) = delete;
  DestinationScheme& operator=(const DestinationScheme&) = delete;
  virtual ~DestinationScheme() = default;

  // The largest group that is searched.
  [[nodiscard]] virtual int max_signals(const DestinationProblem& problem) const = 0;
  // It also says which plans the scheme's proofs are about.
  [[nodiscard]] virtual LowerBound bound_without_search(const DestinationProblem& problem,
                                                        Scheme scheme) const = 0;
  // A scheme that it includes, to solve first.
  [[nodiscard]] virtual std::optional<Scheme> starts_from(const DestinationProblem& problem, Scheme scheme,
                                                          const Options& options) const = 0;
  // Whether the scheme has groups here that the one which it includes lacks.
  [[nodiscard]] virtual bool adds_groups(const DestinationProblem& problem, Scheme scheme) const = 0;
  [[nodiscard]] virtual pricing::ColumnLimits limits(const DestinationProblem& problem,
                                                     Scheme scheme) const = 0;
  // `max_memory` is the most that any one solve will get.
  [[nodiscard]] virtual Stage make_stage(const DestinationProblem& problem, Scheme scheme,
                                         const Options& options, std::size_t max_memory,
                                         Budget& budget) const = 0;
  // A valid group of a plan, as a column to start from. Null if it has none.
  [[nodiscard]] virtual pricing::ColumnPtr column_of(const DestinationProblem& problem,
                                                     const Group& group) const = 0;
};

struct NetworkProblem {
  const Network& network;
  const Decomposition& decomposition;
  std::span<const DestinationProblem* const> destinations;
  double working_cost = 0;                             // With the bridges.
  IdVector<SpanId, double>* capacity_worth = nullptr;  // To fill in, if there are capacities.
};

class NetworkScheme {
 public:
  NetworkScheme() = default;
  NetworkScheme(const NetworkScheme&) = delete;
  NetworkScheme& operator=(const NetworkScheme&) = delete;
  virtual ~NetworkScheme() = default;

  // The plan's cost, its bound and its structures. It need have no network and no bridges.
  [[nodiscard]] virtual Plan solve(const NetworkProblem& problem, const Options& options,
                                   const Interruption& interruption) const = 0;
  // Adds what only a plan file needs, and a comparison can do without.
  virtual void complete(const NetworkProblem& /*problem*/, Plan& /*plan*/) const {}
};

// Exactly one of them is set.
struct SchemeSolver {
  const DestinationScheme* by_destination = nullptr;
  const NetworkScheme* whole_network = nullptr;
};

[[nodiscard]] SchemeSolver solver_of(Scheme scheme);

// One for each SolverKind, each in its own file.
[[nodiscard]] const DestinationScheme& xor_codes();
[[nodiscard]] const DestinationScheme& linear_code();
[[nodiscard]] const NetworkScheme& p_cycles();
[[nodiscard]] const NetworkScheme& coded_paths();
[[nodiscard]] const NetworkScheme& shared_backups();

}  // namespace hitless::engine
