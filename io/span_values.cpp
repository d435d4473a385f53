#include "io/span_values.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "hitless/errors.h"
#include "io/attributes.h"
#include "io/column_name.h"
#include "io/text.h"
#include "io/units.h"

namespace hitless::io {
namespace {

using SpanValue = std::optional<double> SpanDetails::*;

void set_value(Network& network, SpanId span, SpanValue field, std::optional<double> value) {
  SpanDetails details = network.details_of(span);
  details.*field = value;
  network.set_details(span, std::move(details));
}

// Null if the link has none, or leaves it blank.
const Attribute* attribute_of(const DraftLink& link, std::string_view name) {
  const auto found = link.attributes.find(name);
  if (found == link.attributes.end()) return nullptr;
  return found->second.number || !means_missing(found->second.text) ? &found->second : nullptr;
}

// The attribute that `match` likes best. Of equals, the one with the shortest name.
std::optional<std::string> best_attribute(const Draft& draft, Match (ColumnName::*match)() const,
                                          std::string_view what, Notes& notes) {
  std::vector<std::string_view> best;
  Match best_match = Match::kLikely;
  for (const std::string_view name : all_attributes(draft)) {
    const Match found = (ColumnName(name).*match)();
    if (found > best_match) best.clear();
    best_match = std::max(best_match, found);
    if (found == best_match) best.push_back(name);
  }
  if (best.empty()) return std::nullopt;
  std::stable_sort(best.begin(), best.end(), [](auto a, auto b) { return a.size() < b.size(); });
  if (best.size() > 1)
    notes.inform(fmt::format("{} is taken for the {}, and {} is not", quote(best[0]), what, quote(best[1])));
  return std::string(best[0]);
}

// The Topology Zoo's LinkSpeed needs another attribute for its unit, but this one is always in bit/s.
constexpr std::string_view kZooSpeed = "LinkSpeedRaw";

std::optional<std::string> capacity_attribute(const Draft& draft, Notes& notes) {
  if (draft.listing == Listing::kOwn) return "capacity";
  if (all_attributes(draft).contains(kZooSpeed)) return std::string(kZooSpeed);
  return best_attribute(draft, &ColumnName::capacity, "capacity", notes);
}

// The unit may follow the number, be another attribute, or be part of the name.
class CapacityReader {
 public:
  CapacityReader(const Draft& draft, std::string_view name)
      : named_unit_(name == kZooSpeed ? rate_unit("bit/s") : ColumnName(name).stated_rate_unit()) {
    for (const std::string_view key : all_attributes(draft)) {
      const ColumnName other(key);
      const bool is_its_own = other.has_word("unit units") && simplified(key).starts_with(simplified(name));
      if (key != name && (is_its_own || other.is_unit())) unit_keys_.emplace_back(key, is_its_own);
    }
  }

  // Empty if it is no capacity.
  std::optional<double> read(const DraftLink& link, const Attribute& attribute) {
    const Copies copies = split_copies(trim(attribute.text));
    const Amount amount = split_amount(copies.each);
    const std::optional<double> number = attribute.number ? attribute.number : parse_number(amount.number);
    const std::optional<Unit> unit = amount.suffix.empty() ? unit_of(link) : rate_unit(amount.suffix);
    if (!number || !copies.count || (!amount.suffix.empty() && !unit)) return std::nullopt;
    const double capacity = *copies.count * unit.value_or(Unit()).convert(*number);
    if (capacity < 0 || !std::isfinite(capacity)) return std::nullopt;
    if (unit) units_.insert(unit->symbol);
    if (!unit && capacity > 0) bare_.add(link.location);
    return capacity;
  }

  void report(std::string_view name, Notes& notes) const {
    std::set<std::string_view> converted = units_;
    converted.erase("Gbit/s");
    std::string measure = units_.empty() ? "" : ", in Gbit/s";
    if (!converted.empty())
      measure = fmt::format(", converted from {} to Gbit/s", fmt::join(converted, " and "));
    notes.inform(fmt::format("capacities are {}{}", quote(name), measure));
    if (!units_.empty()) bare_.warn(notes, "capacities with no unit were taken to be in Gbit/s");
  }

 private:
  [[nodiscard]] std::optional<Unit> unit_of(const DraftLink& link) const {
    for (const auto& [key, is_its_own] : unit_keys_) {
      const Attribute* found = attribute_of(link, key);
      // Under a bare "Unit", "m" is for the length.
      if (found != nullptr && rate_unit(found->text) && (is_its_own || !length_unit(found->text)))
        return rate_unit(found->text);
    }
    return named_unit_;
  }

  std::optional<Unit> named_unit_;
  std::vector<std::pair<std::string_view, bool>> unit_keys_;
  std::set<std::string_view> units_;
  CountedWarning bare_;
};

// Gives each span the smaller or the larger of its links' values. Returns how many spans had two that differ.
int merge_directions(Network& network, SpansOfLinks span_of, const std::vector<std::optional<double>>& values,
                     SpanValue field, bool larger) {
  int uneven = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::optional<SpanId> span = span_of[i];
    const std::optional<double> value = values[i];
    if (!span || !value) continue;
    const double other = (network.details_of(*span).*field).value_or(*value);
    uneven += static_cast<int>(other != *value);
    set_value(network, *span, field, larger ? std::max(other, *value) : std::min(other, *value));
  }
  return uneven;
}

std::optional<std::string> price_attribute(const Draft& draft, Notes& notes) {
  if (draft.price_attribute) return draft.price_attribute;
  if (draft.listing == Listing::kOwn) return "price";
  return best_attribute(draft, &ColumnName::price, "price", notes);
}

// "price" also stands for whatever the file calls it, and a table's reader has looked for a column by number.
std::string chosen_price_attribute(const Draft& draft, std::string_view choice) {
  Notes unused;
  std::optional<std::string> name = find_attribute(draft, choice);
  if (!name && choice == "price") name = price_attribute(draft, unused);
  if (!name && is_digits(choice)) name = draft.price_attribute;
  if (!name || !all_attributes(draft).contains(*name))
    throw InputError(
        fmt::format("no link has the attribute {}; {}", quote(choice), list_choices(draft, "cost")));
  return *name;
}

// Such as "$12" or "12 €".
std::optional<double> price_in(const Attribute& attribute) {
  std::string_view text = trim(attribute.text);
  for (const std::string_view sign : {"$", "€", "£"}) {
    if (text.starts_with(sign)) text.remove_prefix(sign.size());
    if (text.ends_with(sign)) text.remove_suffix(sign.size());
  }
  // With a sign, "1.200" may as well be thousands.
  const bool is_clear = text.size() < 4 || text[text.size() - 4] != '.';
  const double price = attribute.number.value_or(is_clear ? parse_number(trim(text)).value_or(-1) : -1);
  return price >= 0 && price <= kLongestSpan ? std::optional(price) : std::nullopt;
}

[[noreturn]] void refuse_price(const Draft& draft, const DraftLink& link, std::string_view name) {
  const Attribute* found = attribute_of(link, name);
  if (found == nullptr)
    throw InputError(fmt::format("{}: the span has no number {}; {}", link.location, quote(name),
                                 list_choices(draft, "cost")));
  throw InputError(fmt::format("{}: the price {} is not a number from 0 to {:g}", link.location,
                               found->number ? fmt::to_string(*found->number) : quote(found->text),
                               kLongestSpan));
}

}  // namespace

void set_capacities(Network& network, const Draft& draft, SpansOfLinks span_of, Notes& notes) {
  const std::optional<std::string> name = capacity_attribute(draft, notes);
  if (!name) return;
  const bool is_own = draft.listing == Listing::kOwn;
  CapacityReader reader(draft, *name);
  CountedWarning unread;
  std::vector<std::optional<double>> values(draft.links.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Attribute* found = attribute_of(draft.links[i], *name);
    if (found == nullptr || means_unlimited(found->text)) continue;
    if (!is_own || found->number) values[i] = reader.read(draft.links[i], *found);
    if (!values[i]) unread.add(draft.links[i].location);
  }
  unread.warn(notes, "capacities that are not numbers from 0 up were left out");
  // Other formats write 0 everywhere when nothing is installed yet.
  if (!is_own && std::ranges::none_of(values, [](const auto& value) { return value > 0; })) return;
  const int uneven = merge_directions(network, span_of, values, &SpanDetails::capacity, /*larger=*/false);
  if (!is_own) reader.report(*name, notes);
  if (uneven > 0)
    notes.inform(fmt::format("spans whose directions differ in capacity were given the smaller: {}", uneven));
  const auto with_one = std::ranges::count_if(
      network.span_details, [](const SpanDetails& details) { return details.capacity.has_value(); });
  if (const auto without = std::ssize(network.spans) - with_one; !is_own && without > 0)
    notes.inform(fmt::format("spans with no capacity have no limit: {}", without));
}

void set_prices(Network& network, const Draft& draft, SpansOfLinks span_of, std::string_view choice,
                Notes& notes) {
  if (draft.links.empty()) return;
  if (choice == "hops") {
    for (const SpanId id : network.spans.ids()) set_value(network, id, &SpanDetails::price, 1);
    return;
  }
  const bool is_asked = !choice.empty();
  Notes unused;
  const std::optional<std::string> name =
      is_asked ? chosen_price_attribute(draft, choice) : price_attribute(draft, unused);
  if (!name) return;
  std::vector<std::optional<double>> values(draft.links.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const DraftLink& link = draft.links[i];
    if (const Attribute* found = attribute_of(link, *name)) values[i] = price_in(*found);
    if (!is_asked || values[i]) continue;
    if (link.from != link.to) refuse_price(draft, link, *name);
    values[i] = 0;
  }
  const int uneven = merge_directions(network, span_of, values, &SpanDetails::price, /*larger=*/true);
  if (!is_asked) return;
  notes.inform("prices are " + quote(*name));
  if (uneven > 0)
    notes.warn(fmt::format("spans whose directions differ in price were given the higher: {}", uneven));
  if (std::ranges::none_of(values, [](const auto& value) { return value > 0; }))
    notes.warn("every price is 0, so any plan costs nothing");
}

void set_every_capacity(Network& network, double capacity) {
  for (const SpanId id : network.spans.ids()) set_value(network, id, &SpanDetails::capacity, capacity);
}

void divide_capacities(Network& network, double unit, Notes& notes) {
  int emptied = 0;
  for (SpanDetails& details : network.span_details) {
    if (!details.capacity) continue;
    // 0.3 / 0.1 is a hair under 3 in binary, and must not become 2.
    const double quotient = std::min(*details.capacity / unit, std::numeric_limits<double>::max());
    const bool whole =
        std::abs(quotient - std::round(quotient)) <= 4 * std::numeric_limits<double>::epsilon() * quotient;
    details.capacity = whole ? std::round(quotient) : std::floor(quotient);
    emptied += static_cast<int>(quotient > 0 && details.capacity == 0);
  }
  if (emptied > 0)
    notes.inform(fmt::format("capacities of less than one unit were rounded down to 0: {}", emptied));
}

}  // namespace hitless::io
