#include "engine/rounding.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hitless::engine {
namespace {

constexpr double kNearlyWhole = 1e-6;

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

 private:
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

  Traffic rest_;
  const Pool& pool_;
  Placement placement_;
};

}  // namespace

Placement round_counts(Master master, const Traffic& traffic, const pricing::Basin& basin, Pool& pool,
                       const std::function<void(const Master&)>& reprice, Budget& budget) {
  Rounder rounder(traffic, pool);
  while (rounder.place_from(master.basis()) && !rounder.is_done()) {
    master.leave(rounder.rest());
    if (!master.solve(budget)) break;
    reprice(master);
    if (!master.solve(budget)) break;
  }
  Placement placement = rounder.finish();
  shed_surplus(placement, traffic, basin, pool);
  return placement;
}

}  // namespace hitless::engine
