#include "live/ledger.h"

#include <algorithm>
#include <iterator>

namespace hitless::live {
namespace {

constexpr double kPlainCostShare = 0.01;

}  // namespace

Ledger::Ledger(const Network& network, const Limits& limits)
    : network_(network), limits_(limits), loads_(bridge_loads(network_, {})) {}

void Ledger::add(std::span<const Link> links, Units units) noexcept {
  for (const Link& link : links) loads_[link.span][side_of(link)] += static_cast<double>(units);
}

std::vector<SpanId> Ledger::overloaded() const {
  const std::vector<Shortfall::Addition> over = overloads(network_, limits_, loads_);
  std::vector<SpanId> spans(over.size());
  std::ranges::transform(over, spans.begin(), &Shortfall::Addition::span);
  return spans;
}

template <class Visit>
void Ledger::for_each_span(std::span<const Link> links, const Visit& visit) const {
  for (std::size_t i = 0; i < links.size();) {
    const SpanId span = links[i].span;
    std::array<double, 2> units{};
    for (; i < links.size() && links[i].span == span; ++i) ++units[side_of(links[i])];
    visit(span, units);
  }
}

Units Ledger::room_on(SpanId span, std::array<double, 2> units, Units wanted) const {
  const std::optional<Units> capacity = capacity_of(network_, limits_, span);
  for (std::size_t side = 0; capacity && side < 2; ++side) {
    const Units left = std::max(Units{0}, *capacity - static_cast<Units>(loads_[span][side]));
    if (units[side] > 0) wanted = std::min(wanted, left / static_cast<Units>(units[side]));
  }
  return wanted;
}

Units Ledger::room(std::span<const Link> links, Units wanted) const {
  for_each_span(links,
                [&](SpanId span, std::array<double, 2> units) { wanted = room_on(span, units, wanted); });
  return wanted;
}

std::vector<SpanId> Ledger::full_among(std::span<const Link> links) const {
  std::vector<SpanId> full;
  for_each_span(links, [&](SpanId span, std::array<double, 2> units) {
    if (room_on(span, units, 1) == 0) full.push_back(span);
  });
  return full;
}

double Ledger::charge(std::span<const Link> links, Units copies) const {
  const auto count = static_cast<double>(copies);
  double charge = 0;
  for_each_span(links, [&](SpanId span, std::array<double, 2> units) {
    const std::array<double, 2>& loads = loads_[span];
    const std::array<double, 2> before = paid_units(limits_, loads);
    const std::array<double, 2> after =
        paid_units(limits_, {loads[0] + count * units[0], loads[1] + count * units[1]});
    const double paid = (after[0] - before[0] + after[1] - before[1]) / count;
    charge += network_.price_of(span) * (paid + kPlainCostShare * (units[0] + units[1] - paid));
  });
  return charge;
}

std::vector<Link> links_beyond(std::span<const Link> links, std::span<const Link> less) {
  std::vector<Link> beyond;
  std::ranges::set_difference(links, less, std::back_inserter(beyond));
  return beyond;
}

}  // namespace hitless::live
