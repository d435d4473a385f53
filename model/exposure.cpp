// The traffic that failures cut off. A bridge exposes the demands that cross it. After a risk or a node, only
// the demands of the nodes that it has split from the rest are looked at. Pairs are counted a ring at a time.
#include <algorithm>
#include <utility>

#include "hitless/failures.h"
#include "model/graph.h"
#include "model/legs.h"
#include "model/remains.h"
#include "model/traffic.h"

namespace hitless {
namespace {

class ExposureCount {
 public:
  explicit ExposureCount(const Network& network)
      : network_(network), whole_(network), remains_(network), demands_at_(network.nodes.size()) {
    for (const Demand& demand : merged_demands(network.demands)) {
      if (!whole_.connects(demand)) continue;
      for (const NodeId end : {demand.source, demand.destination})
        demands_at_[end].push_back(result_.demands.size());
      result_.demands.push_back({demand});
    }
  }

  void add_bridges(const BridgeForest& forest) {
    IdVector<SpanId, Units> units(network_.spans.size());
    for (Exposure::OfDemand& row : result_.demands) {
      const Itinerary way = forest.itinerary(row.demand);
      for (const BridgeLoad& load : way.bridges) units[load.span] += load.units;
      row.failures = std::ssize(way.bridges);
      if (row.failures > 0) row.first = index(std::ranges::min(way.bridges).span);  // Renumbered below.
    }
    std::vector<std::size_t> place(units.size());
    for (const SpanId span : units.ids()) {
      place[index(span)] = result_.failures.size();
      if (units[span] > 0) result_.failures.push_back({{Failure::Kind::kSpan, 0, {span}}, units[span]});
    }
    for (Exposure::OfDemand& row : result_.demands) {
      if (row.failures > 0) row.first = place[row.first];
    }
  }

  void add(Failure failure) {
    remains_.cut(failure.spans);
    Units units = 0;
    for_each_separated(failure.nodes, [&](Exposure::OfDemand& row) {
      if (row.failures++ == 0) row.first = result_.failures.size();
      units += row.demand.units;
    });
    if (units > 0) result_.failures.push_back({std::move(failure), units});
  }

  // Any two of these k spans split the network, so together they join k parts in a ring. With span i
  // leading into part i, spans a < b cut off the parts from a to b - 1. It takes k^2 steps.
  void add_ring(std::vector<SpanId> ring) {
    remains_.cut(ring);
    const IdVector<NodeId, std::size_t> place = put_in_order(ring);
    const std::size_t size = ring.size();
    std::vector<Units> between(size * size);  // By the earlier part, and then the later.
    std::vector<Units> total(size);
    std::vector<Units> with_earlier(size);  // With the parts from a up to this one.
    std::vector<std::pair<Exposure::OfDemand*, std::size_t>> newly_exposed;
    for_each_separated({}, [&](Exposure::OfDemand& row) {
      const auto [i, j] = std::minmax(place[remains_.part_of(row.demand.source)],
                                      place[remains_.part_of(row.demand.destination)]);
      for (Units* sum : {&between[i * size + j], &total[i], &total[j], &with_earlier[j]})
        *sum += row.demand.units;
      if (row.failures == 0) newly_exposed.emplace_back(&row, i + 1);
      row.failures += static_cast<std::int64_t>((j - i) * (size - (j - i)));
    });
    std::vector<std::size_t> with_first_span(size);  // Where the pair of spans 0 and b is listed.
    for (std::size_t a = 0; a < size; ++a) {
      Units units = 0;
      for (std::size_t b = a + 1; b < size; ++b) {
        units += total[b - 1] - 2 * with_earlier[b - 1];
        with_earlier[b - 1] -= between[a * size + b - 1];
        if (a == 0) with_first_span[b] = result_.failures.size();
        const auto [low, high] = std::minmax(ring[a], ring[b]);
        if (units > 0) result_.failures.push_back({{Failure::Kind::kPair, 0, {low, high}}, units});
      }
    }
    for (const auto& [row, b] : newly_exposed) row->first = with_first_span[b];
  }

  Exposure finish() {
    std::erase_if(result_.demands, [](const Exposure::OfDemand& row) { return row.failures == 0; });
    for (const Exposure::OfDemand& row : result_.demands) result_.units += row.demand.units;
    return std::move(result_);
  }

 private:
  // Visits once each demand whose ends are now apart, and have not failed. One of its ends is outside the
  // part that holds most of what was connected before, if there is such a part.
  template <class Visit>
  void for_each_separated(const std::vector<NodeId>& failed, const Visit& visit) {
    const auto is_split_off = [&](NodeId node) {
      return 2 * remains_.size_of(remains_.part_of(node)) <= whole_.size_of(whole_.part_of(node));
    };
    for (const NodeId node : network_.nodes.ids()) {
      if (!is_split_off(node) || std::ranges::binary_search(failed, node)) continue;
      for (const std::size_t i : demands_at_[node]) {
        Exposure::OfDemand& row = result_.demands[i];
        const NodeId other = row.demand.source == node ? row.demand.destination : row.demand.source;
        if (remains_.connects(row.demand) || (other < node && is_split_off(other))) continue;
        if (!std::ranges::binary_search(failed, other)) visit(row);
      }
    }
  }

  // Walks round a ring that is cut, and returns the place of each part on it.
  IdVector<NodeId, std::size_t> put_in_order(std::vector<SpanId>& ring) const {
    IdVector<NodeId, std::size_t> place(network_.nodes.size());
    const auto between_parts = [&](SpanId span) {
      return Span{remains_.part_of(network_.spans[span].a), remains_.part_of(network_.spans[span].b)};
    };
    NodeId part = between_parts(ring.front()).b;
    for (auto next = ring.begin() + 1; next != ring.end(); ++next) {
      std::iter_swap(
          next, std::find_if(next, ring.end(), [&](SpanId id) { return between_parts(id).touches(part); }));
      part = between_parts(*next).far_end(part);
      place[part] = next - ring.begin();
    }
    return place;
  }

  const Network& network_;
  Remains whole_;
  Remains remains_;
  IdVector<NodeId, std::vector<std::size_t>> demands_at_;
  Exposure result_;
};

// Two spans that are no bridges split the network when one is a bridge once the other has gone. That is an
// equivalence, and these are its classes of two spans or more.
std::vector<std::vector<SpanId>> find_rings(const Network& network, IdVector<SpanId, bool> is_taken) {
  std::vector<std::vector<SpanId>> rings;
  Network rest{"", network.nodes, network.spans};
  for (const SpanId first : network.spans.ids()) {
    if (is_taken[first]) continue;
    rest.spans[first].b = rest.spans[first].a;  // A loop joins nothing.
    const IdVector<SpanId, bool> becomes_bridge = find_bridges(rest);
    rest.spans[first] = network.spans[first];
    std::vector<SpanId> ring{first};
    for (const SpanId other : network.spans.ids()) {
      if (!becomes_bridge[other] || is_taken[other]) continue;
      ring.push_back(other);
      is_taken[other] = true;
    }
    if (ring.size() > 1) rings.push_back(std::move(ring));
  }
  return rings;
}

}  // namespace

Exposure exposure_of(const Network& network, Protection protect) {
  network.validate();
  std::vector<Failure> listed = list_failures(network, protect);
  const BridgeForest forest(network);
  const IdVector<SpanId, bool>& is_bridge = forest.is_bridge();
  const bool has_bridges = std::find(is_bridge.begin(), is_bridge.end(), true) != is_bridge.end();
  if (!has_bridges && listed.empty() && !protect.pairs) return {};
  ExposureCount count(network);
  if (has_bridges) count.add_bridges(forest);
  for (Failure& failure : listed) count.add(std::move(failure));
  if (protect.pairs) {
    for (std::vector<SpanId>& ring : find_rings(network, is_bridge)) count.add_ring(std::move(ring));
  }
  return count.finish();
}

}  // namespace hitless
