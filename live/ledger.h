// The load on each link of a planner under limits: what is paid for it, and what room is left.
#pragma once

#include <span>
#include <vector>

#include "model/limits.h"

namespace hitless::live {

class Ledger {
 public:
  // Both must outlive it.
  Ledger(const Network& network, const Limits& limits);

  // The units may be negative.
  void add(std::span<const Link> links, Units units) noexcept;

  [[nodiscard]] double paid() const { return paid_cost(network_, limits_, loads_); }
  // Whether what is paid can differ from units times price.
  [[nodiscard]] bool rounds_up() const { return limits_.duplex || limits_.module > 1; }
  [[nodiscard]] std::vector<SpanId> overloaded() const;

  // In these three the links are in order, and may repeat.
  // How many copies of them fit, up to `wanted`.
  [[nodiscard]] Units room(std::span<const Link> links, Units wanted) const;
  // The spans that have no room for one copy.
  [[nodiscard]] std::vector<SpanId> full_among(std::span<const Link> links) const;
  // What each of so many copies adds to what is paid. A little of the plain cost breaks ties, so that
  // capacity that is already paid for is not squandered.
  [[nodiscard]] double charge(std::span<const Link> links, Units copies) const;

 private:
  [[nodiscard]] std::size_t side_of(Link link) const {
    return link.from == network_.spans[link.span].a ? 0 : 1;
  }
  // Calls visit(span, units each way) for each span of the links.
  template <class Visit>
  void for_each_span(std::span<const Link> links, const Visit& visit) const;
  [[nodiscard]] Units room_on(SpanId span, std::array<double, 2> units, Units wanted) const;

  const Network& network_;
  const Limits& limits_;
  LinkLoads loads_;
};

// The links of `links` that `less` lacks. Both are in order.
[[nodiscard]] std::vector<Link> links_beyond(std::span<const Link> links, std::span<const Link> less);

}  // namespace hitless::live
