// What each node does for each group, tree, backup and bridge.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "analysis/timing.h"
#include "hitless/errors.h"
#include "hitless/frames.h"
#include "model/graph.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "report/tables.h"

namespace hitless::report {
namespace {

struct Duty {
  std::string_view action;
  io::Cell stream;
  std::vector<int> signals, in_streams, in_spans;
  std::vector<double> waits;  // Milliseconds that each input is buffered: the signals, then the streams.
  io::Cell out_span, next;
  std::vector<int> carries;
  std::vector<int> weights, coefficients;  // In a linear group: of its inputs, and of what it carries.
  std::vector<double> offsets;             // Of its signals; or at the destination, of all.
  std::vector<double> offset_waits;        // The waits, where the sources keep those offsets.
};

std::string_view first_action(const Group& group, const Stream& stream) {
  if (analysis::is_coded(stream) && !group.is_linear() && group.sources.size() == 1) return "choose";
  if (analysis::is_coded(stream)) return stream.weights.empty() ? "xor" : "sum";
  return stream.merges.empty() ? "send" : "copy";
}

class Duties {
 public:
  explicit Duties(const Network& network) : network_(network), by_node_(network.nodes.size()) {}

  void add_group(NodeId destination, int number, const Group& group, const Assumptions& assumptions) {
    const analysis::Timing timing(network_, group, assumptions);
    const analysis::Timing offset(network_, group, assumptions, analysis::Numbering::kOffset);
    const Recovery intact = recover(group, {});
    const auto add = [&](NodeId node, Duty duty) {
      add_row(node, network_.name_of(destination), number, group.count, std::move(duty));
    };
    const auto take = [&](Duty& duty, const std::vector<int>& streams, double time, double offset_time) {
      duty.in_streams = streams;
      for (const int input : streams) {
        duty.in_spans.push_back(index(group.streams[input].spans.back()));
        duty.waits.push_back(time - timing.streams[input].arrives);
        duty.offset_waits.push_back(offset_time - offset.streams[input].arrives);
      }
    };
    for (int i = 0; i < std::ssize(group.streams); ++i) {
      const Stream& stream = group.streams[i];
      const std::vector<NodeId> nodes = nodes_along(network_, stream.from, stream.spans);
      for (std::size_t hop = 0; hop < stream.spans.size(); ++hop) {
        Duty duty{.action = "forward",
                  .stream = i,
                  .out_span = index(stream.spans[hop]),
                  .next = network_.name_of(nodes[hop + 1]),
                  .carries = intact.streams[i]};
        if (group.is_linear())
          duty.coefficients.assign(intact.stream_weights[i].begin(), intact.stream_weights[i].end());
        if (hop > 0) {
          duty.in_streams = {i};
          duty.in_spans = {index(stream.spans[hop - 1])};
        } else {
          duty.action = first_action(group, stream);
          duty.weights.assign(stream.weights.begin(), stream.weights.end());
          duty.signals = stream.signals;
          duty.waits.assign(stream.signals.size(), timing.streams[i].joins);
          for (const int signal : stream.signals) {
            duty.offsets.push_back(offset.sends[signal]);
            duty.offset_waits.push_back(offset.streams[i].joins - offset.sends[signal]);
          }
          take(duty, stream.merges, timing.streams[i].joins, offset.streams[i].joins);
        }
        add(nodes[hop], std::move(duty));
      }
    }
    Duty decode{"decode"};
    take(decode, timing.received, timing.decodes, offset.decodes);
    decode.offsets = offset.sends;
    for (int signal = 0; signal < std::ssize(group.sources); ++signal) decode.carries.push_back(signal);
    add(destination, std::move(decode));
  }

  // Connection i has the signals 2i, from where it starts, and 2i + 1. The sums are the streams.
  void add_tree(int number, const TreeGroup& group, const Assumptions& assumptions) {
    const TreeDelays delays(network_, group, analysis::pace_of(assumptions));
    std::vector<std::vector<int>> contents(delays.sums.size());
    for (int end = 0; end < std::ssize(delays.ends); ++end) {
      const NodeId node = delays.ends[end].node;
      std::vector<SpanId> route = group.connections[end / 2].spans;
      if (end % 2 == 1) std::reverse(route.begin(), route.end());
      add_path(number, group.count, node, route, {.action = "send", .signals = {end}, .carries = {end}},
               "forward");
      contents[end] = {end - end % 2, end - end % 2 + 1};
      add_row(node, {}, number, group.count,
              {.action = "mix",
               .stream = end,
               .signals = {end},
               .in_spans = {index(route.front())},
               .waits = {delays.ends[end].route},
               .carries = contents[end]});
    }
    for (int i = static_cast<int>(delays.ends.size()); i < std::ssize(delays.sums); ++i) {
      const TreeDelays::Sum& sum = delays.sums[i];
      Duty duty{.action = sum.inputs.size() > 1 ? "xor" : "copy", .stream = i, .in_streams = sum.inputs};
      for (const int input : sum.inputs) {
        if (const std::optional<SpanId> span = delays.sums[input].span) duty.in_spans.push_back(index(*span));
        duty.waits.push_back(sum.starts - delays.sums[input].arrives);
        std::vector<int> added;
        std::ranges::set_symmetric_difference(contents[i], contents[input], std::back_inserter(added));
        contents[i] = std::move(added);
      }
      duty.carries = contents[i];
      if (sum.span) {
        duty.out_span = index(*sum.span);
        duty.next = network_.name_of(network_.spans[*sum.span].far_end(sum.node));
      } else {
        const int end = i - static_cast<int>(delays.sums.size() - delays.ends.size());
        duty.action = "recover";
        duty.carries = {end % 2 == 0 ? end + 1 : end - 1};
      }
      add_row(sum.node, {}, number, group.count, std::move(duty));
    }
  }

  void add_backup(int number, const BackupRoute& route) {
    add_path(number, route.units, route.from, route.spans, {"send"}, "forward");
    add_path(number, route.units, route.from, route.backup, {"switch"}, "connect");
    add_row(nodes_along(network_, route.from, route.spans).back(), {}, number, route.units,
            {.action = "select", .in_spans = {index(route.spans.back()), index(route.backup.back())}});
  }

  void add_bridge(const BridgeLoad& load) {
    const std::string_view next = network_.name_of(network_.spans[load.span].far_end(load.from));
    add_row(load.from, {}, {}, load.units, {.action = "bridge", .out_span = index(load.span), .next = next});
  }

  io::Table finish() {
    io::Table table{{"node", "destination", "group", "copies", "action", "stream", "signals", "in_streams",
                     "in_spans", "wait_ms", "out_span", "next", "carries", "weights", "coefficients",
                     "offset_ms", "offset_wait_ms"}};
    for (auto& rows : by_node_) std::ranges::move(rows, std::back_inserter(table.rows));
    return table;
  }

 private:
  // The first node has this duty, and the others but the last pass it on by the action `onward`.
  void add_path(int number, Units copies, NodeId from, const std::vector<SpanId>& spans, Duty duty,
                std::string_view onward) {
    for (const SpanId span : spans) {
      const NodeId next = network_.spans[span].far_end(from);
      duty.out_span = index(span);
      duty.next = network_.name_of(next);
      add_row(std::exchange(from, next), {}, number, copies, duty);
      duty.action = onward;
      duty.signals.clear();
      duty.in_spans = {index(span)};
    }
  }

  void add_row(NodeId node, const io::Cell& destination, const io::Cell& group, Units copies, Duty duty) {
    for (std::vector<double>* times : {&duty.waits, &duty.offsets, &duty.offset_waits}) {
      for (double& time : *times) time = std::round(time * 1e6) / 1e6;  // To the nanosecond.
    }
    by_node_[node].push_back({network_.name_of(node), destination, group, copies, duty.action, duty.stream,
                              std::move(duty.signals), std::move(duty.in_streams), std::move(duty.in_spans),
                              std::move(duty.waits), duty.out_span, duty.next, std::move(duty.carries),
                              std::move(duty.weights), std::move(duty.coefficients), std::move(duty.offsets),
                              std::move(duty.offset_waits)});
  }

  const Network& network_;
  IdVector<NodeId, std::vector<std::vector<io::Cell>>> by_node_;
};

}  // namespace

io::Table duty_table(const Plan& plan, const Assumptions& assumptions) {
  assumptions.validate();
  if (const SchemeInfo& info = info_of(plan.scheme); info.layout == Layout::kCycles)
    throw InputError(fmt::format("a plan of {} has nothing to XOR or decode; its routes are in the plan file",
                                 info.title));
  Duties duties(plan.network);
  for (const DestinationPlan& part : plan.destinations) {
    for (int i = 0; i < std::ssize(part.groups); ++i)
      duties.add_group(part.node, i, part.groups[i], assumptions);
  }
  const std::span<const TreeGroup> trees = tree_groups(plan);
  for (int i = 0; i < std::ssize(trees); ++i) duties.add_tree(i, trees[i], assumptions);
  const std::span<const BackupRoute> routes = backup_routes(plan);
  for (int i = 0; i < std::ssize(routes); ++i) duties.add_backup(i, routes[i]);
  for (const BridgeLoad& load : plan.bridges) duties.add_bridge(load);
  return duties.finish();
}

}  // namespace hitless::report
