#include "pricing/xor/diagram/diagram.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "model/work.h"
#include "pricing/xor/diagram/numbering.h"
#include "pricing/xor/diagram/shapes.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kMaxStatesInLayer = 1U << 31;  // They are numbered in 32 bits.
constexpr std::uint32_t kMinStretch = 4;             // Shorter ones are quicker to read state by state.
constexpr int kMaxCountedSignals = 15;
// What it costs to look ahead over 0, 1, 2... layers that are not kept, as a number of states kept.
constexpr std::array<std::size_t, 5> kLookAheadCosts{0, 1000, 4000, 12'000, 32'000};

Rules rules_for(const XorScope& scope, Parity parity) {
  return parity == Parity::kOriented || is_systematic(scope.scheme) ? systematic_rules(parity)
                                                                    : nonsystematic_rules();
}

// Empty if the links into the destination are the cap.
std::optional<int> signal_cap(const DestinationGraph& graph, const XorScope& scope) {
  return scope.max_signals < graph.degree(kDestination) - 1 ? std::optional(scope.max_signals) : std::nullopt;
}

// Lends each vertex slots for as long as it is open. Empty if they do not suffice.
std::optional<std::vector<LayerStep>> plan_steps(const DestinationGraph& graph, const XorScope& scope,
                                                 const Rules& rules, std::span<const Edge> order) {
  if (signal_cap(graph, scope) > kMaxCountedSignals) return std::nullopt;
  PerVertex<EdgeEnd> ends;
  for (const Vertex v : graph.vertices())
    ends.add({{}, graph.degree(v), 0, scope.max_from[v], scope.max_signals});
  std::uint32_t taken = 0;
  std::vector<LayerStep> steps;
  steps.reserve(order.size());
  for (const Edge edge : order) {
    const std::array vertices = graph.ends(edge);
    for (const Vertex v : vertices) {
      EdgeEnd& end = ends[v];
      --end.undecided;
      ++end.decided;
      if (v == kDestination || std::ssize(end.slots) == rules.max_slots(graph.degree(v))) continue;
      if (std::countr_one(taken) == Shape::kSlots || end.slots.size() == EdgeEnd::kMaxSlots)
        return std::nullopt;
      end.slots.push_back(std::countr_one(taken));
      taken |= 1U << end.slots.back();
    }
    steps.push_back({{ends[vertices[0]], ends[vertices[1]]},
                     ends[kDestination].undecided,
                     steps.size() + 1 == order.size()});
    for (const Vertex v : vertices) {
      for (const int slot : ends[v].slots) taken &= ends[v].undecided == 0 ? ~(1U << slot) : ~0U;
    }
  }
  return steps;
}

// An open vertex's digit, from one of its edges to the next.
struct Digit {
  // Each is twice an edge's layer, plus 1 at its farther end.
  std::size_t set_at = 0;
  std::size_t read_at = 0;
  Shape::Word slots = 0;
  std::array<std::uint32_t, EdgeEnd::kMaxSlots + 1> values{};  // By the slots in use.
};

// In a row, the digits that are read soonest are the most significant.
std::vector<Digit> list_digits(const DestinationGraph& graph, const Rules& rules, std::span<const Edge> order,
                               std::span<const LayerStep> steps) {
  std::vector<Digit> digits;
  PerVertex<Digit> latest(graph.vertex_count());
  for (std::size_t at = 0; at < 2 * steps.size(); ++at) {
    const Arc arc = inward_arc(order[at / 2]);
    const EdgeEnd& end = steps[at / 2].ends.at(at % 2);
    if (end.slots.empty()) continue;
    Digit& digit = latest[at % 2 == 0 ? graph.head(arc) : graph.tail(arc)];
    digit.read_at = at;
    if (end.decided > 1) digits.push_back(digit);
    digit = {at, 0, end.slot_set()};
    for (int used = 0; used <= std::ssize(end.slots) && end.undecided > 0; ++used)
      digit.values.at(used) = rules.digit_values(end, used);
  }
  return digits;
}

// `digits` start with the least significant. Empty if a row would have more than `max_states`.
std::optional<RowLayout> lay_out_row(std::span<const Digit> digits, std::size_t layer, Shape::Word in_use,
                                     std::size_t max_states) {
  RowLayout layout;
  for (const Digit& digit : digits) {
    const std::uint32_t values = digit.values.at(std::popcount(in_use & digit.slots));
    const std::uint32_t stride = layout.size;
    if (std::size_t{stride} * values > max_states) return std::nullopt;
    layout.size *= values;
    if (digit.read_at / 2 != layer) layout.run_length = layout.size;
    if (digit.set_at / 2 + 1 == layer) {
      layout.strides.at(digit.set_at % 2) = stride;
    } else if (stride == layout.stretch) {
      layout.stretch = layout.size;
    } else {
      const std::size_t count = layout.starts.size();
      layout.starts.resize(count * values);
      for (std::size_t i = count; i < count * values; ++i)
        layout.starts[i] = layout.starts[i - count] + stride;
    }
  }
  if (layout.stretch > 1 && layout.stretch < kMinStretch) {
    std::vector<std::uint32_t> starts;
    starts.reserve(layout.starts.size() * layout.stretch);
    for (const std::uint32_t start : layout.starts) {
      for (std::uint32_t i = 0; i < layout.stretch; ++i) starts.push_back(start + i);
    }
    layout.starts = std::move(starts);
    layout.stretch = 1;
  }
  return layout;
}

bool lay_out_layer(std::span<const Digit> all_digits, std::size_t number, const ShapeWords& shapes,
                   Layer& layer, std::size_t max_states) {
  std::vector<Digit> digits;
  std::copy_if(all_digits.rbegin(), all_digits.rend(), std::back_inserter(digits),
               [&](const Digit& digit) { return digit.set_at / 2 < number && number <= digit.read_at / 2; });
  Numbering patterns;
  layer.rows.reserve(shapes.size());
  for (const Shape::Word word : shapes) {
    const Shape::Word in_use = Shape{word}.in_use();
    const std::uint32_t pattern = patterns(in_use);
    if (pattern == layer.layouts.size()) {
      std::optional<RowLayout> layout = lay_out_row(digits, number, in_use, max_states);
      if (!layout) return false;
      layer.layouts.push_back(std::move(*layout));
    }
    layer.rows.push_back({static_cast<std::uint32_t>(layer.state_count), pattern});
    layer.state_count += layer.layouts[pattern].size;
    if (layer.state_count > max_states) return false;
  }
  return true;
}

// Fresh memory costs more than the arithmetic of a pass, so only the narrower layers keep their values.
void choose_kept_layers(std::vector<Layer>& layers) {
  // For the layers up to each: the least cost, and the layer kept before it.
  std::vector<std::pair<std::size_t, std::size_t>> best(layers.size());
  for (std::size_t i = 1; i < layers.size(); ++i) {
    best[i] = {best[i - 1].first, i - 1};
    for (std::size_t gap = 1; gap < std::min(i, kLookAheadCosts.size()); ++gap)
      best[i] = std::min(best[i], {best[i - 1 - gap].first + kLookAheadCosts.at(gap), i - 1 - gap});
    best[i].first += layers[i].state_count;
  }
  layers.front().is_kept = true;
  for (std::size_t i = layers.size() - 1; i > 0; i = best[i].second) layers[i].is_kept = true;
}

// The layers that are not kept take turns at the two ends of a scratch space, which comes first.
void place_values(Diagram& diagram) {
  std::size_t scratch = 0;
  std::size_t before = 0;
  for (const Layer& layer : diagram.layers) {
    const std::size_t size = layer.is_kept ? 0 : layer.state_count;
    scratch = std::max(scratch, std::exchange(before, size) + size);
  }
  diagram.value_count = scratch;
  for (std::size_t i = 0; i < diagram.layers.size(); ++i) {
    Layer& layer = diagram.layers[i];
    layer.first_value = layer.is_kept ? diagram.value_count : i % 2 * (scratch - layer.state_count);
    diagram.value_count += layer.is_kept ? layer.state_count : 0;
  }
}

}  // namespace

std::size_t Layer::bytes() const {
  std::size_t sum = sizeof(StateRow) * rows.capacity() +
                    (sizeof(Transition) + 2 * sizeof(double)) * transitions.capacity() +
                    sizeof(Move) * moves.capacity() + sizeof(std::uint32_t) * first_move.capacity();
  for (const RowLayout& layout : layouts)
    sum += sizeof(layout) + sizeof(std::uint32_t) * layout.starts.size();
  return sum;
}

std::size_t Diagram::bytes() const {
  return std::accumulate(layers.begin(), layers.end(), sizeof(double) * value_count,
                         [](std::size_t sum, const Layer& layer) { return sum + layer.bytes(); });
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
  const auto shapes = list_shapes(rules, *steps, signal_cap(graph, scope), diagram, memory, budget);
  if (!shapes) return std::nullopt;
  const std::vector<Digit> digits = list_digits(graph, rules, order, *steps);
  std::size_t held = diagram.bytes();
  for (std::size_t i = 0; i < diagram.layers.size() && held <= memory; ++i) {
    Layer& layer = diagram.layers[i];
    if (i < order.size()) layer.edge = order[i];
    const std::size_t max_states = std::min(kMaxStatesInLayer, (memory - held) / sizeof(double));
    held -= layer.bytes();
    if (budget.exhausted() || !lay_out_layer(digits, i, (*shapes)[i], layer, max_states)) return std::nullopt;
    held += layer.bytes();
    budget.spend(work::kLayOutRow * std::ssize(layer.layouts));
  }
  if (held > memory) return std::nullopt;
  choose_kept_layers(diagram.layers);
  place_values(diagram);
  return diagram.bytes() <= memory ? std::optional(std::move(diagram)) : std::nullopt;
}

}  // namespace hitless::pricing
