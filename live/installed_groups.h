// What runs at one destination: how many copies of each design. Moves go into a journal, and can be undone
// until they are committed.
//
// A new signal takes the transition with the least score: the cost that it adds, plus the expected gain of
// the copy that it changes, less that of the copy that it makes. A copy's expected gain is its design's
// look-ahead gain G (design_catalogue.h), which fades as more copies wait for the same signals. That keeps
// waiting groups few, and corrects the duals where the traffic departs from them, as the sum-of-squares rule
// does in online bin packing. With T units at V vertices, h = kFirstCopyShare and p = kFadeScale,
//   expected gain(copy n of S) = G(S) max(0, h - (n - 1) / (1 + p sqrt(T / V)))
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/schemes/destination_problem.h"
#include "live/design_catalogue.h"
#include "live/ledger.h"
#include "live/roster.h"

namespace hitless::live {

using engine::Traffic;

struct Move {
  Transition transition;
  Units copies = 0;
};

[[nodiscard]] double cost_of(std::span<const Move> moves);
// How many of the units that are left to admit the next move may take.
[[nodiscard]] Units portion_of(Units units);

// On the search for new grafts, in one call.
struct GraftLimits {
  int prepared = 0;  // Designs prepared for grafts, each by a search of the graph.
  int tries = 0;     // Each routes one graft, from the least bound up.
};

// Its parts refer to each other, so it stays where it was made.
class InstalledGroups {
 public:
  InstalledGroups(const Plan& base_plan, const pricing::Incidence& incidence, NodeId destination);
  InstalledGroups(const InstalledGroups&) = delete;
  InstalledGroups& operator=(const InstalledGroups&) = delete;

  [[nodiscard]] const pricing::DestinationGraph& graph() const { return graph_; }
  [[nodiscard]] DesignCatalogue& catalogue() { return catalogue_; }
  [[nodiscard]] const std::vector<KnownDesign*>& running() const { return running_; }
  [[nodiscard]] const Traffic& traffic() const { return traffic_; }  // The signals that are not idle.
  [[nodiscard]] bool is_empty() const { return total_ == 0; }
  [[nodiscard]] double cost() const;
  // Of the last of the design's copies, once there are `more` of them.
  [[nodiscard]] double expected_gain(const KnownDesign* known, Units more) const;
  // From before the first move, it keeps its loads there. The ledger must outlive it.
  void report_to(Ledger& ledger) { ledger_ = &ledger; }
  // From before the first release. It too must outlive it.
  void heed(const Oversight& oversight) { oversight_ = &oversight; }

  // Takes the duals and the groups of the LP for some traffic, which is then the traffic studied.
  void learn(const Traffic& traffic, const pricing::PerVertex<double>& duals,
             std::vector<KnownDesign*> references, Budget& budget);

  void admit(pricing::Vertex source, Units units);
  // Returns how many of the units found a free slot.
  Units fill_slots(pricing::Vertex source, Units units);
  // Admits as many of the units as it can by grafts that cost less than `cutoff`.
  void graft(pricing::Vertex source, Units units, double cutoff);
  // The source must have as many that the oversight lets go.
  void release(pricing::Vertex source, Units units);
  // Throws InputError if fewer of the source's units sit there.
  void release(pricing::Vertex source, Units units, const Seat& seat);
  // Releases what is not wanted, uses the free slots, and closes what still carries nothing.
  void release_beyond(const Traffic& wanted);

  // The moves that open these copies, with free slots where they carry more than `traffic`.
  [[nodiscard]] std::vector<Move> openings(std::span<const std::pair<KnownDesign*, Units>> copies,
                                           Traffic traffic);
  // The fewest moves that leave only what these openings would.
  [[nodiscard]] std::vector<Move> replacing_all(std::vector<Move> openings) const;
  void make(Move move);

  [[nodiscard]] const std::vector<Move>& journal() const { return journal_; }
  void undo_to(std::size_t length) noexcept;
  void commit() noexcept { journal_.clear(); }
  // Forgets the designs that are no longer needed, or once interrupted, leaves that to a later call. The
  // journal must be empty.
  void tidy(const Interruption& interruption) noexcept;

 private:
  struct Choice {
    const Transition* transition = nullptr;
    double score = pricing::kInfinity;
  };

  // Unless `looks_ahead`, these weigh grafts only, at their plain cost. A choice scores below `cutoff`.
  [[nodiscard]] Choice best_entry(pricing::Vertex source, Units copies, bool looks_ahead);
  [[nodiscard]] Choice choose(pricing::Vertex source, Units copies, bool looks_ahead, double cutoff);
  void shift(KnownDesign* known, Units copies) noexcept;

  pricing::DestinationGraph graph_;
  DesignCatalogue catalogue_;
  GraftLimits graft_limits_;
  std::vector<KnownDesign*> running_;  // In order of id.
  Traffic traffic_, studied_;
  Units total_ = 0, studied_total_ = 0;
  std::vector<Move> journal_;
  Ledger* ledger_ = nullptr;
  const Oversight* oversight_ = nullptr;
};

}  // namespace hitless::live
