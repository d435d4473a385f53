#include "model/remains.h"

#include <utility>

namespace hitless {

Remains::Remains(const Network& network)
    : network_(network), is_cut_(network.spans.size(), false), parent_(network.nodes.size()) {
  cut({});
}

NodeId Remains::find_root(NodeId node) {
  while (parent_[node] != node) {
    parent_[node] = parent_[parent_[node]];
    node = parent_[node];
  }
  return node;
}

// Union by size, with path halving.
void Remains::cut(std::span<const SpanId> spans) {
  for (const NodeId node : parent_.ids()) parent_[node] = node;
  size_.assign(parent_.size(), 1);
  for (const SpanId span : spans) is_cut_[span] = true;
  for (const SpanId span : network_.spans.ids()) {
    if (is_cut_[span]) continue;
    NodeId larger = find_root(network_.spans[span].a);
    NodeId smaller = find_root(network_.spans[span].b);
    if (larger == smaller) continue;
    if (size_[larger] < size_[smaller]) std::swap(larger, smaller);
    parent_[smaller] = larger;
    size_[larger] += size_[smaller];
  }
  for (const SpanId span : spans) is_cut_[span] = false;
  for (const NodeId node : parent_.ids()) parent_[node] = find_root(node);
}

}  // namespace hitless
