// What one destination's groups can use: the part of the network that reaches it without crossing a bridge.
// Its nodes, spans and links are renumbered as vertices, edges and arcs. The destination is vertex 0 and the
// others follow by distance from it, so that a sweep in order meets most paths in order.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "hitless/network.h"

namespace hitless::pricing {

enum class Vertex : std::int32_t {};
enum class Edge : std::int32_t {};
enum class Arc : std::int32_t {};  // Edge e has arcs 2e and 2e + 1.

inline constexpr Vertex kDestination{0};
inline constexpr Arc kNoArc{-1};
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr Edge edge_of(Arc arc) { return Edge{index(arc) / 2}; }
constexpr Arc reverse(Arc arc) { return Arc{index(arc) ^ 1}; }
// The arc of this edge that heads for the end with the lower number.
constexpr Arc inward_arc(Edge edge) { return Arc{2 * index(edge)}; }

template <class T>
using PerVertex = IdVector<Vertex, T>;
template <class T>
using PerEdge = IdVector<Edge, T>;
using ArcValues = IdVector<Arc, double>;

// The least multiple of `step` that a cost can be, given a bound that may be a little too high from rounding.
// With a step of 0, the bound itself.
[[nodiscard]] double round_up(double bound, double step);

// For each node, the spans at it that can be protected: all but bridges and loops.
using Incidence = IdVector<NodeId, std::vector<SpanId>>;
[[nodiscard]] Incidence protectable_spans(const Network& network, const IdVector<SpanId, bool>& is_bridge);

class DestinationGraph {
 public:
  struct Exit {
    Arc arc{};
    Vertex head{};
  };

  DestinationGraph(const Network& network, const Incidence& incidence, NodeId destination);

  [[nodiscard]] int vertex_count() const { return nodes_.size(); }
  [[nodiscard]] int edge_count() const { return spans_.size(); }
  [[nodiscard]] IdRange<Vertex> vertices() const { return nodes_.ids(); }
  // All but the destination.
  [[nodiscard]] IdRange<Vertex> other_vertices() const { return {1, vertex_count()}; }
  [[nodiscard]] IdRange<Edge> edges() const { return spans_.ids(); }
  [[nodiscard]] IdRange<Arc> arcs() const { return heads_.ids(); }

  [[nodiscard]] std::span<const Exit> exits(Vertex v) const {
    return {exits_.data() + first_exit_[index(v)], exits_.data() + first_exit_[index(v) + 1]};
  }
  [[nodiscard]] int degree(Vertex v) const { return static_cast<int>(exits(v).size()); }
  [[nodiscard]] Vertex head(Arc arc) const { return heads_[arc]; }
  [[nodiscard]] std::span<const Vertex> heads() const { return {heads_.begin(), heads_.end()}; }
  [[nodiscard]] Vertex tail(Arc arc) const { return heads_[reverse(arc)]; }
  // The nearer to the destination, and the farther.
  [[nodiscard]] std::array<Vertex, 2> ends(Edge edge) const {
    return {head(inward_arc(edge)), tail(inward_arc(edge))};
  }
  // Here an edge's length is what a unit on it costs: its span's price. Its delay is its span's length.
  [[nodiscard]] double delay(Arc arc) const { return delays_[edge_of(arc)]; }
  [[nodiscard]] const PerEdge<double>& lengths() const { return lengths_; }
  [[nodiscard]] double length(Arc arc) const { return lengths_[edge_of(arc)]; }
  [[nodiscard]] double distance(Vertex v) const { return distances_[v]; }
  // The first arc of a shortest path to the destination.
  [[nodiscard]] Arc shortest_path_arc(Vertex v) const { return shortest_path_arcs_[v]; }
  // Every length, and so every cost, is a whole multiple of this. 0 if they have no useful common measure.
  [[nodiscard]] double objective_step() const { return objective_step_; }
  [[nodiscard]] double round_up(double bound) const { return pricing::round_up(bound, objective_step_); }

  [[nodiscard]] NodeId node(Vertex v) const { return nodes_[v]; }
  // -1 for a node outside it.
  [[nodiscard]] Vertex vertex(NodeId node) const { return vertices_[node]; }
  [[nodiscard]] SpanId span(Edge edge) const { return spans_[edge]; }
  [[nodiscard]] Link link(Arc arc) const { return {span(edge_of(arc)), node(tail(arc))}; }

 private:
  PerVertex<NodeId> nodes_;
  IdVector<NodeId, Vertex> vertices_;
  PerVertex<double> distances_;
  PerVertex<Arc> shortest_path_arcs_;
  PerEdge<SpanId> spans_;  // In order of their farther end.
  PerEdge<double> lengths_, delays_;
  IdVector<Arc, Vertex> heads_;
  std::vector<int> first_exit_;
  std::vector<Exit> exits_;
  double objective_step_ = 0;
};

}  // namespace hitless::pricing
