// A column of the covering master: something that can be built any number of times, at a cost, and that
// covers some rows. Under a code it is a group, and a row is a source. Under p-cycles it is a cycle, and a
// row is a link to protect.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "hitless/plan.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

enum class Row : std::int32_t {};

template <class T>
using PerRow = IdVector<Row, T>;
// In increasing order. A row that is covered several times repeats.
using Rows = boost::container::small_vector<Row, 8>;
// Each entry is one unit of capacity, so an arc may repeat.
using ArcList = boost::container::small_vector<Arc, 128>;

// For a multiset of rows, or of vertices.
struct MultisetHash {
  template <class Multiset>
  std::size_t operator()(const Multiset& items) const {
    std::uint64_t hash = 0;
    for (const auto item : items) hash = (hash + index(item)) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32U);
  }
};

// Each scheme derives its own, with its routes. A column never changes, so it is shared and not copied.
class Column {
 public:
  Column(Rows covered, double own_cost) : rows(std::move(covered)), cost(own_cost) {}
  Column(const Column&) = delete;
  Column& operator=(const Column&) = delete;
  virtual ~Column() = default;

  [[nodiscard]] virtual ArcList link_loads() const = 0;
  [[nodiscard]] virtual std::size_t bytes() const = 0;

  const Rows rows;
  const double cost;  // With each link priced at its length.
};

using ColumnPtr = std::shared_ptr<const Column>;
// Columns with their numbers of copies.
using ColumnCounts = std::vector<std::pair<ColumnPtr, Units>>;

// A column that serves one destination. Its rows are its signals' sources, numbered as their vertices.
class GroupColumn : public Column {
 public:
  using Column::Column;

  [[nodiscard]] virtual Group to_group(const DestinationGraph& graph, Units count) const = 0;
};

constexpr Row row_of(Vertex source) { return Row{index(source)}; }
constexpr Vertex source_of(Row row) { return Vertex{index(row)}; }
[[nodiscard]] inline const GroupColumn& as_group(const Column& column) {
  return static_cast<const GroupColumn&>(column);
}

// The same values under another kind of index, such as rows for vertices.
template <class To, class From, class T>
[[nodiscard]] IdVector<To, T> reindexed(const IdVector<From, T>& values) {
  IdVector<To, T> result(values.size());
  std::copy(values.begin(), values.end(), result.begin());
  return result;
}

// The units that these columns put on each arc.
[[nodiscard]] inline ArcValues arc_loads(const DestinationGraph& graph, const ColumnCounts& columns) {
  ArcValues loads(2 * graph.edge_count(), 0);
  for (const auto& [column, count] : columns) {
    for (const Arc arc : column->link_loads()) loads[arc] += static_cast<double>(count);
  }
  return loads;
}

}  // namespace hitless::pricing
