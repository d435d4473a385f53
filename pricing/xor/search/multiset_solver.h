// What the search needs to know of a scheme: bounds on the cost of the multisets P + v, for one prefix P and
// every vertex v, and a way to settle one of them.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

enum class Thoroughness : std::uint8_t {
  kQuick,  // Any group below the cutoff will do, and a hard multiset may be left unsettled.
  kAny,    // Any group below the cutoff will do.
  kCheapest,
};

struct RoutingRequest {
  Vertex last{};
  double known_bound = 0;
  double cutoff = 0;
  Thoroughness thoroughness = Thoroughness::kCheapest;
};

struct Routing {
  std::optional<XorGroup> group;  // The cheapest found below the cutoff.
  double bound = 0;               // No group for these sources costs less.
  bool complete = false;          // Whether it was as thorough as asked.
};

// Whether a bound rules out all below the cutoff.
// If that is a group's cost, the bound may differ from it by rounding.
[[nodiscard]] inline bool settles(double bound, double cutoff, bool is_cost) {
  return bound >= cutoff * (1 - (is_cost ? kTolerance / 100 : 0));
}

class MultisetSolver {
 public:
  explicit MultisetSolver(const DestinationGraph& graph)
      : bounds_(graph.vertex_count()), further_(graph.vertex_count()) {}
  MultisetSolver(const MultisetSolver&) = delete;
  MultisetSolver& operator=(const MultisetSolver&) = delete;
  virtual ~MultisetSolver() = default;

  // Forgets earlier prefixes, so that what follows does not depend on the thread's history.
  virtual void reset() = 0;
  // `extensible` asks for bounds that are good for longer multisets too.
  virtual void start(const Sources& prefix, bool extensible, Budget& budget) = 0;
  // It may raise the bounds of other members on the way.
  virtual Routing settle(const RoutingRequest& request, Budget& budget) = 0;

  // The best since start(); infinite if there is no such group.
  [[nodiscard]] double bound(Vertex last) const { return bounds_[last]; }
  // Right after start(), each further source raises a bound by at least this.
  [[nodiscard]] double further_cost(Vertex v) const { return further_[v]; }

 protected:
  PerVertex<double> bounds_;
  PerVertex<double> further_;
};

// By tolls on a flow and a tree.
[[nodiscard]] std::unique_ptr<MultisetSolver> make_systematic_multiset_solver(const DestinationGraph& graph);
// By an LP over cuts.
[[nodiscard]] std::unique_ptr<MultisetSolver> make_cut_multiset_solver(const DestinationGraph& graph,
                                                                       const XorScope& scope);

}  // namespace hitless::pricing
