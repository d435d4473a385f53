#include "model/failures.h"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "hitless/errors.h"

namespace hitless {
namespace {

constexpr std::array<std::pair<std::string_view, bool Protection::*>, 3> kFurtherKinds{
    {{"risks", &Protection::risks}, {"nodes", &Protection::nodes}, {"pairs", &Protection::pairs}}};

template <class Id>
void make_set(std::vector<Id>& ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

}  // namespace

std::vector<std::string_view> kinds_of(Protection protect) {
  std::vector<std::string_view> kinds{"spans"};
  for (const auto& [name, member] : kFurtherKinds) {
    if (protect.*member) kinds.push_back(name);
  }
  return kinds;
}

std::optional<Protection> protection_named(std::string_view kind) {
  Protection protect;
  for (const auto& [name, member] : kFurtherKinds) protect.*member = name == kind;
  return protect.beyond_spans() || kind == "spans" ? std::optional(protect) : std::nullopt;
}

void check_protection(const Network& network, Protection protect) {
  if (protect.pairs && network.spans.size() > kMaxSpansForPairs)
    throw InputError(fmt::format("pairs can be protected among at most {} spans, and the network has {}",
                                 kMaxSpansForPairs, network.spans.size()));
}

std::vector<Failure> list_failures(const Network& network, Protection protect) {
  check_protection(network, protect);
  if (protect.risks || protect.nodes) network.validate();
  return failures_of_valid(network, protect);
}

std::vector<Failure> failures_of_valid(const Network& network, Protection protect) {
  std::vector<Failure> failures;
  if (!protect.risks && !protect.nodes) return failures;
  for (int i = 0; protect.risks && i < std::ssize(network.risks); ++i)
    failures.push_back({Failure::Kind::kRisk, i, network.risks[i].spans, network.risks[i].nodes});
  for (int i = 0; protect.nodes && i < network.nodes.size(); ++i)
    failures.push_back({Failure::Kind::kNode, i, {}, {NodeId{i}}});
  IdVector<NodeId, std::vector<SpanId>> spans_at(network.nodes.size());
  for (const SpanId id : network.spans.ids()) {
    for (const NodeId end : {network.spans[id].a, network.spans[id].b}) spans_at[end].push_back(id);
  }
  for (Failure& failure : failures) {
    make_set(failure.nodes);
    for (const NodeId node : failure.nodes)
      failure.spans.insert(failure.spans.end(), spans_at[node].begin(), spans_at[node].end());
    make_set(failure.spans);
  }
  return failures;
}

std::string describe(const Network& network, const Failure& failure) {
  if (failure.kind == Failure::Kind::kRisk)
    return fmt::format("risk \"{}\"", network.risks.at(failure.number).name);
  if (failure.kind == Failure::Kind::kNode)
    return fmt::format("node \"{}\"", network.name_of(NodeId{failure.number}));
  std::vector<int> numbers(failure.spans.size());
  std::ranges::transform(failure.spans, numbers.begin(), [](SpanId span) { return index(span); });
  return fmt::format("span{} {}", numbers.size() > 1 ? "s" : "", fmt::join(numbers, " and "));
}

void refuse_exposure(const Network& network, Protection protect) {
  if (!protect.beyond_spans()) return;
  const Exposure exposure = exposure_of(network, protect);
  if (exposure.demands.empty()) return;
  const Exposure::OfDemand& exposed = exposure.demands.front();
  throw UnprotectableError(
      fmt::format(R"(the loss of {} cuts "{}" off from "{}", so their traffic cannot be protected)",
                  describe(network, exposure.failures[exposed.first].failure),
                  network.name_of(exposed.demand.source), network.name_of(exposed.demand.destination)));
}

}  // namespace hitless
