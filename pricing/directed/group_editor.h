// The steps by which a systematic group is built and rerouted at directed prices. Each new path keeps within
// its signal's delay, and clear of the listed failures that would lose the signal.
#pragma once

#include <optional>
#include <vector>

#include "pricing/directed/directed_pricer.h"
#include "pricing/directed/router.h"

namespace hitless::pricing {

struct DraftGroup {
  struct Signal {
    Vertex source{};
    ArcPath primary;
  };

  [[nodiscard]] Sources sources() const;

  std::vector<Signal> signals;
  PerVertex<Arc> toward;  // The parity's arc out of each vertex, or kNoArc.
};

// A step that returns false has spoilt its draft.
class GroupEditor {
 public:
  // What the problem refers to must outlive it.
  explicit GroupEditor(const DirectedProblem& problem);

  // Null for the lengths.
  void set_prices(const ArcValues* prices);
  [[nodiscard]] double cost(const DraftGroup& draft) const;

  [[nodiscard]] DraftGroup empty() const { return {{}, PerVertex<Arc>(graph_.vertex_count(), kNoArc)}; }
  // Empty unless the group is systematic, and its parity is a tree with one link into the destination.
  [[nodiscard]] std::optional<DraftGroup> draft_of(const XorGroup& group) const;
  [[nodiscard]] XorGroup group_of(DraftGroup draft) const;
  // The cheapest, whatever its delays and risks.
  [[nodiscard]] std::optional<DraftGroup> cheapest_pair(Vertex source);
  // Whether the signal is within its delay, and no listed failure loses it.
  [[nodiscard]] bool is_sound(const DraftGroup& draft, int signal) const;
  [[nodiscard]] bool is_sound(const DraftGroup& draft) const;

  [[nodiscard]] bool add(DraftGroup& draft, Vertex source, bool parity_first);
  void remove(DraftGroup& draft, int signal) const;
  // A new parity tree round the primaries, which the signals join in order.
  [[nodiscard]] bool reroute_parity(DraftGroup& draft);
  // New primaries, and a new trunk from where the parity is whole, by one flow. They may not be sound.
  [[nodiscard]] bool reroute_flow(DraftGroup& draft);
  // The same, after a new tree that gathers the parity at the hub.
  [[nodiscard]] bool reroute_through(DraftGroup& draft, Vertex hub);
  // For each vertex, the least that add() can cost. The draft must have a signal.
  [[nodiscard]] const PerVertex<double>& least_additions(const DraftGroup& draft);

  [[nodiscard]] Work take_work() { return router_.take_work(); }

 private:
  [[nodiscard]] double longest(Vertex source) const;
  [[nodiscard]] ArcPath parity_way(const DraftGroup& draft, Vertex from) const;
  [[nodiscard]] bool loses_primary(const DraftGroup& draft, const EdgeFailure& failure, int but) const;
  void open_unused(const DraftGroup& draft);
  void aim_at_parity(const DraftGroup& draft);
  void prune(DraftGroup& draft) const;
  [[nodiscard]] bool route_primary(DraftGroup& draft, int signal);
  [[nodiscard]] bool route_branch(DraftGroup& draft, int signal);
  [[nodiscard]] bool route_flow(DraftGroup& draft, Vertex hub);

  const DestinationGraph& graph_;
  const Failures& failures_;
  const PerVertex<double>& longest_;
  Router router_;
  ArcValues prices_;
  PerVertex<double> to_destination_, to_parity_;  // Goals, as the router takes them.
  PerVertex<double> additions_;
  PerEdge<std::uint8_t> is_risky_;  // For the parity of the signal that is being routed.
};

}  // namespace hitless::pricing
