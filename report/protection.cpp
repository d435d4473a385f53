#include "report/protection.h"

#include <array>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "analysis/valid_plan.h"
#include "io/text.h"
#include "model/failures.h"
#include "report/wording.h"

namespace hitless::report {
namespace {

constexpr std::array<std::string_view, 4> kFailureKinds{"span", "risk", "node", "pair"};

std::string in_prose(const std::vector<std::string>& items, std::string_view last_word) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 < items.size() ? ", " : fmt::format(" {} ", last_word);
    text += items[i];
  }
  return text;
}

void write_failure_fields(io::JsonWriter& out, const Network& network, const Failure& failure) {
  out.field("kind", kFailureKinds.at(index(failure.kind)));
  if (failure.kind == Failure::Kind::kRisk) {
    out.field("risk", failure.number).field("name", network.risks[failure.number].name);
  } else if (failure.kind == Failure::Kind::kNode) {
    out.field("name", network.name_of(NodeId{failure.number}));
  } else {
    out.numbers("spans", failure.spans);
  }
}

double share(Units units, Units total) {
  return static_cast<double>(units) / static_cast<double>(std::max<Units>(1, total));
}

io::Cell name_cell(const Network& network, const Failure& failure) {
  if (failure.kind == Failure::Kind::kRisk) return network.risks[failure.number].name;
  if (failure.kind == Failure::Kind::kNode) return network.name_of(NodeId{failure.number});
  return {};
}

// Its kind, name and spans.
void append_failure(std::vector<io::Cell>& row, const Network& network, const Failure& failure) {
  std::vector<int> spans(failure.spans.size());
  std::ranges::transform(failure.spans, spans.begin(), [](SpanId span) { return index(span); });
  row.insert(row.end(),
             {kFailureKinds.at(index(failure.kind)), name_cell(network, failure), std::move(spans)});
}

}  // namespace

std::string failures_text(const Network& network, Protection protect) {
  std::vector<std::string> kinds{"every single span failure"};
  if (protect.risks && !network.risks.empty()) kinds.push_back(counted(std::ssize(network.risks), "risk"));
  if (protect.nodes) kinds.emplace_back("every node failure");
  if (protect.pairs) kinds.emplace_back("any two cuts at once");
  return in_prose(kinds, "and");
}

std::string guarantee_text(const Network& network, Protection protect) {
  if (network.risks.empty()) protect.risks = false;
  if (!protect.beyond_spans()) return std::string(kGuarantee);
  std::vector<std::string> others;
  if (!protect.risks && !network.risks.empty()) others.emplace_back("the network's risks");
  if (!protect.nodes) others.emplace_back(protect.risks ? "other node failures" : "node failures");
  others.emplace_back(protect.pairs ? "any wider failure" : "two failures at once");
  return fmt::format(
      "A valid plan is guaranteed against {}, for all traffic whose ends stay connected: not {}.",
      failures_text(network, protect), in_prose(others, "or"));
}

void write_kinds(io::JsonWriter& out, Protection protect) {
  out.begin_array();
  for (const std::string_view kind : kinds_of(protect)) out.value(kind);
  out.end();
}

std::string failure_title(const Network& network, const Failure& failure) {
  std::string title = describe(network, failure);
  if (failure.kind == Failure::Kind::kSpan || failure.kind == Failure::Kind::kPair) {
    std::vector<std::string> ends;
    ends.reserve(failure.spans.size());
    for (const SpanId id : failure.spans)
      ends.push_back(network.name_of(network.spans[id].a) + "-" + network.name_of(network.spans[id].b));
    title += fmt::format(" ({})", in_prose(ends, "and"));
  }
  return io::printable(title);
}

std::vector<Note> warning_of_no_risks(const Network& network, Protection asked) {
  if (!asked.risks || !network.risks.empty()) return {};
  return {{Note::Level::kWarning,
           "the network has no risks for `Options::protect = {.risks = true}` to protect; "
           "`LoadOptions::risks = FILE` adds some"}};
}

std::string percentage(Units units, Units total) {
  constexpr double kLeastShown = 0.001;
  return share(units, total) < kLeastShown ? "<0.1%" : fmt::format("{:.1f}%", 100 * share(units, total));
}

void write_weaknesses(io::JsonWriter& out, const Network& network, const Review& review) {
  constexpr auto kLines = io::JsonWriter::Style::kLines;
  const Exposure& exposure = review.exposure;
  const std::vector<RiskLoss>& at_risk = review.at_risk;
  out.key("exposed")
      .begin_object()
      .field("units", exposure.units)
      .field("share", share(exposure.units, network.total_units()));
  out.field("failure_count", exposure.failures.size()).field("demand_count", exposure.demands.size());
  out.field("truncated", std::max(exposure.failures.size(), exposure.demands.size()) > kMaxListedLosses);
  out.key("failures").begin_array(kLines);
  for (const Exposure::OfFailure* row : largest_of(exposure.failures, kMaxListedLosses)) {
    write_failure_fields(out.begin_object(), network, row->failure);
    out.field("units", row->units).end();
  }
  out.end().key("demands").begin_array(kLines);
  for (const Exposure::OfDemand* row : largest_of(exposure.demands, kMaxListedLosses)) {
    out.begin_object().field("source", network.name_of(row->demand.source));
    out.field("destination", network.name_of(row->demand.destination)).field("units", row->demand.units);
    out.field("failures", row->failures).key("first").begin_object();
    write_failure_fields(out, network, exposure.failures[row->first].failure);
    out.end().end();
  }
  out.end().end().key("at_risk").begin_object().field("risk_count", at_risk.size());
  out.field("truncated", at_risk.size() > kMaxListedLosses).key("risks").begin_array(kLines);
  for (const auto& [risk, units] : std::span(at_risk).first(std::min(at_risk.size(), kMaxListedLosses)))
    out.begin_object()
        .field("risk", risk)
        .field("name", network.risks[risk].name)
        .field("units", units)
        .end();
  out.end().end();
}

io::Table cut_off_table(const Network& network, const Exposure& exposure) {
  const Units total = network.total_units();
  io::Table table{{"kind", "name", "spans", "units", "share"}};
  for (const Exposure::OfFailure* row : largest_of(exposure.failures, exposure.failures.size())) {
    std::vector<io::Cell>& cells = table.rows.emplace_back();
    append_failure(cells, network, row->failure);
    cells.insert(cells.end(), {row->units, share(row->units, total)});
  }
  return table;
}

io::Table exposed_table(const Network& network, const Exposure& exposure) {
  io::Table table{{"source", "destination", "units", "failures", "first_kind", "first_name", "first_spans"}};
  for (const Exposure::OfDemand* row : largest_of(exposure.demands, exposure.demands.size())) {
    const auto& [source, destination, units] = row->demand;
    table.rows.push_back({network.name_of(source), network.name_of(destination), units, row->failures});
    append_failure(table.rows.back(), network, exposure.failures[row->first].failure);
  }
  return table;
}

io::Table at_risk_table(const Plan& plan) {
  const Units total = plan.network.total_units();
  io::Table table{{"risk", "name", "units", "share"}};
  for (const auto& [risk, units] : analysis::units_at_risk_in_valid(plan))
    table.rows.push_back({risk, plan.network.risks[risk].name, units, share(units, total)});
  return table;
}

}  // namespace hitless::report
