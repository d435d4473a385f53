// The designs that one destination knows, and the transitions between them. A design is one routed group. A
// graft adds a signal to it and leaves the other routes alone, and a prune is the reverse. No capacity is
// reserved, so a part of a good group can run now, on that group's routes, and gain the other signals as they
// come.
//
// At duals y, a graft from source v that adds cost c gains y_v - c. A design's look-ahead gain G is the most
// that a run of known grafts can gain from it:
//   G(S) = max(0, max over grafts from S to T of y_v - c + G(T))
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include <boost/container_hash/hash.hpp>

#include "hitless/planner.h"
#include "live/group_judge.h"
#include "pricing/graph/failures.h"
#include "pricing/xor/exact_pricer.h"

namespace hitless::live {

struct KnownDesign;

// What happens to one copy. The fields are those of a Step.
struct Transition {
  Step::Kind kind = Step::Kind::kOpen;
  KnownDesign* from = nullptr;
  KnownDesign* to = nullptr;
  int signal = -1;
  std::vector<int> origins;

  [[nodiscard]] double cost() const;
};

struct KnownDesign {
  std::shared_ptr<const Design> design;
  std::vector<pricing::Vertex> sources;  // By signal, as are the next three.
  std::vector<int> ranks;                // As in a Fingerprint.
  std::vector<double> own_lengths;
  std::vector<std::optional<Transition>> exits;  // The transition that removes it, found when first needed.

  // Set by prepare_grafts(), if it can be grafted on to: its paths, and for each vertex a lower bound on what
  // a graft from there adds, which is infinite once tried.
  std::optional<pricing::XorGroup> routed;
  pricing::PerVertex<float> graft_bounds;
  bool grafts_prepared = false;
  bool verified = false;

  bool is_reference = false;  // The last LP used it, or it was running then.
  bool has_parts = false;     // Whether its exits are known, and those of the designs that they lead to.
  bool marked = false;        // By sweep(), if it is to be kept.
  double look_ahead_gain = 0;
  Units count = 0;

  [[nodiscard]] bool is_idle(int signal) const { return std::ranges::binary_search(design->idle, signal); }
};

class DesignCatalogue {
 public:
  // Of the plan it reads the network, the scheme, the cap and the protection. Both must outlive it.
  DesignCatalogue(const Plan& base_plan, const pricing::DestinationGraph& graph);

  [[nodiscard]] std::size_t size() const { return designs_.size(); }
  [[nodiscard]] const Network& network() const { return base_plan_.network; }
  [[nodiscard]] bool is_valid(const Group& group) { return !judge_.fault_of(group); }
  KnownDesign& add(const Group& group, std::span<const int> idle = {});
  KnownDesign& add(const pricing::Column& column);
  KnownDesign& with_idle(const KnownDesign& known, std::span<const int> idle);
  // Throws InternalError.
  void verify(KnownDesign& known);
  // Finds the paths and bounds that new grafts need. False if that took no work.
  bool prepare_grafts(KnownDesign& known) const;

  // The 1+1 design from this source: the cheapest known of one signal, which beyond single spans may take
  // more than two routes. It is routed here unless one has been offered.
  [[nodiscard]] KnownDesign& pair(pricing::Vertex source);
  void offer_pair(KnownDesign& known);
  // The known transitions that add a signal from this source.
  [[nodiscard]] const std::vector<Transition>& entries(pricing::Vertex source) const {
    return entries_[source];
  }
  // The transition that removes this signal.
  [[nodiscard]] const Transition& exit(KnownDesign& known, int signal);
  // Turns a signal with traffic into a free slot, or the reverse.
  [[nodiscard]] Transition toggle(KnownDesign& known, int signal);
  // Routes a new XOR graft, and adds it to the entries if it costs less than `cutoff`.
  bool find_graft(KnownDesign& known, pricing::Vertex source, double cutoff);
  // Such a graft, which is not entered. With `charges`, those are what its arcs cost.
  [[nodiscard]] std::optional<Transition> route_graft(KnownDesign& known, pricing::Vertex source,
                                                      double cutoff,
                                                      const pricing::ArcValues* charges = nullptr);

  // Takes new duals, of which those at 0 change nothing, and the reference designs: those that are best at
  // them. It lists the parts of each, and sets the look-ahead gains.
  void learn(const pricing::PerVertex<double>& duals, std::span<KnownDesign* const> references,
             Budget& budget);

  // Garbage collection. Once enough has been added, forgets the designs that are no part of a running design
  // or of a reference design.
  void sweep() noexcept;

 private:
  using Key = std::vector<std::int32_t>;

  // `numbers` gets each signal's number in the design.
  KnownDesign& intern(const Group& group, std::span<const int> idle, std::vector<int>& numbers);
  void add_entry(Transition transition);
  void raise_look_ahead_gain(KnownDesign& known, double look_ahead_gain);
  std::vector<KnownDesign*> best_parts(std::span<KnownDesign* const> designs, Budget& budget);
  void add_parts(KnownDesign& reference);
  void add_linear_parts(KnownDesign& reference, Budget& budget);

  const Plan& base_plan_;
  const pricing::DestinationGraph& graph_;
  NodeId destination_;
  GroupJudge judge_;
  std::optional<pricing::Failures> failures_;  // Beyond single spans, once pair() has needed them.
  int max_xor_signals_;                        // No new graft makes a larger group.
  std::vector<std::unique_ptr<KnownDesign>> designs_;
  std::unordered_map<Key, KnownDesign*, boost::hash<Key>> by_group_, by_column_;
  pricing::PerVertex<std::vector<Transition>> entries_;
  pricing::PerVertex<double> duals_;
  pricing::PerVertex<KnownDesign*> pairs_;
  std::int64_t last_id_;
  std::int64_t last_id_seen_ = last_id_;  // By sweep().
  std::size_t sweep_at_ = 0;
};

}  // namespace hitless::live
