// Local search for improving groups at directed prices. Each start is grown greedily, and then the most
// promising are ruined in part and recreated. One search serves one query.
#pragma once

#include <map>
#include <random>
#include <vector>

#include "pricing/directed/group_editor.h"

namespace hitless::pricing {

class GroupSearch {
 public:
  // All must outlive it, and the editor must have the query's prices.
  GroupSearch(const DestinationGraph& graph, GroupEditor& editor, const XorQuery& query,
              std::mt19937_64& random, Budget& budget);

  // Any draft will do: signals that are out of scope are dropped, and those that are not sound rerouted.
  void start_from(DraftGroup draft);
  // Tries this many changes, among the best `breadth` of the groups that it has.
  void shake(int changes, int breadth);

  [[nodiscard]] bool has_found() const { return !found_.empty(); }
  // The sound groups that improve, best first, and one for each multiset.
  [[nodiscard]] std::vector<XorGroup> best(std::size_t max_count) const;

 private:
  struct Rated {
    DraftGroup draft;
    double reduced_cost = kInfinity;
  };

  [[nodiscard]] int below(std::size_t count) { return static_cast<int>(random_() % count); }
  [[nodiscard]] bool is_exhausted();
  // Keeps it if it improves.
  Rated rate(DraftGroup draft);
  [[nodiscard]] Rated with_added(const DraftGroup& draft, Vertex source);
  [[nodiscard]] Rated grown(Rated rated);
  void repair(DraftGroup& draft);
  [[nodiscard]] bool change(DraftGroup& draft);

  const DestinationGraph& graph_;
  GroupEditor& editor_;
  const XorQuery& query_;
  std::mt19937_64& random_;
  Budget& budget_;
  std::vector<Vertex> earners_;
  std::vector<Rated> pool_;
  std::map<Sources, Rated> found_;
};

}  // namespace hitless::pricing
