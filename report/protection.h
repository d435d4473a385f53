// Which failures are protected, what they cut off, and what the other risks lose.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "hitless/outputs.h"
#include "io/json_writer.h"
#include "io/table.h"

namespace hitless::report {

// Of a plan for single spans. guarantee_text() words it for any.
inline constexpr std::string_view kGuarantee =
    "A plan is guaranteed against single span failures only: not node failures, bridges or two cuts at once.";

// A ring of 1,000 spans has half a million pairs that cut it.
inline constexpr std::size_t kMaxListedLosses = 1000;

// Such as "every single span failure and 3 risks".
[[nodiscard]] std::string failures_text(const Network& network, Protection protect);
// A sentence on what is promised, and what is not.
[[nodiscard]] std::string guarantee_text(const Network& network, Protection protect);
// Such as ["spans", "risks"].
void write_kinds(io::JsonWriter& out, Protection protect);

// With the ends of its spans, if it has no name of its own.
[[nodiscard]] std::string failure_title(const Network& network, const Failure& failure);
// For Protection::risks where there are none.
[[nodiscard]] std::vector<Note> warning_of_no_risks(const Network& network, Protection asked);
// Of all the traffic.
[[nodiscard]] std::string percentage(Units units, Units total);

// The fields `exposed` and `at_risk`.
void write_weaknesses(io::JsonWriter& out, const Network& network, const Review& review);
// Each puts the worst first.
[[nodiscard]] io::Table cut_off_table(const Network& network, const Exposure& exposure);
[[nodiscard]] io::Table exposed_table(const Network& network, const Exposure& exposure);
[[nodiscard]] io::Table at_risk_table(const Plan& plan);

inline Units units_in(const Exposure::OfFailure& row) { return row.units; }
inline Units units_in(const Exposure::OfDemand& row) { return row.demand.units; }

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

}  // namespace hitless::report
