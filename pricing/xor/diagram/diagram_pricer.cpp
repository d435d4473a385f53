#include "pricing/xor/diagram/diagram_pricer.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "model/work.h"
#include "pricing/xor/diagram/cost_to_go.h"
#include "pricing/xor/diagram/numbering.h"
#include "pricing/xor/nonsystematic.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

// Labels kept in a layer when pricing; some dozens of groups come of them.
constexpr std::size_t kBeam = 400;
constexpr std::size_t kMaxTies = 1000;  // In a layer. More take longer than a pass without rounding.

// A path from the first layer.
struct Label {
  std::uint32_t state = 0;
  std::uint32_t multiset = 0;
  double reduced_cost = 0;
  double estimate = 0;       // With the least cost to go.
  std::uint32_t parent = 0;  // In the layer before.
  std::uint32_t transition = 0;
  std::uint32_t shape = 0;
};

// What a whole path does with the edges.
struct Uses {
  std::vector<Arc> arcs;
  std::vector<Edge> parity;
  double cost = 0;
};

// Numbers the multisets within a scope. The empty one is 0.
class Multisets {
 public:
  static constexpr std::uint32_t kOutOfScope = ~0U;

  explicit Multisets(const XorScope& scope) : scope_(scope) {}

  [[nodiscard]] const Sources& operator[](std::uint32_t multiset) const { return sources_[multiset]; }

  std::uint32_t add(std::uint32_t multiset, Vertex source, int copies) {
    for (; copies > 0 && multiset != kOutOfScope; --copies) {
      const std::uint32_t sum = known_sums_(std::uint64_t{multiset} << 32U | 1U * index(source));
      if (sum == sums_.size()) sums_.push_back(number_with(multiset, source));
      multiset = sums_[sum];
    }
    return multiset;
  }

 private:
  std::uint32_t number_with(std::uint32_t multiset, Vertex source) {
    if (!scope_.has_room(sources_[multiset], source)) return kOutOfScope;
    Sources sources = with(sources_[multiset], source);
    const auto [entry, is_new] = numbers_.try_emplace(sources, static_cast<std::uint32_t>(sources_.size()));
    if (is_new) sources_.push_back(std::move(sources));
    return entry->second;
  }

  const XorScope& scope_;
  std::vector<Sources> sources_{Sources()};
  std::unordered_map<Sources, std::uint32_t, MultisetHash> numbers_;
  Numbering known_sums_;
  std::vector<std::uint32_t> sums_;
};

class DiagramPricer final : public ExactXorPricer {
 public:
  DiagramPricer(const DestinationGraph& graph, Diagram diagram, std::size_t memory)
      : graph_(graph),
        diagram_(std::move(diagram)),
        to_go_(graph, diagram_),
        max_labels_(memory / (4 * sizeof(Label))) {}

  // Rounded bounds cannot tell the groups that tie from those that improve, so a proof follows each of those
  // at its exact cost. If they are too many, the rounding ends.
  XorAnswer price(const XorQuery& query, Budget& budget) override {
    if (diagram_.value_count == 0) return {Outcome::kComplete, {}};
    if (!to_go_.label(query, budget)) return {};
    const double least = to_go_.at(0, 0, 0, budget);
    if (least >= 0) return {Outcome::kComplete, {}};
    const std::size_t width =
        least < -to_go_.error() ? kBeam : std::max(kBeam, std::min(kMaxTies, max_width()));
    XorAnswer answer = pass_forward(
        query.scope, 0, width, [](const Sources&) { return kInfinity; }, budget);
    if (answer.outcome == Outcome::kOutOfMemory && answer.groups.empty() && to_go_.is_rounded()) {
      to_go_.stop_rounding();
      return price(query, budget);
    }
    if (answer.outcome != Outcome::kComplete || !answer.groups.empty()) answer.outcome = Outcome::kIncomplete;
    return answer;
  }

  XorAnswer enumerate(const XorQuery& query, const XorListing& listing, Budget& budget) override {
    if (diagram_.value_count == 0) return {Outcome::kComplete, {}};
    if (!to_go_.label(query, budget)) return {};
    XorAnswer answer = pass_forward(query.scope, listing.threshold, max_width(), listing.known_cost, budget);
    if (answer.groups.size() > listing.max_groups) answer.outcome = Outcome::kOutOfMemory;
    return answer;
  }

 private:
  [[nodiscard]] std::size_t max_width() const {
    return std::max<std::size_t>(1, max_labels_ / diagram_.layers.size());
  }

  // Where a layer has more than `width` labels it keeps those with the least estimates, and the answer is not
  // complete.
  XorAnswer pass_forward(const XorScope& scope, double threshold, std::size_t width,
                         const std::function<double(const Sources&)>& known_cost, Budget& budget) const {
    XorAnswer answer{Outcome::kComplete, {}};
    std::vector<std::vector<Label>> labels{{Label{}}};
    Multisets multisets(scope);
    // A full layer's labels each lead on at about the same estimate, and fill the next.
    double cutoff = threshold;
    for (std::size_t i = 0; i + 1 < diagram_.layers.size(); ++i) {
      std::vector<Label> next = follow(i, labels.back(), cutoff, multisets, budget);
      budget.spend(work::kForwardLabel * std::ssize(next));
      if (budget.exhausted()) return {};
      if (next.size() < width) cutoff = threshold;
      if (next.size() > width) {
        const auto estimate = [&](const Label& l) { return std::tuple(l.estimate, l.state, l.multiset); };
        std::vector<decltype(estimate(next.front()))> ranks(next.size());
        std::transform(next.begin(), next.end(), ranks.begin(), estimate);
        std::nth_element(ranks.begin(), ranks.begin() + static_cast<std::ptrdiff_t>(width), ranks.end());
        std::erase_if(next, [&](const Label& l) { return estimate(l) >= ranks[width]; });
        cutoff = std::min(threshold, std::nextafter(std::get<0>(ranks[width]), kInfinity) + to_go_.error());
        answer.outcome = Outcome::kOutOfMemory;
      }
      labels.emplace_back(next.begin(), next.end());
    }
    for (const Label& last : labels.back()) {
      if (last.multiset == 0) continue;
      if (budget.exhausted()) return {Outcome::kIncomplete, std::move(answer.groups)};
      const Sources& sources = multisets[last.multiset];
      const Uses uses = uses_of(last, labels);
      budget.spend(work::kReadPathEdge * graph_.edge_count());
      if (uses.cost >= known_cost(sources) * (1 - kTolerance)) continue;
      answer.groups.push_back(group_of(scope.scheme, sources, uses, budget));
    }
    return answer;
  }

  std::vector<Label> follow(std::size_t i, const std::vector<Label>& labels, double threshold,
                            Multisets& multisets, Budget& budget) const {
    const Layer& layer = diagram_.layers[i];
    const std::array<Vertex, 2> ends = graph_.ends(layer.edge);
    std::vector<Label> next;
    next.reserve(2 * labels.size());
    // Labels in one state are neighbours, and share its ways on.
    boost::container::small_vector<Label, 8> ways;
    for (std::uint32_t parent = 0; parent < labels.size() && !budget.exhausted(); ++parent) {
      const Label& label = labels[parent];
      if (parent == 0 || labels[parent - 1].state != label.state) {
        ways.clear();
        diagram_.for_each_successor(i, label.shape, label.state, [&](auto at, auto shape, auto state) {
          ways.push_back(
              {state, 0, to_go_.cost(i, at), to_go_.at(i + 1, shape, state, budget), 0, at, shape});
        });
      }
      for (Label way : ways) {
        way.reduced_cost += label.reduced_cost;
        way.estimate += way.reduced_cost;
        if (way.estimate >= threshold) continue;
        way.parent = parent;
        const std::array<int, 2>& signals = layer.transitions[way.transition].signals;
        way.multiset = multisets.add(multisets.add(label.multiset, ends[0], signals[0]), ends[1], signals[1]);
        if (way.multiset != Multisets::kOutOfScope) next.push_back(way);
      }
    }
    const auto key = [](const Label& l) {
      return std::tie(l.state, l.multiset, l.reduced_cost, l.parent, l.transition);
    };
    std::sort(next.begin(), next.end(), [&](const Label& a, const Label& b) { return key(a) < key(b); });
    const auto alike = [](const Label& a, const Label& b) {
      return a.state == b.state && a.multiset == b.multiset;
    };
    next.erase(std::unique(next.begin(), next.end(), alike), next.end());
    return next;
  }

  [[nodiscard]] Uses uses_of(Label label, const std::vector<std::vector<Label>>& labels) const {
    Uses uses;
    for (std::size_t i = diagram_.layers.size() - 1; i-- > 0; label = labels[i][label.parent]) {
      const Edge edge = diagram_.layers[i].edge;
      const EdgeUse use = diagram_.layers[i].transitions[label.transition].use;
      if (use == EdgeUse::kUnused) continue;
      uses.cost += graph_.lengths()[edge];
      if (use == EdgeUse::kInParity || use == EdgeUse::kOutwardParity) {
        uses.parity.push_back(edge);
      } else {
        uses.arcs.push_back(arc_of(edge, use));
      }
    }
    return uses;
  }

  [[nodiscard]] XorGroup group_of(Scheme scheme, const Sources& sources, const Uses& uses,
                                  Budget& budget) const {
    if (!is_systematic(scheme)) return nonsystematic_group(graph_, sources, uses.arcs, budget);
    PerEdge<Arc> primaries(graph_.edge_count(), kNoArc);
    for (const Arc arc : uses.arcs) primaries[edge_of(arc)] = arc;
    budget.spend(work::kBuildGroup + work::kBuildGroupEdge * graph_.edge_count());
    return systematic_group(graph_, sources, std::move(primaries), uses.parity);
  }

  const DestinationGraph& graph_;
  Diagram diagram_;
  CostToGo to_go_;
  std::size_t max_labels_;
};

}  // namespace

std::unique_ptr<ExactXorPricer> make_diagram_pricer(const DestinationGraph& graph, Diagram diagram,
                                                    std::size_t memory) {
  return std::make_unique<DiagramPricer>(graph, std::move(diagram), memory);
}

}  // namespace hitless::pricing
