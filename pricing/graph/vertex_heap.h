// The labels and the heap of a search that reaches a small part of a large graph. Starting again takes time
// only for what was reached.
#pragma once

#include <cstddef>
#include <vector>

#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

class VertexHeap {
 public:
  explicit VertexHeap(int vertices) : labels_(vertices) {}

  void clear() {
    for (const Vertex v : reached_) labels_[v] = {};
    reached_.clear();
    heap_.clear();
  }
  // Whether the key is the least that the vertex has had. Keys must not fall below the last one popped.
  bool offer(Vertex v, double key, Arc arc) {
    if (key >= labels_[v].key) return false;
    lower(v, key, arc);
    return true;
  }
  [[nodiscard]] bool empty() const { return heap_.empty(); }
  // The hole sinks to a leaf, which takes no branches, and the last entry rises from there.
  Vertex pop() {
    const Vertex top = heap_.front().vertex;
    const Entry last = heap_.back();
    const std::size_t size = heap_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 2 * hole + 1) {
      child += heap_[child + 1].key < heap_[child].key && child + 1 < size ? 1 : 0;
      put(heap_[child], hole);
      hole = child;
    }
    rise(last, hole);
    heap_.pop_back();
    labels_[top].place = kPopped;
    return top;
  }

  [[nodiscard]] double key(Vertex v) const { return labels_[v].key; }
  // The one that was offered with its key.
  [[nodiscard]] Arc arc(Vertex v) const { return labels_[v].arc; }

 private:
  static constexpr int kUnreached = -1;
  static constexpr int kPopped = -2;

  struct Label {
    double key = kInfinity;
    Arc arc = kNoArc;
    int place = kUnreached;
  };
  struct Entry {
    double key = 0;
    Vertex vertex{};
  };

  void lower(Vertex v, double key, Arc arc) {
    Label& label = labels_[v];
    if (label.place == kUnreached) reached_.push_back(v);
    if (label.place < 0) {
      label.place = static_cast<int>(heap_.size());
      heap_.emplace_back();
    }
    label.key = key;
    label.arc = arc;
    rise({key, v}, label.place);
  }
  void put(Entry entry, std::size_t place) {
    heap_[place] = entry;
    labels_[entry.vertex].place = static_cast<int>(place);
  }
  void rise(Entry entry, std::size_t place) {
    for (; place > 0 && entry.key < heap_[(place - 1) / 2].key; place = (place - 1) / 2)
      put(heap_[(place - 1) / 2], place);
    put(entry, place);
  }

  PerVertex<Label> labels_;
  std::vector<Entry> heap_;
  std::vector<Vertex> reached_;
};

}  // namespace hitless::pricing
