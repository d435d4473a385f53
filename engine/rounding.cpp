#include "engine/rounding.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "pricing/lp_limits.h"

namespace hitless::engine {
namespace {

using pricing::kNearlyWhole;

class Rounder {
 public:
  Rounder(Traffic traffic, const Pool& pool) : rest_(std::move(traffic)), pool_(pool) {}

  [[nodiscard]] const Traffic& rest() const { return rest_; }
  [[nodiscard]] bool is_done() const { return *std::max_element(rest_.begin(), rest_.end()) == 0; }

  // False if nothing could be placed.
  bool place_from(const std::vector<Master::Share>& basis) {
    bool placed = false;
    for (const auto& [group, count] : basis)
      placed = place(group, static_cast<Units>(count + kNearlyWhole)) || placed;
    if (placed) return true;
    std::vector<Master::Share> by_count = basis;
    std::stable_sort(by_count.begin(), by_count.end(), [](auto a, auto b) { return a.count > b.count; });
    for (const auto& [group, count] : by_count) {
      if (place(group, 1)) return true;
    }
    return false;
  }

  Placement finish() {
    for (const pricing::Vertex source : rest_.ids()) {
      if (rest_[source] > 0) place(pool_.find({source}).value(), rest_[source]);
    }
    return std::move(placement_);
  }

  // Places no copy that would carry nothing.
  bool place(GroupId group, Units count) {
    Units useful = 0;
    for (const pricing::Vertex source : pool_[group].sources) useful = std::max(useful, rest_[source]);
    count = std::min(count, useful);
    if (count == 0) return false;
    placement_.counts[group] += count;
    for (const pricing::Vertex source : pool_[group].sources) rest_[source] -= std::min(count, rest_[source]);
    return true;
  }

 private:
  Traffic rest_;
  const Pool& pool_;
  Placement placement_;
};

}  // namespace

Placement round_counts(const Master& master, std::span<const GroupId> first, const Traffic& traffic,
                       const pricing::Basin& basin, Pool& pool,
                       const std::function<void(const Master&)>& reprice, Budget& budget) {
  Rounder rounder(traffic, pool);
  std::optional<Master> rest;
  if (!first.empty()) {
    for (const GroupId group : first) rounder.place(group, 1);
    rest.emplace(master).leave(rounder.rest());
    if (!rest->solve(budget)) rest.reset();
  }
  // Little is left once the whole parts are placed, and a new LP for it is smaller than the old.
  for (bool small = false; rounder.place_from(rest ? rest->basis() : master.basis()) && !rounder.is_done();
       small = true) {
    if (small) {
      rest->leave(rounder.rest());
    } else {
      rest.emplace(pool, rounder.rest(), scope_within(master.query().scope, rounder.rest()));
    }
    if (!rest->solve(budget)) break;
    if (!reprice) continue;
    reprice(*rest);
    if (!rest->solve(budget)) break;
  }
  Placement placement = rounder.finish();
  shed_surplus(placement, traffic, basin, pool);
  return placement;
}

}  // namespace hitless::engine
