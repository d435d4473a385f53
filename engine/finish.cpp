#include "engine/finish.h"

#include <algorithm>

#include <fmt/core.h>

namespace hitless::engine {

Network as_planned(Network network, const Options& options) {
  const auto has_capacity = [](const SpanDetails& details) { return details.capacity.has_value(); };
  if (options.limits.capacity && std::ranges::none_of(network.span_details, has_capacity))
    throw InputError("`Limits::capacity` is asked for, but no span has a capacity");
  if (options.limits.demand_delays && network.delay_limits.empty())
    throw InputError("`Limits::demand_delays` is asked for, but no demand has a delay limit");
  const IdVector<SpanId, SpanDetails> given = std::exchange(network.span_details, {});
  for (const SpanId id : network.spans.ids()) {
    SpanDetails details = given.contains(id) ? given[id] : SpanDetails();
    if (options.prices && !details.price)
      throw InputError(fmt::format("`Options::prices` is asked for, but span {} has no price", index(id)));
    if (!options.prices) details.price.reset();
    network.set_details(id, std::move(details));
  }
  return network;
}

}  // namespace hitless::engine
