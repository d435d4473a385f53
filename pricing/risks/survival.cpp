#include "pricing/risks/survival.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "model/work.h"

namespace hitless::pricing {
namespace {

using SignalBits = std::uint64_t;

// By the join rule: the fullest first, and none that repeats a signal.
SignalBits joined(std::vector<SignalBits>& inputs) {
  std::ranges::stable_sort(inputs, std::greater<>(), [](SignalBits set) { return std::popcount(set); });
  SignalBits sum = 0;
  for (const SignalBits input : inputs) sum |= (sum & input) == 0 ? input : 0;
  return sum;
}

// Over GF(2).
int received_rank(const DestinationGraph& graph, const Group& group, const EdgeFailure& failure) {
  std::vector<SignalBits> contents;
  std::vector<bool> is_merged(group.streams.size());
  for (const Stream& stream : group.streams) {
    std::vector<SignalBits> inputs;
    for (const int signal : stream.signals) inputs.push_back(SignalBits{1} << static_cast<unsigned>(signal));
    for (const int input : stream.merges) {
      inputs.push_back(contents[input]);
      is_merged[input] = true;
    }
    const bool is_cut = std::ranges::any_of(
        failure.edges, [&](Edge edge) { return std::ranges::count(stream.spans, graph.span(edge)) > 0; });
    contents.push_back(is_cut ? 0 : joined(inputs));
  }
  std::vector<SignalBits> basis;
  for (std::size_t i = 0; i < contents.size(); ++i) {
    SignalBits rest = is_merged[i] ? 0 : contents[i];
    for (const SignalBits known : basis) rest = std::min(rest, rest ^ known);
    if (rest != 0) basis.push_back(rest);
  }
  return static_cast<int>(basis.size());
}

}  // namespace

bool survives(const DestinationGraph& graph, const Failures& failures, const Column& column, Budget& budget) {
  if (column.rows.size() > std::numeric_limits<SignalBits>::digits) return false;
  const Group group = as_group(column).to_group(graph, 1);
  const ArcList arcs = column.link_loads();
  PerEdge<std::uint8_t> is_used(graph.edge_count(), 0);
  for (const Arc arc : arcs) is_used[edge_of(arc)] = 1;
  return std::ranges::all_of(failures.restricted_to(graph, is_used), [&](const EdgeFailure& failure) {
    budget.spend(work::kFailureEdge * std::ssize(arcs) * std::ssize(group.streams));
    return failure.edges.size() == 1 ||
           received_rank(graph, group, failure) ==
               std::ranges::count_if(column.rows, [&](Row row) { return !failure.exposes(source_of(row)); });
  });
}

}  // namespace hitless::pricing
