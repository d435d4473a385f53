#include "engine/corner.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

namespace hitless::engine {
namespace {

using pricing::kInfinity;
using pricing::Vertex;

// Past this the search stops, with the bound that it has reached.
constexpr std::size_t kMostResidues = 1 << 13;
constexpr Work kMostForSearch = kMillisecond / 2;  // Beyond it, diving and branching do better.
constexpr Work kWorkPerStep = 15;
constexpr double kSmallCount = 8;  // Paths are short, and do not use up larger ones.
// Of the many paths that tie, a short one that fits is wanted. So each step is charged a little, and more for
// each unit that it takes a count below 0. Both are shares of a unit's mean cost.
constexpr double kStepCharge = 3e-4;
constexpr double kShortfallCharge = 0.03;

}  // namespace

// Dijkstra's method. With a `unit` of 0 there are no charges, and it is exact.
class Corner::Search {
 public:
  Search(const Corner& corner, double most, double unit, Budget& budget)
      : corner_(corner), residues_(corner.residues_.value()), unit_(unit), best_(most) {
    list_steps(budget);
    labels_.resize(numbers_.size());
    labels_[0].length = 0;
    goal_ = number(residues_(corner.traffic_));
    Budget share = budget.part(kMostForSearch);
    for (queue_.emplace(0, 0); !queue_.empty() && queue_.top().first < best_;) {
      const auto [length, at] = queue_.top();
      if (at == goal_ || labels_.size() > kMostResidues || share.exhausted()) {
        best_ = length;
        break;
      }
      queue_.pop();
      if (length == labels_[at].length) leave(at, share);
    }
    budget.spend(share.spent());
  }

  // No path is shorter.
  [[nodiscard]] double bound() const { return best_; }

  [[nodiscard]] std::optional<std::vector<GroupId>> path() const {
    if (labels_[goal_].length == kInfinity) return std::nullopt;
    std::vector<GroupId> groups;
    for (int at = goal_; at != 0; at = labels_[at].parent) groups.push_back(steps_[labels_[at].step].group);
    return groups;
  }

 private:
  struct Step {
    double length = 0;
    GroupId group{};
    int residue = 0;
    std::vector<std::pair<int, double>> takes;  // From the small counts of the basis.
  };
  struct Label {
    double length = kInfinity;
    int parent = 0;
    int step = 0;
  };

  int number(const Residue& residue) {
    const int found = numbers_.number(residue);
    labels_.resize(numbers_.size());
    return found;
  }

  // The cheapest group of each residue, and to find a path that fits, the next too.
  void list_steps(Budget& budget) {
    constexpr Ranked kNone{kInfinity, {}};
    std::vector<std::array<Ranked, 2>> cheapest;
    for (const GroupId group : corner_.pool_.ids()) {
      const pricing::Column& column = corner_.pool_[group];
      Ranked ranked{std::max(0.0, corner_.query_.reduced_cost(column)), group};
      if (ranked.reduced_cost >= best_ || corner_.pool_.is_replaced(group)) continue;
      const int residue = numbers_.number(residues_(column.sources));
      cheapest.resize(numbers_.size(), {kNone, kNone});
      if (!(ranked < cheapest[residue][1]) || !corner_.query_.scope.allows(column.sources)) continue;
      for (Ranked& kept : cheapest[residue]) {
        if (ranked < kept) std::swap(ranked, kept);
      }
    }
    budget.spend(Work{30} * corner_.pool_.size());
    for (int residue = 1; residue < std::ssize(cheapest); ++residue) {
      for (std::size_t rank = 0; rank < (unit_ > 0 ? 2 : 1); ++rank) {
        const auto [reduced_cost, group] = cheapest[residue][rank];
        if (reduced_cost < kInfinity)
          steps_.push_back({reduced_cost + kStepCharge * unit_, group, residue, takes_of(group)});
      }
    }
    std::ranges::sort(steps_, {}, [](const Step& step) { return std::pair(step.length, step.group); });
  }

  [[nodiscard]] std::vector<std::pair<int, double>> takes_of(GroupId group) const {
    std::vector<std::pair<int, double>> takes;
    const std::vector<Master::Share>& basis = corner_.master_.basis();
    for (int i = 0; unit_ > 0 && i < std::ssize(basis); ++i) {
      if (basis[i].count >= kSmallCount) continue;
      double taken = 0;
      for (const Vertex source : corner_.pool_[group].sources) taken += corner_.inverse_[source][i];
      if (std::abs(taken) > pricing::kTolerance) takes.emplace_back(i, taken);
    }
    return takes;
  }

  void leave(int at, Budget& budget) {
    counts_.clear();
    for (const Master::Share& share : corner_.master_.basis()) counts_.push_back(share.count);
    for (int before = at; before != 0; before = labels_[before].parent) {
      for (const auto& [i, taken] : steps_[labels_[before].step].takes) counts_[i] -= taken;
    }
    for (int i = 0; i < std::ssize(steps_) && labels_[at].length + steps_[i].length < best_; ++i) {
      budget.spend(kWorkPerStep);
      Residue residue = numbers_[at];
      residues_.add(residue, numbers_[steps_[i].residue]);
      const int next = number(residue);
      double length = labels_[at].length + steps_[i].length;
      if (length >= labels_[next].length) continue;
      for (const auto& [row, taken] : steps_[i].takes)
        length += kShortfallCharge * unit_ * std::clamp(taken - counts_[row], 0.0, std::max(0.0, taken));
      if (length >= labels_[next].length) continue;
      labels_[next] = {length, at, i};
      if (next == goal_) best_ = std::min(best_, length);
      queue_.emplace(length, next);
    }
  }

  const Corner& corner_;
  const Residues& residues_;
  double unit_;
  double best_;
  int goal_ = 0;
  ResidueNumbers numbers_;
  std::vector<Step> steps_;
  std::vector<Label> labels_;  // By residue.
  std::vector<double> counts_;
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue_;
};

Corner::Corner(Master& master, const Traffic& traffic, const Pool& pool, Budget& budget)
    : master_(master),
      traffic_(traffic),
      pool_(pool),
      query_{scope_within(master.query().scope, traffic), master.query().duals},
      inverse_(master.inverse(budget)),
      residues_(inverse_.empty() ? std::nullopt : Residues::of(inverse_)) {}

double Corner::bound(double most, Budget& budget) const {
  return residues_ ? Search(*this, most, 0, budget).bound() : std::min(0.0, most);
}

std::optional<Corner::Path> Corner::find(double most, Budget& budget) const {
  if (!residues_) return std::nullopt;
  const double unit =
      master_.value() / static_cast<double>(std::accumulate(traffic_.begin(), traffic_.end(), Units{0}));
  std::optional<std::vector<GroupId>> groups =
      Search(*this, most + kShortfallCharge * unit, unit, budget).path();
  if (!groups) return std::nullopt;
  return Path{*groups, complete(*groups)};
}

// The counts are rounded, so it checks that they carry the traffic.
std::optional<Placement> Corner::complete(const std::vector<GroupId>& groups) const {
  Placement placement;
  for (const GroupId group : groups) ++placement.counts[group];
  for (std::size_t i = 0; i < master_.basis().size(); ++i) {
    auto [basic, count] = master_.basis()[i];
    for (const GroupId group : groups) {
      for (const Vertex source : pool_[group].sources) count -= inverse_[source][i];
    }
    if (const Units whole = std::llround(count); whole > 0) placement.counts[basic] += whole;
  }
  Traffic rest = traffic_;
  for (const auto& [group, count] : placement.counts) {
    for (const Vertex source : pool_[group].sources) rest[source] -= count;
  }
  if (std::any_of(rest.begin(), rest.end(), [](Units units) { return units != 0; })) return std::nullopt;
  return placement;
}

}  // namespace hitless::engine
