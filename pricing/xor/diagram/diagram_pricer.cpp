#include "pricing/xor/diagram/diagram_pricer.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "model/parallel.h"
#include "model/work.h"
#include "pricing/xor/nonsystematic.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

// Labels kept in a layer when pricing; some dozens of groups come of them.
constexpr std::size_t kBeam = 200;
constexpr std::size_t kStatesPerTask = 8192;  // States; fewer are not worth waking a thread for.

// A path from the first layer.
struct Label {
  std::uint32_t state = 0;
  std::uint32_t multiset = 0;
  double reduced_cost = 0;
  std::uint32_t parent = 0;  // In the layer before.
  std::uint32_t effect = 0;
};

// What a whole path does with the edges.
struct Uses {
  std::vector<Arc> arcs;
  std::vector<Edge> parity;
  double cost = 0;
};

Arc arc_of(Edge edge, EdgeUse use) {
  return use == EdgeUse::kOutward || use == EdgeUse::kOutwardParity ? reverse(inward_arc(edge))
                                                                    : inward_arc(edge);
}

// Numbers the multisets within a scope. The empty one is 0.
class Multisets {
 public:
  static constexpr std::uint32_t kOutOfScope = ~0U;

  explicit Multisets(const XorScope& scope) : scope_(scope) {}

  [[nodiscard]] const Sources& operator[](std::uint32_t multiset) const { return sources_[multiset]; }

  std::uint32_t add(std::uint32_t multiset, Vertex source, int copies) {
    for (; copies > 0 && multiset != kOutOfScope; --copies) {
      const auto [sum, is_new] =
          sums_.try_emplace(std::uint64_t{multiset} << 32U | 1U * index(source), kOutOfScope);
      if (is_new && scope_.has_room(sources_[multiset], source)) {
        Sources sources = with(sources_[multiset], source);
        sum->second =
            numbers_.try_emplace(sources, static_cast<std::uint32_t>(sources_.size())).first->second;
        if (sum->second == sources_.size()) sources_.push_back(std::move(sources));
      }
      multiset = sum->second;
    }
    return multiset;
  }

 private:
  const XorScope& scope_;
  std::vector<Sources> sources_{Sources()};
  std::unordered_map<Sources, std::uint32_t, MultisetHash> numbers_;
  std::unordered_map<std::uint64_t, std::uint32_t> sums_;
};

// Sets the least cost to go of each state. Most have one to three moves, unpredictably, so to spare a branch
// three are always tried, repeating the last if need be.
void label_states(const Layer& layer, std::size_t first, std::size_t last, const double* costs,
                  const double* after, double* here) {
  const Move* const moves = layer.moves.data();
  const auto through = [&](std::uint32_t i) { return costs[moves[i].effect()] + after[moves[i].state()]; };
  for (std::size_t state = first; state < last; ++state) {
    const std::uint32_t begin = layer.first_move[state];
    const std::uint32_t end = layer.first_move[state + 1];
    double least =
        std::min(std::min(through(begin), through(std::min(begin + 1, end - 1))), through(end - 1));
    for (std::uint32_t i = begin + 2; i + 1 < end; ++i) least = std::min(least, through(i));
    here[state] = least;
  }
}

class DiagramPricer final : public ExactXorPricer {
 public:
  DiagramPricer(const DestinationGraph& graph, Diagram diagram, std::size_t memory)
      : graph_(graph), layers_(std::move(diagram.layers)), max_labels_(memory / (4 * sizeof(Label))) {
    for (const Layer& layer : layers_) {
      to_go_.emplace_back(layer.state_count());
      effect_costs_.emplace_back(layer.effects.size());
    }
    to_go_.emplace_back(1, 0.0);
  }

  XorAnswer price(const XorQuery& query, Budget& budget) override {
    if (!pass_backward(query, budget)) return {};
    if (to_go_.front().empty() || to_go_.front()[0] >= 0) return {Outcome::kComplete, {}};
    XorAnswer answer = pass_forward(
        query.scope, 0, kBeam, [](const Sources&) { return kInfinity; }, budget);
    if (answer.outcome != Outcome::kComplete || !answer.groups.empty()) answer.outcome = Outcome::kIncomplete;
    return answer;
  }

  XorAnswer enumerate(const XorQuery& query, const XorListing& listing, Budget& budget) override {
    if (!pass_backward(query, budget)) return {};
    if (to_go_.front().empty()) return {Outcome::kComplete, {}};
    const std::size_t width = std::max<std::size_t>(1, max_labels_ / layers_.size());
    XorAnswer answer = pass_forward(query.scope, listing.threshold, width, listing.known_cost, budget);
    if (answer.groups.size() > listing.max_groups) answer.outcome = Outcome::kOutOfMemory;
    return answer;
  }

 private:
  [[nodiscard]] std::array<Vertex, 2> ends(const Layer& layer) const {
    return {graph_.head(inward_arc(layer.edge)), graph_.tail(inward_arc(layer.edge))};
  }

  [[nodiscard]] double cost_of(const Layer& layer, const Effect& effect, const XorQuery& query) const {
    const Arc arc = arc_of(layer.edge, effect.use);
    const double price = query.link_prices != nullptr ? (*query.link_prices)[arc] : graph_.length(arc);
    double cost = effect.use == EdgeUse::kUnused ? 0 : price;
    for (std::size_t i = 0; i < 2; ++i) {
      const Vertex v = ends(layer).at(i);
      if (effect.signals.at(i) > query.scope.max_from[v]) return kInfinity;
      cost -= effect.signals.at(i) * query.duals[v] * (1 - kTolerance);
    }
    return cost;
  }

  bool pass_backward(const XorQuery& query, Budget& budget) {
    for (std::size_t i = layers_.size(); i-- > 0;) {
      if (budget.exhausted()) return false;
      const Layer& layer = layers_[i];
      std::vector<double>& costs = effect_costs_[i];
      for (std::size_t e = 0; e < costs.size(); ++e) costs[e] = cost_of(layer, layer.effects[e], query);
      for_each_index((layer.state_count() + kStatesPerTask - 1) / kStatesPerTask, 1, [&](std::size_t part) {
        label_states(layer, part * kStatesPerTask, std::min(layer.state_count(), (part + 1) * kStatesPerTask),
                     costs.data(), to_go_[i + 1].data(), to_go_[i].data());
      });
      budget.spend(work::kPriceMove * std::ssize(layer.moves) + work::kPriceEffect * std::ssize(costs));
    }
    return true;
  }

  // Where a layer has more than `width` labels it keeps those with the least estimates, and the answer is not
  // complete.
  XorAnswer pass_forward(const XorScope& scope, double threshold, std::size_t width,
                         const std::function<double(const Sources&)>& known_cost, Budget& budget) const {
    XorAnswer answer{Outcome::kComplete, {}};
    std::vector<std::vector<Label>> labels{{Label{}}};
    Multisets multisets(scope);
    for (std::size_t i = 0; i < layers_.size(); ++i) {
      std::vector<Label> next = follow(i, labels.back(), threshold, multisets);
      budget.spend(work::kForwardLabel * std::ssize(next));
      if (budget.exhausted()) return {};
      if (next.size() > width) {
        const auto estimate = [&](const Label& l) {
          return std::tuple(l.reduced_cost + to_go_[i + 1][l.state], l.state, l.multiset);
        };
        std::nth_element(next.begin(), next.begin() + static_cast<std::ptrdiff_t>(width), next.end(),
                         [&](const Label& a, const Label& b) { return estimate(a) < estimate(b); });
        next.resize(width);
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
                            Multisets& multisets) const {
    const Layer& layer = layers_[i];
    std::vector<Label> next;
    for (std::uint32_t parent = 0; parent < labels.size(); ++parent) {
      const Label& label = labels[parent];
      for (const Move move : layer.moves_from(label.state)) {
        const double reduced_cost = label.reduced_cost + effect_costs_[i][move.effect()];
        if (reduced_cost + to_go_[i + 1][move.state()] >= threshold) continue;
        std::uint32_t multiset = label.multiset;
        for (std::size_t end = 0; end < 2; ++end) {
          multiset =
              multisets.add(multiset, ends(layer).at(end), layer.effects[move.effect()].signals.at(end));
        }
        if (multiset != Multisets::kOutOfScope)
          next.push_back({move.state(), multiset, reduced_cost, parent, move.effect()});
      }
    }
    const auto key = [](const Label& l) {
      return std::tie(l.state, l.multiset, l.reduced_cost, l.parent, l.effect);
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
    for (std::size_t i = layers_.size(); i-- > 0; label = labels[i][label.parent]) {
      const Edge edge = layers_[i].edge;
      const EdgeUse use = layers_[i].effects[label.effect].use;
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
    budget.spend(work::kBuildGroupEdge * graph_.edge_count());
    return systematic_group(graph_, sources, std::move(primaries), uses.parity);
  }

  const DestinationGraph& graph_;
  std::vector<Layer> layers_;
  std::size_t max_labels_;
  std::vector<std::vector<double>> effect_costs_;  // By layer and effect, at the last duals.
  std::vector<std::vector<double>> to_go_;         // By layer and state.
};

}  // namespace

std::unique_ptr<ExactXorPricer> make_diagram_pricer(const DestinationGraph& graph, Diagram diagram,
                                                    std::size_t memory) {
  return std::make_unique<DiagramPricer>(graph, std::move(diagram), memory);
}

}  // namespace hitless::pricing
