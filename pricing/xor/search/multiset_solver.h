// The part of the search that depends on the scheme. For one multiset of sources P, the prefix, it bounds the
// cost of P + v for every vertex v. On request it settles one of them: it finds a group below a cutoff, or
// proves that there is none.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

enum class Thoroughness : std::uint8_t {
  kQuick,  // Any group below the cutoff will do, and a hard multiset may be left unsettled.
  kEasy,   // The same, but the result says so.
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

// Whether a bound rules out every group below the cutoff. If the cutoff `is_cost` of a known group, the bound
// may fall short of it by rounding.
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
  // It may also raise the bounds for other last vertices.
  virtual Routing settle(const RoutingRequest& request, Budget& budget) = 0;

  // The best bound on P + last since start(). Infinite if there is no such group.
  [[nodiscard]] double bound(Vertex last) const { return bounds_[last]; }
  // Right after start(), each further source raises a bound by at least this.
  [[nodiscard]] double further_cost(Vertex v) const { return further_[v]; }

 protected:
  PerVertex<double> bounds_;
  PerVertex<double> further_;
};

// For sdc, by Lagrangian relaxation into a flow and a tree.
[[nodiscard]] std::unique_ptr<MultisetSolver> make_systematic_multiset_solver(const DestinationGraph& graph);
// For nsdc and cdc, by an LP over cuts.
[[nodiscard]] std::unique_ptr<MultisetSolver> make_cut_multiset_solver(const DestinationGraph& graph,
                                                                       const XorScope& scope);

}  // namespace hitless::pricing
