// The spans, links, risks and nodes that a user names.
#include <algorithm>
#include <charconv>
#include <optional>
#include <string>

#include <fmt/core.h>

#include "hitless/tasks.h"
#include "io/text.h"

namespace hitless {
namespace {

constexpr std::string_view kLinkPrefix = "link:";

std::optional<SpanId> span_named(const Network& network, std::string_view text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && end == text.data() + text.size()) {
    if (network.spans.contains(SpanId{number})) return SpanId{number};
    throw InputError(
        fmt::format("there is no span {}; the plan has {}, numbered from 0", number, network.spans.size()));
  }
  std::optional<SpanId> found;
  for (const SpanId id : network.spans.ids()) {
    const std::string& a = network.name_of(network.spans[id].a);
    const std::string& b = network.name_of(network.spans[id].b);
    if (text != fmt::format("{}-{}", a, b) && text != fmt::format("{}-{}", b, a)) continue;
    if (found)
      throw InputError(fmt::format("{} may be span {} or {}", io::quote(text), index(*found), index(id)));
    found = id;
  }
  return found;
}

Link link_named(const Network& network, std::string_view text) {
  std::vector<Link> exact, by_ends;
  for (const SpanId id : network.spans.ids()) {
    const Span& span = network.spans[id];
    for (const NodeId from : {span.a, span.b}) {
      const std::string start = fmt::format("{}{}-", kLinkPrefix, network.name_of(from));
      if (text == fmt::format("{}#{}", start, index(id))) exact.push_back({id, from});
      if (text == start + network.name_of(span.far_end(from))) by_ends.push_back({id, from});
    }
  }
  if (!exact.empty()) return exact.front();
  if (by_ends.size() == 1) return by_ends.front();
  if (by_ends.empty())
    throw InputError(fmt::format(
        "{} is no direction of a span; write link:A-B, or link:A-#N for span N from A", io::quote(text)));
  throw InputError(fmt::format("{} may be on span {} or {}; write link:A-#N for span N from A",
                               io::quote(text), index(by_ends[0].span), index(by_ends[1].span)));
}

// A spelling that fits no other failure, since risks may share a name.
std::string exact_spelling(const Network& network, const Failure& failure) {
  return failure.kind == Failure::Kind::kRisk ? fmt::format("risk:#{}", failure.number)
                                              : "node:" + network.name_of(NodeId{failure.number});
}

// The spellings are tried from the most exact to the least.
std::optional<Failure> risk_or_node_named(const Network& network, const std::vector<Failure>& listed,
                                          std::string_view text) {
  std::vector<const Failure*> exact, prefixed, bare;
  for (const Failure& failure : listed) {
    const bool is_risk = failure.kind == Failure::Kind::kRisk;
    const std::string& name =
        is_risk ? network.risks[failure.number].name : network.name_of(NodeId{failure.number});
    if (text == exact_spelling(network, failure)) exact.push_back(&failure);
    if (is_risk && text == "risk:" + name) prefixed.push_back(&failure);
    if (!text.empty() && text == name) bare.push_back(&failure);
  }
  for (const std::vector<const Failure*>& found : {exact, prefixed, bare}) {
    if (found.size() == 1) return *found[0];
    if (found.size() > 1)
      throw InputError(fmt::format("{} may be {} or {}", io::quote(text),
                                   io::quote(exact_spelling(network, *found[0])),
                                   io::quote(exact_spelling(network, *found[1]))));
  }
  return std::nullopt;
}

// Reads the first item, and sets `end` to the comma after it, or to the list's size. A name may hold commas,
// so the longest that fits is taken.
Failure first_failure_named(const Network& network, const std::vector<Failure>& listed, std::string_view list,
                            std::size_t& end) {
  end = std::min(list.find(','), list.size());
  const std::string_view first = io::trim(list.substr(0, end));
  if (const std::optional<SpanId> span = span_named(network, first))
    return {Failure::Kind::kSpan, 0, {*span}};
  for (end = list.size(); end != 0 && end != std::string_view::npos; end = list.rfind(',', end - 1)) {
    if (const std::optional<Failure> found =
            risk_or_node_named(network, listed, io::trim(list.substr(0, end))))
      return *found;
  }
  throw InputError(fmt::format(
      "{} is not a span's number, nor its ends as A-B, nor a risk or a node of the plan's network",
      io::quote(first)));
}

}  // namespace

SimulationOptions::Outage outage_named(const Network& network, std::string_view list) {
  const std::vector<Failure> listed = list_failures(network, {.risks = true, .nodes = true});
  SimulationOptions::Outage outage;
  for (std::size_t end = 0;; list.remove_prefix(end + 1)) {
    end = std::min(list.find(','), list.size());
    const std::string_view first = io::trim(list.substr(0, end));
    if (first.starts_with(kLinkPrefix) && !risk_or_node_named(network, listed, first)) {
      outage.links.push_back(link_named(network, first));
    } else {
      outage.failures.push_back(first_failure_named(network, listed, list, end));
    }
    if (end == list.size()) return outage;
  }
}

}  // namespace hitless
