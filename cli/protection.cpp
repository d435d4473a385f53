#include "cli/protection.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include <fmt/core.h>

#include "cli/commands.h"
#include "io/text.h"
#include "model/failures.h"
#include "model/schemes.h"

namespace hitless::cli {
namespace {

// A ring of 1,000 spans has half a million pairs that cut it.
constexpr std::size_t kMaxListedLosses = 1000;

constexpr std::array<std::string_view, 4> kFailureKinds{"span", "risk", "node", "pair"};

std::string in_prose(const std::vector<std::string>& items, std::string_view last_word) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 < items.size() ? ", " : fmt::format(" {} ", last_word);
    text += items[i];
  }
  return text;
}

Units units_in(const Exposure::OfFailure& row) { return row.units; }
Units units_in(const Exposure::OfDemand& row) { return row.demand.units; }

// Most units first, and ties as listed.
template <class Item>
std::vector<const Item*> largest_of(const std::vector<Item>& items, std::size_t most) {
  std::vector<const Item*> order(items.size());
  std::ranges::transform(items, order.begin(), [](const Item& item) { return &item; });
  most = std::min(most, order.size());
  std::partial_sort(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(most), order.end(),
                    [](const Item* a, const Item* b) {
                      return units_in(*a) != units_in(*b) ? units_in(*a) > units_in(*b) : a < b;
                    });
  order.resize(most);
  return order;
}

// With the ends of its spans, if it has no name of its own.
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

std::string units_cell(Units units) { return amount(static_cast<double>(units)); }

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

void warn_of_no_risks(const Network& network, Protection asked) {
  if (asked.risks && network.risks.empty())
    tell("warning", "the network has no risks for --protect risks to protect; --risks FILE adds some");
}

void note_unprotected_risks(const Network& network, Protection protect) {
  if (protect.risks || network.risks.empty()) return;
  tell("note", fmt::format("these figures leave the network's {} unprotected; see --protect risks",
                           counted(std::ssize(network.risks), "risk")));
}

Weaknesses::Weaknesses(const Plan& plan, Protection protect)
    : plan_(plan),
      total_(plan.network.total_units()),
      exposure_(exposure_of(plan.network, protect)),
      at_risk_(protect.risks ? std::vector<RiskLoss>() : units_at_risk(plan)) {}

double Weaknesses::share(Units units) const {
  return static_cast<double>(units) / static_cast<double>(std::max<Units>(1, total_));
}

std::string Weaknesses::percentage(Units units) const {
  constexpr double kLeastShown = 0.001;
  return share(units) < kLeastShown ? "<0.1%" : fmt::format("{:.1f}%", 100 * share(units));
}

void Weaknesses::warn_of_risks() const {
  if (at_risk_.empty()) return;
  const std::vector<Risk>& risks = plan_.network.risks;
  const RiskLoss& worst = at_risk_.front();
  tell("warning",
       fmt::format("the plan does not survive {} of the network's {}: the worst, {}, loses up to {} ({}) "
                   "that could be saved; plan with --protect risks{}",
                   amount(static_cast<double>(at_risk_.size())), counted(std::ssize(risks), "risk"),
                   io::quote(risks[worst.risk].name), counted(worst.units, "unit"), percentage(worst.units),
                   info_of(plan_.scheme).spans_only ? ", under another scheme" : ""));
}

void Weaknesses::warn_of_exposure() const {
  if (exposure_.failures.empty() || exposure_.failures.back().failure.kind == Failure::Kind::kSpan) return;
  tell("warning", fmt::format("{} ({}) can be cut off, which no plan can prevent; --strict refuses this",
                              counted(exposure_.units, "unit"), percentage(exposure_.units)));
}

std::string Weaknesses::exposure_line(std::string_view label) const {
  if (exposure_.failures.empty()) return "";
  const Exposure::OfFailure& worst = *largest_of(exposure_.failures, 1).front();
  const std::string title = failure_title(plan_.network, worst.failure);
  return fmt::format(
      "{}{} ({}) can be cut off, by {}\n", label, counted(exposure_.units, "unit"),
      percentage(exposure_.units),
      exposure_.failures.size() == 1
          ? title
          : fmt::format("{}; up to {} at once, by {}", counted(std::ssize(exposure_.failures), "failure"),
                        units_cell(worst.units), title));
}

void Weaknesses::write(io::JsonWriter& out) const {
  constexpr auto kLines = io::JsonWriter::Style::kLines;
  const Network& network = plan_.network;
  out.key("exposed").begin_object().field("units", exposure_.units).field("share", share(exposure_.units));
  out.field("failure_count", exposure_.failures.size()).field("demand_count", exposure_.demands.size());
  out.field("truncated", std::max(exposure_.failures.size(), exposure_.demands.size()) > kMaxListedLosses);
  out.key("failures").begin_array(kLines);
  for (const Exposure::OfFailure* row : largest_of(exposure_.failures, kMaxListedLosses)) {
    write_failure_fields(out.begin_object(), network, row->failure);
    out.field("units", row->units).end();
  }
  out.end().key("demands").begin_array(kLines);
  for (const Exposure::OfDemand* row : largest_of(exposure_.demands, kMaxListedLosses)) {
    out.begin_object().field("source", network.name_of(row->demand.source));
    out.field("destination", network.name_of(row->demand.destination)).field("units", row->demand.units);
    out.field("failures", row->failures).key("first").begin_object();
    write_failure_fields(out, network, exposure_.failures[row->first].failure);
    out.end().end();
  }
  out.end().end().key("at_risk").begin_object().field("risk_count", at_risk_.size());
  out.field("truncated", at_risk_.size() > kMaxListedLosses).key("risks").begin_array(kLines);
  for (const auto& [risk, units] : std::span(at_risk_).first(std::min(at_risk_.size(), kMaxListedLosses)))
    out.begin_object()
        .field("risk", risk)
        .field("name", network.risks[risk].name)
        .field("units", units)
        .end();
  out.end().end();
}

std::string Weaknesses::failure_table() const {
  if (exposure_.failures.empty()) return "No failure that was checked cuts off any traffic.\n";
  std::vector<std::vector<std::string>> rows{{"Failure", "Units cut off", "Share"}};
  for (const Exposure::OfFailure* row : largest_of(exposure_.failures, kMaxListedLosses))
    rows.push_back(
        {failure_title(plan_.network, row->failure), units_cell(row->units), percentage(row->units)});
  if (exposure_.failures.size() <= kMaxListedLosses) return table(rows);
  return fmt::format("{}These are the worst {} of {}.\n", table(rows), amount(kMaxListedLosses),
                     counted(std::ssize(exposure_.failures), "failure"));
}

std::string Weaknesses::demand_table() const {
  if (exposure_.demands.empty()) return failure_table();
  const Network& network = plan_.network;
  std::vector<std::vector<std::string>> rows{{"Exposed demand", "Units", "Failures", "Such as"}};
  for (const Exposure::OfDemand* row : largest_of(exposure_.demands, exposure_.demands.size())) {
    const auto& [source, destination, units] = row->demand;
    rows.push_back({io::printable(network.name_of(source) + " to " + network.name_of(destination)),
                    units_cell(units), amount(static_cast<double>(row->failures)),
                    failure_title(network, exposure_.failures[row->first].failure)});
  }
  return table(rows);
}

std::string Weaknesses::risk_table() const {
  if (plan_.network.risks.empty()) return "The network has no risks.\n";
  if (at_risk_.empty()) return "No risk loses traffic whose ends stay connected.\n";
  std::vector<std::vector<std::string>> rows{{"Unprotected risk", "Units at stake", "Share"}};
  for (const auto& [risk, units] : at_risk_)
    rows.push_back({io::printable(plan_.network.risks[risk].name), units_cell(units), percentage(units)});
  return table(rows);
}

}  // namespace hitless::cli
