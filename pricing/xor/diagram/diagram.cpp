#include "pricing/xor/diagram/diagram.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "model/work.h"
#include "pricing/xor/diagram/dead_states.h"
#include "pricing/xor/diagram/expander.h"

namespace hitless::pricing {
namespace {

Rules rules_for(const XorScope& scope, Parity parity) {
  if (parity == Parity::kOriented) return oriented_systematic_rules();
  return is_systematic(scope.scheme) ? systematic_rules() : nonsystematic_rules();
}

// Lends each vertex slots for as long as it is open. Empty if they do not suffice.
std::optional<std::vector<LayerStep>> plan_steps(const DestinationGraph& graph, const XorScope& scope,
                                                 const Rules& rules, std::span<const Edge> order) {
  const bool counts_signals = scope.max_signals < graph.degree(kDestination) - 1;
  if (counts_signals && scope.max_signals > 15) return std::nullopt;
  PerVertex<LayerStep::End> ends;
  for (const Vertex v : graph.vertices()) ends.add({{}, graph.degree(v), 0, scope.max_from[v]});
  std::uint32_t taken = 0;
  std::array<int, Frontier::kSlots> max_taken{};
  std::vector<LayerStep> steps;
  for (const Edge edge : order) {
    const std::array vertices{graph.head(inward_arc(edge)), graph.tail(inward_arc(edge))};
    for (const Vertex v : vertices) {
      LayerStep::End& end = ends[v];
      --end.undecided;
      ++end.decided;
      if (v == kDestination || std::ssize(end.slots) == rules.max_slots(graph.degree(v))) continue;
      if (std::countr_one(taken) == rules.slots) return std::nullopt;
      end.slots.push_back(std::countr_one(taken));
      taken |= 1U << end.slots.back();
    }
    const LayerStep::End& nearer = ends[vertices[0]];
    // A vertex starts more than one signal in a move only as it closes.
    steps.push_back({{nearer, ends[vertices[1]]},
                     scope.max_signals,
                     counts_signals,
                     ends[kDestination].undecided,
                     max_taken,
                     nearer.undecided == 0 ? nearer.max_signals + 1 : 2,
                     steps.size() + 1 == order.size(),
                     rules.uses});
    for (const Vertex v : vertices) {
      if (!ends[v].slots.empty()) max_taken.at(ends[v].slots.front()) = ends[v].max_taken();
    }
    for (const Vertex v : vertices) {
      for (const int slot : ends[v].slots) taken &= ends[v].undecided == 0 ? ~(1U << slot) : ~0U;
    }
  }
  return steps;
}

}  // namespace

std::size_t Diagram::bytes() const {
  return std::accumulate(layers.begin(), layers.end(), std::size_t{1},
                         [](std::size_t sum, const Layer& layer) {
                           return sum + layer.bytes() + sizeof(double) * layer.state_count();
                         });
}

bool fits_diagram(const DestinationGraph& graph, const XorScope& scope, std::span<const Edge> order) {
  return plan_steps(graph, scope, rules_for(scope, Parity::kUnoriented), order).has_value();
}

std::optional<Diagram> compile_diagram(const DestinationGraph& graph, const XorScope& scope,
                                       std::span<const Edge> order, std::size_t memory, Budget& budget,
                                       Parity parity) {
  const Rules rules = rules_for(scope, parity);
  const std::optional<std::vector<LayerStep>> steps = plan_steps(graph, scope, rules, order);
  if (!steps) return std::nullopt;
  Diagram diagram;
  Expander expander;
  std::vector<Frontier> states(1);
  std::size_t held = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (i > 0) held += diagram.layers.back().bytes();
    budget.spend(work::kCompileState * std::ssize(states) + work::kCompileLayer);
    if (held > memory || budget.exhausted()) return std::nullopt;
    if (!expander.expand(rules, (*steps)[i], states, diagram.layers.emplace_back(Layer{.edge = order[i]}),
                         memory - held, budget.interruption()))
      return std::nullopt;
  }
  expander = {};
  if (!remove_dead_states(diagram, states.size(), budget) || diagram.bytes() > memory) return std::nullopt;
  return diagram;
}

}  // namespace hitless::pricing
