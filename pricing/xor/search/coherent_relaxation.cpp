#include "pricing/xor/search/coherent_relaxation.h"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "model/work.h"

namespace hitless::pricing {
namespace {

// Of a span's length beside its multipliers, in choosing where to branch.
constexpr double kLengthWeight = 0.5;
// As a share of a group's cost. Every move pays it, so that no solution holds a needless free move.
constexpr double kMinPrice = 2e-14;
// As a share of a group's cost. A bound passes its target by this much, so that rounding cannot take it back.
constexpr double kClearance = 1e-4;

}  // namespace

RoutingRegion::RoutingRegion(const DestinationGraph& graph, const Sources& all_sources,
                             std::span<const Arc> allowed)
    : sources(all_sources), arcs(allowed.begin(), allowed.end()) {
  std::vector<Vertex> vertices(sources.begin(), sources.end());
  vertices.push_back(kDestination);
  for (const Arc arc : arcs) vertices.insert(vertices.end(), {graph.tail(arc), graph.head(arc)});
  std::sort(vertices.begin(), vertices.end());
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  const auto number_of = [&](Vertex v) {
    return static_cast<int>(std::lower_bound(vertices.begin(), vertices.end(), v) - vertices.begin());
  };
  subgraph.vertex_count = static_cast<int>(vertices.size());
  for (const Vertex source : sources) starts.push_back(number_of(source));

  // Inward arcs from the destination out, and then outward ones back: the order in which costs spread.
  const auto order = [](Arc arc) {
    return index(arc) % 2 == 0 ? std::pair(0, index(arc)) : std::pair(1, -index(arc));
  };
  std::sort(arcs.begin(), arcs.end(), [&](Arc a, Arc b) { return order(a) < order(b); });
  std::map<Edge, int> numbers;
  for (const Arc arc : arcs) {
    subgraph.arcs.push_back({number_of(graph.tail(arc)), number_of(graph.head(arc))});
    lengths.push_back(graph.length(arc));
    spans.push_back(numbers.try_emplace(edge_of(arc), static_cast<int>(numbers.size())).first->second);
  }
  span_count = static_cast<int>(numbers.size());
}

CoherentRelaxation::CoherentRelaxation(const RoutingRegion& region, CodeTree code, double scale)
    : region_(&region), code_(std::move(code)), scale_(scale), subgroups_(code_.signal_count() + 1) {
  for (int number = 0; number < std::ssize(subgroups_); ++number) {
    Subgroup& subgroup = subgroups_[number];
    subgroup.signals = code_.signals_in(number);
    subgroup.allowed.assign(1, ~SubgroupSet{0});
    for (const int signal : subgroup.signals) {
      subgroup.starts.push_back(region.starts[signal]);
      for (std::size_t i = 0, count = subgroup.allowed.size(); i < count; ++i) {
        subgroup.allowed.push_back(subgroup.allowed[i] & code_.side(signal, number));
      }
    }
    subgroup.cliques.resize(subgroup.allowed.size());
    subgroup.prices.resize(subgroup.allowed.size() * region.arcs.size());
  }
  find_cliques();
  multipliers.resize(region.span_count * cliques_);
  labels.assign(region.span_count, ~SubgroupSet{0});
}

// Lists the cuts of the code tree that give cliques. One is skipped if the cut edges of a piece meet it at
// different subgroups: no stream then forces the label into that piece, and cutting more does better.
void CoherentRelaxation::find_cliques() {
  for (std::uint32_t cut = 1; cut < 1U << code_.signal_count(); ++cut) {
    std::vector<SignalSet> pinning;
    int touched = 0;
    for (const Subgroup& subgroup : subgroups_) {
      SignalSet carried = 0;
      for (std::size_t i = 0; i < subgroup.signals.size(); ++i)
        carried |= (cut >> subgroup.signals[i] & 1U) << i;
      pinning.push_back(carried);
      touched += carried != 0 ? 1 : 0;
    }
    if (touched != std::popcount(cut) + 1) continue;
    for (std::size_t i = 0; i < subgroups_.size(); ++i) {
      for (SignalSet carried = pinning[i]; carried != 0 && carried < subgroups_[i].cliques.size();
           carried = (carried + 1) | pinning[i])
        subgroups_[i].cliques[carried].push_back(cliques_);
    }
    ++cliques_;
  }
}

// The arcs whose labels or multipliers have changed since the last call.
std::vector<int> CoherentRelaxation::stale_arcs() {
  std::vector<int> arcs;
  for (int arc = 0; arc < std::ssize(region_->spans); ++arc) {
    const int span = region_->spans[arc];
    const auto first = multipliers.begin() + span * cliques_;
    if (priced_labels_.empty() || labels[span] != priced_labels_[span] ||
        !std::equal(first, first + cliques_, priced_multipliers_.begin() + span * cliques_))
      arcs.push_back(arc);
  }
  priced_labels_ = labels;
  priced_multipliers_ = multipliers;
  return arcs;
}

// Returns whether any price has changed.
bool CoherentRelaxation::set_prices(Subgroup& subgroup, std::span<const int> arcs) const {
  bool changed = false;
  for (SignalSet carried = 1; carried < subgroup.allowed.size(); ++carried) {
    for (const int arc : arcs) {
      const int span = region_->spans[arc];
      double price = (subgroup.allowed[carried] & labels[span]) != 0
                         ? region_->lengths[arc] + kMinPrice * scale_
                         : kInfinity;
      for (const int clique : subgroup.cliques[carried]) price += multipliers[span * cliques_ + clique];
      changed =
          std::exchange(subgroup.prices[carried * region_->arcs.size() + arc], price) != price || changed;
    }
  }
  return changed;
}

CoherentRelaxation::Value CoherentRelaxation::evaluate(double enough, SubgroupSolvers& solvers,
                                                       Budget& budget) {
  const std::vector<int> arcs = stale_arcs();
  budget.spend(work::kCompareMultiplier * std::ssize(multipliers));
  for (Subgroup& subgroup : subgroups_) {
    if (set_prices(subgroup, arcs) || subgroup.cost < 0) {
      subgroup.cost =
          solvers.trees.solve({region_->subgraph, subgroup.starts, subgroup.prices}, subgroup.moves, budget);
      subgroup.is_bound = subgroup.signals.size() == 1;
    }
    budget.spend(work::kStreamPrice * std::ssize(subgroup.allowed) * std::ssize(arcs) +
                 work::kEvaluateSubgroup);
  }
  while (true) {
    double cost = -std::accumulate(multipliers.begin(), multipliers.end(), 0.0);
    Subgroup* smallest = nullptr;
    int inexact = 0;
    for (Subgroup& subgroup : subgroups_) {
      cost += subgroup.cost;
      if (subgroup.is_bound) continue;
      ++inexact;
      if (smallest == nullptr || subgroup.signals.size() < smallest->signals.size()) smallest = &subgroup;
    }
    if (smallest == nullptr || cost < enough) return {cost, smallest == nullptr};
    // For the last and largest subgroup, it is enough to show that the total stays above `enough`.
    const double tree = smallest->cost;
    const double surplus = cost - enough - kClearance * scale_;
    const double cutoff = inexact == 1 && surplus > 0 && surplus < kInfinity ? tree - surplus : tree;
    const double value = solvers.search.solve({region_->subgraph, smallest->starts, smallest->prices}, cutoff,
                                              smallest->moves, budget);
    if (value >= cutoff && value < tree) return {cost - tree + value, true};
    smallest->cost = std::min(value, tree);
    smallest->is_bound = true;
  }
}

std::optional<CoherentRelaxation::Conflict> CoherentRelaxation::worst_conflict() const {
  std::vector<SubgroupSet> left = labels;
  std::optional<Conflict> worst;
  double worst_weight = -1;
  for (int number = 0; number < std::ssize(subgroups_); ++number) {
    const Subgroup& subgroup = subgroups_[number];
    for (const auto& [arc, carried] : subgroup.moves) {
      const int span = region_->spans[arc];
      for (SignalSet rest = carried; rest != 0 && left[span] != 0; rest &= rest - 1) {
        const SubgroupSet side = code_.side(subgroup.signals[std::countr_zero(rest)], number);
        if ((left[span] &= side) != 0) continue;
        const auto first = multipliers.begin() + span * cliques_;
        const double weight = std::accumulate(first, first + cliques_, kLengthWeight * region_->lengths[arc]);
        if (weight > worst_weight) std::tie(worst, worst_weight) = std::pair(Conflict{span, side}, weight);
      }
    }
  }
  return worst;
}

std::vector<Hop> CoherentRelaxation::hops() const {
  std::vector<Hop> hops;
  for (int number = 0; number < std::ssize(subgroups_); ++number) {
    const Subgroup& subgroup = subgroups_[number];
    for (std::size_t bit = 0; bit < subgroup.signals.size(); ++bit) {
      for (const auto& [arc, carried] : subgroup.moves) {
        if ((carried >> bit & 1U) != 0) hops.push_back({region_->arcs[arc], subgroup.signals[bit], number});
      }
    }
  }
  return hops;
}

bool CoherentRelaxation::step(double gain) {
  std::vector<double> slope(multipliers.size(), -1);
  for (const Subgroup& subgroup : subgroups_) {
    for (const auto& [arc, carried] : subgroup.moves) {
      for (const int clique : subgroup.cliques[carried]) ++slope[region_->spans[arc] * cliques_ + clique];
    }
  }
  double norm = 0;
  for (std::size_t i = 0; i < multipliers.size(); ++i)
    norm += multipliers[i] > 0 || slope[i] > 0 ? slope[i] * slope[i] : 0;
  if (norm == 0) return false;
  for (std::size_t i = 0; i < multipliers.size(); ++i)
    multipliers[i] = std::clamp(multipliers[i] + slope[i] * gain / norm, 0.0, scale_);
  return true;
}

}  // namespace hitless::pricing
