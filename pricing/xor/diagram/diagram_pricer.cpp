#include "pricing/xor/diagram/diagram_pricer.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <unordered_map>
#include <utility>

#include <boost/core/noinit_adaptor.hpp>

#include "model/parallel.h"
#include "model/work.h"
#include "pricing/xor/nonsystematic.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

// Labels kept in a layer when pricing; some dozens of groups come of them.
constexpr std::size_t kBeam = 200;
constexpr std::size_t kStatesPerTask = 32768;  // States; fewer are not worth waking a thread for.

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

// Lowers the costs to go of one run, to those of where it arrives plus `cost`.
void relax_run(double* __restrict run, const double* __restrict after, const RowLayout& layout, double cost) {
  if (layout.stretch == 1) {
    for (const std::uint32_t start : layout.starts) {
      *run = std::min(*run, cost + after[start]);
      ++run;
    }
    return;
  }
  const std::size_t stretch = layout.stretch;
  for (const std::uint32_t start : layout.starts) {
    for (std::size_t i = 0; i < stretch; ++i) run[i] = std::min(run[i], cost + after[start + i]);
    run += stretch;
  }
}

// Sets the least cost to go of each state of one shape. Returns the work.
Work label_row(const Layer& layer, std::size_t shape, const Layer& next, const double* costs,
               const double* after, double* here) {
  const RowLayout& layout = layer.layouts[layer.rows[shape].layout];
  double* const row = here + layer.rows[shape].first_state;
  std::fill_n(row, layout.size, kInfinity);
  Work runs = 0;
  for (const Move& move : layer.moves_from(shape)) {
    const StateRow target = next.rows[move.shape];
    const RowLayout& arrival = next.layouts[target.layout];
    for (std::uint32_t i = move.first; i < move.last; ++i) {
      const Transition& transition = layer.transitions[i];
      relax_run(row + transition.run * layout.run_length,
                after + target.first_state + arrival.place_of(transition), arrival, costs[i]);
    }
    runs += move.last - move.first;
  }
  return runs * (work::kPriceRun + layout.run_length / work::kPricedStatesPerStep);
}

class DiagramPricer final : public ExactXorPricer {
 public:
  DiagramPricer(const DestinationGraph& graph, Diagram diagram, std::size_t memory)
      : graph_(graph), layers_(std::move(diagram.layers)), max_labels_(memory / (4 * sizeof(Label))) {
    costs_.reserve(layers_.size());
    for (const Layer& layer : layers_) costs_.emplace_back(layer.transitions.size());
    to_go_.resize(diagram.value_count);
    if (!to_go_.empty()) to_go_.back() = 0;
  }

  XorAnswer price(const XorQuery& query, Budget& budget) override {
    if (!pass_backward(query, budget)) return {};
    if (to_go_.empty() || to_go_[layers_.front().first_value] >= 0) return {Outcome::kComplete, {}};
    XorAnswer answer = pass_forward(
        query.scope, 0, kBeam, [](const Sources&) { return kInfinity; }, budget);
    if (answer.outcome != Outcome::kComplete || !answer.groups.empty()) answer.outcome = Outcome::kIncomplete;
    return answer;
  }

  XorAnswer enumerate(const XorQuery& query, const XorListing& listing, Budget& budget) override {
    if (!pass_backward(query, budget)) return {};
    if (to_go_.empty()) return {Outcome::kComplete, {}};
    const std::size_t width = std::max<std::size_t>(1, max_labels_ / layers_.size());
    XorAnswer answer = pass_forward(query.scope, listing.threshold, width, listing.known_cost, budget);
    if (answer.groups.size() > listing.max_groups) answer.outcome = Outcome::kOutOfMemory;
    return answer;
  }

 private:
  [[nodiscard]] std::array<Vertex, 2> ends(const Layer& layer) const {
    return {graph_.head(inward_arc(layer.edge)), graph_.tail(inward_arc(layer.edge))};
  }

  [[nodiscard]] double cost_of(const Layer& layer, const Transition& transition,
                               const XorQuery& query) const {
    const Arc arc = arc_of(layer.edge, transition.use);
    const double price = query.link_prices != nullptr ? (*query.link_prices)[arc] : graph_.length(arc);
    double cost = transition.use == EdgeUse::kUnused ? 0 : price;
    for (std::size_t i = 0; i < 2; ++i) {
      const Vertex v = ends(layer).at(i);
      if (transition.signals.at(i) > query.scope.max_from[v]) return kInfinity;
      cost -= transition.signals.at(i) * query.duals[v] * (1 - kTolerance);
    }
    return cost;
  }

  // Calls visit(transition, shape, state) for each way on from a state of layer i.
  template <class Visit>
  void for_each_successor(std::size_t i, std::uint32_t shape, std::uint32_t state, const Visit& visit) const {
    const Layer& layer = layers_[i];
    const StateRow row = layer.rows[shape];
    const std::uint32_t run_length = layer.layouts[row.layout].run_length;
    const std::uint32_t run = (state - row.first_state) / run_length;
    const std::uint32_t along = (state - row.first_state) % run_length;
    for (const Move& move : layer.moves_from(shape)) {
      std::uint32_t at = move.first;
      while (at < move.last && layer.transitions[at].run < run) ++at;
      if (at == move.last || layer.transitions[at].run != run) continue;
      const StateRow target = layers_[i + 1].rows[move.shape];
      const RowLayout& arrival = layers_[i + 1].layouts[target.layout];
      visit(at, move.shape,
            target.first_state + arrival.place_of(layer.transitions[at]) +
                arrival.starts[along / arrival.stretch] + along % arrival.stretch);
    }
  }

  // Where a layer's values were not kept, it looks ahead to the next that were.
  [[nodiscard]] double to_go(std::size_t i, std::uint32_t shape, std::uint32_t state, Budget& budget) const {
    if (layers_[i].is_kept) return to_go_[layers_[i].first_value + state];
    budget.spend(work::kLookAheadState);
    double least = kInfinity;
    for_each_successor(i, shape, state, [&](std::uint32_t at, std::uint32_t next_shape, std::uint32_t next) {
      least = std::min(least, costs_[i][at] + to_go(i + 1, next_shape, next, budget));
    });
    return least;
  }

  // A listing mostly comes at the duals of the proof, and then finds the values in place.
  bool pass_backward(const XorQuery& query, Budget& budget) {
    std::vector<Work> spent;
    for (std::size_t i = layers_.size() - 1; i-- > 0;) {
      const Layer& layer = layers_[i];
      for (std::size_t t = 0; t < costs_[i].size(); ++t) {
        const double cost = cost_of(layer, layer.transitions[t], query);
        is_labelled_ = std::exchange(costs_[i][t], cost) == cost && is_labelled_;
      }
    }
    for (std::size_t i = layers_.size() - 1; !is_labelled_ && !to_go_.empty() && i-- > 0;) {
      if (budget.exhausted()) return false;
      const Layer& layer = layers_[i];
      const std::vector<double>& costs = costs_[i];
      const std::size_t tasks = layer.state_count / kStatesPerTask + 1;
      spent.assign(tasks, 0);
      for_each_index(tasks, 1, [&](std::size_t task) {
        Work work = 0;
        const std::size_t last = layer.rows.size() * (task + 1) / tasks;
        for (std::size_t shape = layer.rows.size() * task / tasks; shape < last; ++shape) {
          work += label_row(layer, shape, layers_[i + 1], costs.data(), &to_go_[layers_[i + 1].first_value],
                            &to_go_[layer.first_value]);
        }
        spent[task] = work;
      });
      budget.spend(std::accumulate(spent.begin(), spent.end(), work::kPriceTransition * std::ssize(costs)));
    }
    is_labelled_ = true;
    return true;
  }

  // Where a layer has more than `width` labels it keeps those with the least estimates, and the answer is not
  // complete.
  XorAnswer pass_forward(const XorScope& scope, double threshold, std::size_t width,
                         const std::function<double(const Sources&)>& known_cost, Budget& budget) const {
    XorAnswer answer{Outcome::kComplete, {}};
    std::vector<std::vector<Label>> labels{{Label{}}};
    Multisets multisets(scope);
    for (std::size_t i = 0; i + 1 < layers_.size(); ++i) {
      std::vector<Label> next = follow(i, labels.back(), threshold, multisets, budget);
      budget.spend(work::kForwardLabel * std::ssize(next));
      if (budget.exhausted()) return {};
      if (next.size() > width) {
        const auto estimate = [&](const Label& l) { return std::tuple(l.estimate, l.state, l.multiset); };
        std::vector<decltype(estimate(next.front()))> ranks(next.size());
        std::transform(next.begin(), next.end(), ranks.begin(), estimate);
        std::nth_element(ranks.begin(), ranks.begin() + static_cast<std::ptrdiff_t>(width), ranks.end());
        std::erase_if(next, [&](const Label& l) { return estimate(l) >= ranks[width]; });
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
    const Layer& layer = layers_[i];
    std::vector<Label> next;
    // Labels in one state are neighbours, and share its ways on.
    std::vector<Label> ways;
    for (std::uint32_t parent = 0; parent < labels.size() && !budget.exhausted(); ++parent) {
      const Label& label = labels[parent];
      if (parent == 0 || labels[parent - 1].state != label.state) {
        ways.clear();
        for_each_successor(i, label.shape, label.state, [&](auto at, auto shape, auto state) {
          ways.push_back({state, 0, costs_[i][at], to_go(i + 1, shape, state, budget), 0, at, shape});
        });
      }
      for (Label way : ways) {
        way.reduced_cost += label.reduced_cost;
        way.estimate += way.reduced_cost;
        if (way.estimate >= threshold) continue;
        way.parent = parent;
        way.multiset = label.multiset;
        for (std::size_t end = 0; end < 2; ++end) {
          way.multiset = multisets.add(way.multiset, ends(layer).at(end),
                                       layer.transitions[way.transition].signals.at(end));
        }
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
    for (std::size_t i = layers_.size() - 1; i-- > 0; label = labels[i][label.parent]) {
      const Edge edge = layers_[i].edge;
      const EdgeUse use = layers_[i].transitions[label.transition].use;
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
  std::vector<std::vector<double>> costs_;  // By layer and transition, at the last duals.
  bool is_labelled_ = false;                // Whether to_go_ is for those costs.
  // The values of the states. It is not filled, so its pages are first touched by the threads that label
  // them.
  std::vector<double, boost::noinit_adaptor<std::allocator<double>>> to_go_;
};

}  // namespace

std::unique_ptr<ExactXorPricer> make_diagram_pricer(const DestinationGraph& graph, Diagram diagram,
                                                    std::size_t memory) {
  return std::make_unique<DiagramPricer>(graph, std::move(diagram), memory);
}

}  // namespace hitless::pricing
