// The destinations that a joint master couples, with the columns that are known for each.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "engine/joint/link_lp.h"
#include "engine/schemes/destination_problem.h"

namespace hitless::engine {

// Routes matter here, so the pool keeps every column with other rows or other loads.
struct JointDestination {
  struct Known {
    pricing::ColumnPtr column;
    lp::SparseVector loads;
  };

  // The problem must outlive it.
  JointDestination(const Network& network, const DestinationProblem& own, Scheme scheme,
                   const Options& options, std::size_t memory);

  // Its number in the pool.
  int add(const pricing::ColumnPtr& column);

  const DestinationProblem* problem;
  std::unique_ptr<pricing::Pricer> pricer;
  pricing::ColumnLimits limits;
  IdVector<pricing::Arc, int> links;
  std::vector<Known> pool;
  pricing::PerRow<int> pairs;  // The number of each source's 1+1.
  std::size_t bytes = 0;

 private:
  std::unordered_map<std::uint64_t, int> numbers_;
};

struct JointColumn {
  int destination = 0;
  int number = 0;
  auto operator<=>(const JointColumn&) const = default;
};

// Whole copies, which may leave some demand.
struct JointSolution {
  // With no copies.
  JointSolution(std::span<const JointDestination> destinations, int link_count);

  // Negative copies are taken out.
  void add(std::span<const JointDestination> destinations, JointColumn column, Units copies);
  [[nodiscard]] Units copies_that_fit(std::span<const JointDestination> destinations,
                                      JointColumn column) const;
  // Gives what is left its 1+1.
  void complete(std::span<const JointDestination> destinations);

  std::map<JointColumn, Units> counts;
  LinkValues loads;
  std::vector<RowDemand> rest;  // By destination. Below 0 where more is covered than is needed.
};

}  // namespace hitless::engine
