// Depth-first enumeration of the multisets of sources that start with a given prefix: one task of a search
// pass.
//
// The family of a prefix P is the multisets P + v, each with a lower bound on its cost. A member is routed
// only if its bound is below its earnings. It is extended only if a longer multiset could still improve: if
// its bound, less its earnings and the largest gains of as many further sources as fit, is below 0. A further
// source gains its dual, less the least that it can add to the bound.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <oneapi/tbb/enumerable_thread_specific.h>

#include "pricing/xor/search/multiset_solver.h"

namespace hitless::pricing {

// What is known about the multisets P + v, for a prefix P and each source v from some rank onwards.
struct Family {
  std::vector<double> bounds;  // On their costs. Empty until first visited.
  std::vector<Family> children;
  // For each member, if it has children: a bound that holds for its extensions too, and the least that its
  // last source adds to that as a further one.
  struct Extension {
    double bound = 0;
    double further_cost = 0;
  };
  std::vector<Extension> extensions;
};

struct SearchTask {
  Sources prefix;
  int first = 0;         // The rank of the family's first member.
  bool descend = false;  // Whether to visit the families below it too.
  Family family;
};

// What all the tasks of one pass share. Sources are known by their rank, farthest first.
struct SearchPass {
  const XorQuery& query;
  const std::vector<Vertex>& sources;
  Thoroughness thoroughness = Thoroughness::kAny;
  std::size_t max_groups = 0;           // For one task.
  const XorListing* listing = nullptr;  // Null when pricing.

  // A group is wanted if it costs less than both of these.
  [[nodiscard]] double needed(double earnings) const {
    return earnings * (1 - kTolerance) + (listing != nullptr ? listing->threshold : 0);
  }
  [[nodiscard]] double to_beat(const Sources& multiset) const {
    return listing != nullptr ? listing->known_cost(multiset) * (1 - kTolerance) : kInfinity;
  }
};

struct TaskResult {
  bool complete = true;    // Whether it met every multiset,
  bool undecided = false;  // and whether the solver failed to settle any.
  std::vector<XorGroup> groups;
  std::size_t bytes_kept = 0;
  Work work = 0;
};

class MultisetEnumerator {
 public:
  MultisetEnumerator(const DestinationGraph& graph, const XorScope& scope);

  // It adds about `memory` bytes to the task's family at most.
  TaskResult run(const SearchPass& pass, SearchTask& task, std::size_t memory, Budget& budget);

 private:
  void visit(Family& family, int first, bool descend);
  void descend_into(Family& family, int first, const std::vector<double>& extension_bounds);
  [[nodiscard]] std::vector<double> bound_extensions(const Family& family, int first) const;
  void settle(Family& family, int first, int rank);
  void record(Family& family, int first) const;
  [[nodiscard]] bool is_candidate(Vertex v) const;
  [[nodiscard]] double needed(Vertex last) const;
  void extend(Vertex source);
  void retract();
  bool must_stop();

  const DestinationGraph* graph_;
  std::unique_ptr<MultisetSolver> solver_;
  const SearchPass* pass_ = nullptr;
  Budget* budget_ = nullptr;
  std::size_t memory_ = 0;
  TaskResult result_;
  Sources prefix_;  // In increasing order, so the latest source is first.
  double earnings_ = 0;
  bool started_ = false;  // Whether the solver has been started on this prefix.
};

[[nodiscard]] std::vector<Vertex> farthest_first(const DestinationGraph& graph, const XorScope& scope);

// Runs tasks in parallel. Each gets an equal share of the budget and of the memory, so the results do not
// depend on the threads.
class SearchWorkers {
 public:
  SearchWorkers(const DestinationGraph& graph, const XorScope& scope, std::size_t memory)
      : graph_(graph),
        memory_(memory),
        enumerators_([&graph, &scope] { return MultisetEnumerator(graph, scope); }) {}

  [[nodiscard]] std::vector<TaskResult> run(const SearchPass& pass, std::span<SearchTask* const> tasks,
                                            Budget& budget);

 private:
  const DestinationGraph& graph_;
  std::size_t memory_;  // What is left.
  tbb::enumerable_thread_specific<MultisetEnumerator> enumerators_;
};

}  // namespace hitless::pricing
