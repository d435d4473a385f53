#include "io/risks.h"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "hitless/errors.h"
#include "io/risk_names.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// What the cells of one column or attribute are like.
struct RiskAttribute {
  std::optional<std::string_view> kind;
  bool has_semicolons = false;
  bool only_ratings = true;
  bool only_numbers = true;
  bool has_fraction = false;

  void see(const RiskCell& cell) {
    has_semicolons = has_semicolons || cell.text.find_first_of(";|\n") != std::string::npos;
    only_ratings = only_ratings && is_one_of(simplified(cell.text), "yes no true false low medium high");
    std::string text = cell.text;
    if (simplified(cell.attribute) == "risk") std::replace(text.begin(), text.end(), ',', '.');
    const std::optional<double> number = text.ends_with('%') ? 0.5 : parse_number(text);
    only_numbers = only_numbers && number;
    has_fraction = has_fraction || (number > 0 && number < 1);
  }

  // Links that are all "high", or all 0.01, do not fail together.
  [[nodiscard]] bool names_risks() const { return kind && !only_ratings && !(only_numbers && has_fraction); }
};

// Gathers the risks that links and nodes name for themselves, in the order of their first mention.
class NamedRisks {
 public:
  explicit NamedRisks(const Draft& draft) : listed_(draft.risks.size()), unread_(draft.unread_risks) {
    const auto survey = [&](const auto& items) {
      for (const auto& item : items) {
        for (const RiskCell& cell : item.risks) {
          const auto [entry, is_new] = attributes_.try_emplace(cell.attribute);
          if (is_new) entry->second.kind = risk_kind(cell.attribute);
          entry->second.see(cell);
        }
      }
    };
    survey(draft.links);
    survey(draft.nodes);
  }

  template <class Id>
  void add(const std::vector<RiskCell>& cells, const std::string& location, std::vector<Id> Risk::*members,
           Id id) {
    for (const RiskCell& cell : cells) {
      const RiskAttribute& attribute = attributes_.at(cell.attribute);
      const auto names =
          listed_names(cell.text, attribute.has_semicolons ? Commas::kPartOnlyIds : Commas::kPartNames);
      if (names && names->empty()) continue;
      if (!names || !attribute.names_risks()) {
        if (!unread_) unread_ = fmt::format("{} at {}", quote(cell.attribute), location);
        continue;
      }
      sources_.insert(quote(cell.attribute));
      for (const std::string& name : *names)
        (named(name, attribute.kind.value_or(""), location).*members).push_back(id);
    }
  }

  // Duct 7 is not trench 7, so a name that two kinds share takes its kind.
  void finish(std::vector<Risk>& risks, Notes& notes) {
    for (const auto& [name, by_kind] : positions_) {
      if (by_kind.size() == 1) continue;
      for (const auto& [kind, position] : by_kind) risks_[position].name = fmt::format("{} {}", kind, name);
    }
    for (Risk& risk : risks_) {
      remove_repeats(risk);
      risks.push_back(std::move(risk));
    }
    if (!risks.empty()) {
      notes.inform(fmt::format("shared risks: {}{}{}", risks.size(), sources_.empty() ? "" : ", from ",
                               fmt::join(sources_, " and ")));
    }
    if (unread_) {
      notes.warn(fmt::format(
          "{} may hold shared risks, but not in a form that is read; list any in `LoadOptions::risks`",
          *unread_));
    }
  }

  [[nodiscard]] std::size_t spans_in_risk_zero() const {
    const auto zero = positions_.find("0");
    return zero == positions_.end() ? 0 : risks_[zero->second.begin()->second].spans.size();
  }

 private:
  Risk& named(const std::string& name, std::string_view kind, const std::string& location) {
    const auto [entry, is_new] = positions_[name].try_emplace(kind, risks_.size());
    if (is_new) {
      check_risk_count(listed_ + risks_.size() + 1, location);
      risks_.push_back({.name = name});
    }
    return risks_[entry->second];
  }

  std::size_t listed_;
  std::optional<std::string> unread_;
  std::unordered_map<std::string, RiskAttribute> attributes_;
  std::unordered_map<std::string, std::map<std::string_view, std::size_t>> positions_;  // By name and kind.
  std::set<std::string> sources_;
  std::vector<Risk> risks_;
};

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
  risks.reserve(draft.risks.size());
  for (const DraftRisk& item : draft.risks) {
    check_risk_count(risks.size() + 1, item.location);
    Risk& risk = risks.emplace_back(Risk{.name = item.name});
    for (const std::size_t link : item.links) {
      if (const std::optional<SpanId> span = span_of[link]) risk.spans.push_back(*span);
    }
    for (const std::string& node : item.nodes) risk.nodes.push_back(keys.require(node, item.location));
  }
  NamedRisks named(draft);
  for (std::size_t i = 0; i < draft.links.size(); ++i) {
    if (const std::optional<SpanId> span = span_of[i])
      named.add(draft.links[i].risks, draft.links[i].location, &Risk::spans, *span);
  }
  for (std::size_t i = 0; i < draft.nodes.size(); ++i)
    named.add(draft.nodes[i].risks, draft.nodes[i].location, &Risk::nodes, static_cast<NodeId>(i));
  if (const std::size_t count = named.spans_in_risk_zero(); count > 2 && 3 * count > draft.links.size())
    notes.warn(
        fmt::format("the risk \"0\" has {} links; if 0 means no risk, leave those values empty", count));
  named.finish(risks, notes);
  return risks;
}

}  // namespace hitless::io
