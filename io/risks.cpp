#include "io/risks.h"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "hitless/errors.h"

namespace hitless::io {
namespace {

// The risks that links and nodes name for themselves, in the order of their first mention.
void add_named_risks(const Draft& draft, const std::vector<std::optional<SpanId>>& span_of,
                     std::vector<Risk>& risks) {
  std::unordered_map<std::string_view, std::size_t> positions;
  const auto named = [&](const std::string& name, const std::string& location) -> Risk& {
    const auto [entry, is_new] = positions.try_emplace(name, risks.size());
    if (is_new) {
      check_risk_count(risks.size() + 1, location);
      risks.push_back({.name = name});
    }
    return risks[entry->second];
  };
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    const std::optional<SpanId> span = span_of[i];
    if (!span) continue;
    for (const std::string& name : draft.links[i].risks)
      named(name, draft.links[i].location).spans.push_back(*span);
  }
  for (std::size_t i = 0; i < draft.nodes.size(); ++i) {
    for (const std::string& name : draft.nodes[i].risks)
      named(name, draft.nodes[i].location).nodes.push_back(static_cast<NodeId>(i));
  }
}

}  // namespace

void check_risk_count(std::size_t count, const std::string& location) {
  if (count > kMaxRisks)
    throw InputError(fmt::format("{}: more risks than the limit of {}", location, kMaxRisks));
}

void remove_repeats(Risk& risk) {
  const auto tidy = [](auto& ids) {
    std::sort(ids.begin(), ids.end());
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  };
  tidy(risk.spans);
  tidy(risk.nodes);
}

std::vector<Risk> assemble_risks(const Draft& draft, const std::vector<std::optional<SpanId>>& span_of,
                                 const NodeNames& keys, Notes& notes) {
  std::vector<Risk> risks;
  for (const DraftRisk& item : draft.risks) {
    check_risk_count(risks.size() + 1, item.location);
    Risk& risk = risks.emplace_back(Risk{.name = item.name});
    for (const std::size_t link : item.links) {
      if (const std::optional<SpanId> span = span_of[link]) risk.spans.push_back(*span);
    }
    for (const std::string& node : item.nodes) risk.nodes.push_back(keys.require(node, item.location));
  }
  add_named_risks(draft, span_of, risks);
  if (!risks.empty()) notes.inform(fmt::format("shared risks read: {}", risks.size()));
  if (draft.unread_risks) {
    notes.warn(
        fmt::format("{} seems to hold shared risks, but not in a form that can be read; list them in "
                    "`LoadOptions::risks`",
                    *draft.unread_risks));
  }
  return risks;
}

}  // namespace hitless::io
