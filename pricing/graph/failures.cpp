#include "pricing/graph/failures.h"

#include <random>
#include <unordered_map>
#include <utility>

namespace hitless::pricing {
namespace {

// Of those that take the same edges, it keeps the one that excuses the fewest sources.
void drop_repeats(std::vector<EdgeFailure>& failures) {
  std::ranges::stable_sort(failures, [](const EdgeFailure& a, const EdgeFailure& b) {
    return a.edges != b.edges ? a.edges < b.edges : a.exposed.size() < b.exposed.size();
  });
  const auto repeats =
      std::unique(failures.begin(), failures.end(), [](const EdgeFailure& a, const EdgeFailure& b) {
        return a.edges == b.edges && std::ranges::includes(b.exposed, a.exposed);
      });
  failures.erase(repeats, failures.end());
}

void find_exposed(const DestinationGraph& graph, EdgeFailure& failure) {
  PerVertex<std::uint8_t> is_reached(graph.vertex_count(), 0);
  std::vector<Vertex> queue{kDestination};
  is_reached[kDestination] = 1;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const auto& [arc, head] : graph.exits(queue[next])) {
      if (is_reached[head] != 0 || failure.takes(edge_of(arc))) continue;
      is_reached[head] = 1;
      queue.push_back(head);
    }
  }
  for (const Vertex v : graph.other_vertices()) {
    if (is_reached[v] == 0) failure.exposed.push_back(v);
  }
}

// Lists the vertices that lose every edge, and returns true, if no others are cut off. The labels of a cut
// sum to 0, so those of the failed edges lack a rank for each further part that the graph falls into. A
// chance sum of 0 only makes it return false.
bool isolates_only_vertices(const DestinationGraph& graph, const PerEdge<std::uint64_t>& labels,
                            EdgeFailure& failure) {
  boost::container::small_vector<std::uint64_t, 16> basis;
  std::vector<Vertex> isolated;
  for (const Edge edge : failure.edges) {
    std::uint64_t rest = labels[edge];
    for (const std::uint64_t row : basis) rest = std::min(rest, rest ^ row);
    if (rest != 0) basis.push_back(rest);
    for (const Vertex v : graph.ends(edge)) {
      const auto is_taken = [&](DestinationGraph::Exit exit) { return failure.takes(edge_of(exit.arc)); };
      if (edge == edge_of(graph.exits(v).front().arc) && v != kDestination &&
          std::ranges::all_of(graph.exits(v), is_taken))
        isolated.push_back(v);
    }
  }
  if (basis.size() + isolated.size() != failure.edges.size()) return false;
  std::sort(isolated.begin(), isolated.end());
  failure.exposed = std::move(isolated);
  return true;
}

}  // namespace

Failures::Failures(const DestinationGraph& graph, std::span<const Failure> listed, bool pairs)
    : pairs_(pairs) {
  std::unordered_map<SpanId, Edge> edge_of_span;
  for (const Edge edge : graph.edges()) {
    if (!listed.empty()) edge_of_span.emplace(graph.span(edge), edge);
  }
  if (pairs || !listed.empty()) label_cuts(graph);
  for (const Failure& given : listed) {
    EdgeFailure failure;
    for (const SpanId span : given.spans) {
      if (const auto found = edge_of_span.find(span); found != edge_of_span.end())
        failure.edges.push_back(found->second);
    }
    if (failure.edges.size() < 2) continue;
    std::sort(failure.edges.begin(), failure.edges.end());
    if (!isolates_only_vertices(graph, cut_labels_, failure)) find_exposed(graph, failure);
    if (std::ssize(failure.exposed) < graph.vertex_count() - 1) larger_.push_back(std::move(failure));
  }
  drop_repeats(larger_);
  find_maximal(graph);
}

// The labels are a random circulation over GF(2): each edge outside a spanning tree sends its own round its
// cycle. What crosses any cut then sums to 0 (Pritchard and Thurimella, 2011).
void Failures::label_cuts(const DestinationGraph& graph) {
  PerEdge<std::uint8_t> in_tree(graph.edge_count(), 0);
  std::vector<Arc> tree_arcs;  // Each leads away from the destination, and follows its parent.
  PerVertex<std::uint8_t> is_reached(graph.vertex_count(), 0);
  is_reached[kDestination] = 1;
  for (std::size_t next = 0; next <= tree_arcs.size(); ++next) {
    for (const auto& [arc, head] : graph.exits(next == 0 ? kDestination : graph.head(tree_arcs[next - 1]))) {
      if (std::exchange(is_reached[head], 1) != 0) continue;
      in_tree[edge_of(arc)] = 1;
      tree_arcs.push_back(arc);
    }
  }
  std::mt19937_64 random;
  cut_labels_.assign(graph.edge_count(), 0);
  PerVertex<std::uint64_t> sums(graph.vertex_count(), 0);
  for (const Edge edge : graph.edges()) {
    if (in_tree[edge] != 0) continue;
    cut_labels_[edge] = random();
    sums[graph.head(inward_arc(edge))] ^= cut_labels_[edge];
    sums[graph.tail(inward_arc(edge))] ^= cut_labels_[edge];
  }
  for (auto arc = tree_arcs.rbegin(); arc != tree_arcs.rend(); ++arc)
    sums[graph.tail(*arc)] ^= cut_labels_[edge_of(*arc)] = sums[graph.head(*arc)];
}

void Failures::find_maximal(const DestinationGraph& graph) {
  PerEdge<std::vector<const EdgeFailure*>> holders(larger_.empty() ? 0 : graph.edge_count());
  for (const EdgeFailure& failure : larger_) {
    for (const Edge edge : failure.edges) holders[edge].push_back(&failure);
  }
  const auto is_contained = [&](const EdgeFailure& own) {
    return !larger_.empty() && std::ranges::any_of(holders[own.edges.front()], [&](const EdgeFailure* other) {
      return other->edges.size() > own.edges.size() && other->exposed.size() == own.exposed.size() &&
             std::includes(other->edges.begin(), other->edges.end(), own.edges.begin(), own.edges.end());
    });
  };
  maximal_.reserve(graph.edge_count() + larger_.size());
  for (const Edge edge : graph.edges()) {
    if (pairs_ || larger_.empty() || !is_contained({{edge}})) maximal_.emplace_back().edges.push_back(edge);
  }
  for (const EdgeFailure& failure : larger_) {
    if (!(pairs_ && failure.edges.size() == 2) && !is_contained(failure)) maximal_.push_back(failure);
  }
}

EdgeFailure Failures::pair(const DestinationGraph& graph, Edge first, Edge second) const {
  EdgeFailure failure{{std::min(first, second), std::max(first, second)}};
  if (cut_labels_[first] == cut_labels_[second]) find_exposed(graph, failure);
  return failure;
}

std::vector<EdgeFailure> Failures::restricted_to(const DestinationGraph& graph,
                                                 const PerEdge<std::uint8_t>& is_used) const {
  std::vector<Edge> used;
  std::vector<EdgeFailure> met;
  for (const Edge edge : graph.edges()) {
    if (is_used[edge] == 0) continue;
    met.push_back({{edge}});
    for (std::size_t i = 0; pairs_ && i < used.size(); ++i) met.push_back(pair(graph, used[i], edge));
    used.push_back(edge);
  }
  for (const EdgeFailure& failure : larger_) {
    EdgeFailure part;
    std::ranges::copy_if(failure.edges, std::back_inserter(part.edges),
                         [&](Edge edge) { return is_used[edge] != 0; });
    if (part.edges.size() < 2) continue;
    part.exposed = failure.exposed;
    met.push_back(std::move(part));
  }
  if (beyond_edges()) drop_repeats(met);
  return met;
}

}  // namespace hitless::pricing
