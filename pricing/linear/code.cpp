#include "pricing/linear/code.h"

#include <algorithm>
#include <bitset>
#include <span>

#include "hitless/errors.h"
#include "model/gf256.h"
#include "pricing/linear/unit_flows.h"

namespace hitless::pricing {
namespace {

using gf256::Element;
using Elements = std::span<Element>;

struct CodeInput {
  int carrier = 0;
  Element weight = 1;
};
using CodeInputs = boost::container::small_vector<CodeInput, 2>;

void add_scaled(Elements to, Element weight, Elements from) {
  if (weight == 1) {
    for (std::size_t i = 0; i < to.size(); ++i) to[i] ^= from[i];
    return;
  }
  for (std::size_t i = 0; i < to.size(); ++i) to[i] ^= gf256::product(weight, from[i]);
}

Element inner_product(Elements a, Elements b) {
  Element sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum ^= gf256::product(a[i], b[i]);
  return sum;
}

// What the carriers hold under one failure, and the dual basis of its paths' latest carriers: the inner
// product of signal s's dual with the latest carrier of signal t is 1 if they are the same, and otherwise 0.
class Scenario {
 public:
  Scenario(const UnitFlows& flows, EdgeFailure failure, UnitFlows::Flow flow)
      : failure_(std::move(failure)),
        flow_(std::move(flow)),
        size_(flows.signal_count()),
        path_(flows.carrier_count(), UnitFlows::kUnused),
        contents_(flows.carrier_count() * size_),
        duals_(size_ * size_) {
    for (int signal = 0; signal < flows.signal_count(); ++signal)
      content(path_[signal] = signal)[signal] = dual(signal)[signal] = 1;
  }

  [[nodiscard]] int input_of(int unit) const { return flow_[unit]; }

  // The unit keeps this flow's paths independent exactly when the sum of this over its inputs is not 0.
  [[nodiscard]] Element share(int unit, int input) {
    return inner_product(dual(path_[flow_[unit]]), content(input));
  }

  void settle(const UnitFlows& flows, int unit, const CodeInputs& inputs) {
    if (flows.is_cut(unit, failure_)) return;
    for (const auto& [carrier, weight] : inputs) add_scaled(content(unit), weight, content(carrier));
    if (flow_[unit] == UnitFlows::kUnused) return;
    const int own = path_[unit] = path_[flow_[unit]];
    if (std::ranges::equal(content(unit), content(flow_[unit]))) return;
    const Element scale = gf256::inverse(inner_product(dual(own), content(unit)));
    for (Element& entry : dual(own)) entry = gf256::product(entry, scale);
    for (int other = 0; other < static_cast<int>(size_); ++other) {
      const Element overlap = other == own ? Element{0} : inner_product(dual(other), content(unit));
      if (overlap != 0) add_scaled(dual(other), overlap, dual(own));
    }
  }

 private:
  [[nodiscard]] Elements content(int carrier) { return {&contents_[carrier * size_], size_}; }
  [[nodiscard]] Elements dual(int signal) { return {&duals_[signal * size_], size_}; }

  EdgeFailure failure_;
  UnitFlows::Flow flow_;
  std::size_t size_;
  std::vector<int> path_;  // By carrier: the signal whose path it is on.
  std::vector<Element> contents_, duals_;
};

// A flow whose sum is still 0 gets its own input, whose share is 1. Each other flow rules out one weight.
CodeInputs choose_weights(int unit, std::vector<Scenario>& scenarios) {
  std::vector<std::pair<Scenario*, Element>> sums;
  for (Scenario& scenario : scenarios) {
    if (scenario.input_of(unit) != UnitFlows::kUnused) sums.emplace_back(&scenario, 0);
  }
  CodeInputs inputs;
  std::vector<Element> shares(sums.size());
  for (const auto& [needy, own_sum] : sums) {
    if (own_sum != 0) continue;
    const int input = needy->input_of(unit);
    std::bitset<256> is_ruled_out;
    for (std::size_t i = 0; i < sums.size(); ++i) {
      shares[i] = sums[i].first->input_of(unit) == input ? Element{1} : sums[i].first->share(unit, input);
      if (shares[i] != 0) is_ruled_out.set(gf256::product(sums[i].second, gf256::inverse(shares[i])));
    }
    if (is_ruled_out.all()) throw InternalError("a linear group needs a larger field than GF(256)");
    Element weight = 1;
    while (is_ruled_out[weight]) ++weight;
    inputs.push_back({input, weight});
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].second ^= gf256::product(weight, shares[i]);
  }
  return inputs;
}

CodeInputs all_turns_into(int unit, const std::vector<Scenario>& scenarios) {
  CodeInputs inputs;
  for (const Scenario& scenario : scenarios) {
    const int input = scenario.input_of(unit);
    if (input != UnitFlows::kUnused && std::ranges::find(inputs, input, &CodeInput::carrier) == inputs.end())
      inputs.push_back({input});
  }
  return inputs;
}

// A stream is a run of units, each fed by the last alone, which feeds nothing else.
Group streams_of(const DestinationGraph& graph, const LinearGroup& linear, const UnitFlows& flows,
                 std::vector<CodeInputs> inputs) {
  const int signals = flows.signal_count();
  std::vector<int> readers(inputs.size());
  for (int unit = flows.carrier_count() - 1; unit >= signals; --unit) {
    if (readers[unit] == 0 && graph.head(flows.arc(unit)) != kDestination) inputs[unit].clear();
    for (const CodeInput& input : inputs[unit]) ++readers[input.carrier];
  }
  Group group{1};
  for (const Vertex source : linear.sources) group.sources.push_back(graph.node(source));
  std::vector<int> stream_of(inputs.size());
  for (int unit = signals; unit < flows.carrier_count(); ++unit) {
    CodeInputs& own = inputs[unit];
    if (own.empty()) continue;
    const Link link = graph.link(flows.arc(unit));
    if (own.size() == 1 && own[0].carrier >= signals && readers[own[0].carrier] == 1) {
      group.streams[stream_of[unit] = stream_of[own[0].carrier]].spans.push_back(link.span);
      continue;
    }
    stream_of[unit] = static_cast<int>(group.streams.size());
    Stream& stream = group.streams.emplace_back(Stream{link.from, {}, {}, {link.span}});
    std::ranges::sort(own, {}, &CodeInput::carrier);
    for (const auto& [carrier, weight] : own) {
      carrier < signals ? stream.signals.push_back(carrier) : stream.merges.push_back(stream_of[carrier]);
      if (signals > 1) stream.weights.push_back(weight);
    }
  }
  return group;
}

}  // namespace

Group build_code(const DestinationGraph& graph, const Failures& failures, const LinearGroup& group) {
  UnitFlows flows(graph, group, static_cast<int>(group.loads.size()));
  Budget unlimited;
  if (!flows.route_intact(unlimited)) throw InternalError("a linear group has no flow");
  std::vector<Scenario> scenarios{{flows, {}, flows.intact()}};
  for (EdgeFailure& failure : flows.failures_that_touch(failures)) {
    UnitFlows::Flow flow;
    if (!flows.route(failure, flow, unlimited))
      throw InternalError("a linear group has no flow under a failure");
    scenarios.emplace_back(flows, std::move(failure), std::move(flow));
  }
  std::vector<CodeInputs> inputs(flows.carrier_count());
  for (int unit = flows.signal_count(); unit < flows.carrier_count(); ++unit) {
    if (flows.signal_count() == 1) {
      inputs[unit] = all_turns_into(unit, scenarios);
      continue;
    }
    inputs[unit] = choose_weights(unit, scenarios);
    for (Scenario& scenario : scenarios) scenario.settle(flows, unit, inputs[unit]);
  }
  return streams_of(graph, group, flows, std::move(inputs));
}

}  // namespace hitless::pricing
