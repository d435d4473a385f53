// Gomory's corner relaxation (1965). Hold the LP's basis B, and let its counts go negative. A placement is
// then a choice of other groups a_j that makes B^-1 (t - sum a_j) whole, and it costs the LP's value and
// their reduced costs. Only the residues matter, so the best choice is a shortest path between residues. That
// is a bound, and where the counts stay positive, as large ones do,
// it is also the best placement of the pool's groups.
#pragma once

#include <optional>
#include <vector>

#include "engine/master.h"
#include "engine/residues.h"

namespace hitless::engine {

class Corner {
 public:
  struct Path {
    std::vector<GroupId> groups;         // One for each copy.
    std::optional<Placement> placement;  // With the basis, unless a count went negative.
  };

  // It finds and bounds nothing unless the master's last solve finished. All three must stay as they are, but
  // the pool may grow.
  Corner(Master& master, const Traffic& traffic, const Pool& pool, Budget& budget);

  // A path of reduced cost below `most`, which tries to keep the counts positive.
  [[nodiscard]] std::optional<Path> find(double most, Budget& budget) const;
  // At most `most`. No placement of the pool's groups that carries exactly the traffic has less reduced cost.
  [[nodiscard]] double bound(double most, Budget& budget) const;

 private:
  class Search;

  [[nodiscard]] std::optional<Placement> complete(const std::vector<GroupId>& groups) const;

  const Master& master_;
  const Traffic& traffic_;
  const Pool& pool_;
  pricing::Query query_;
  Master::Inverse inverse_;
  std::optional<Residues> residues_;
};

}  // namespace hitless::engine
