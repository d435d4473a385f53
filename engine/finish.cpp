#include "engine/finish.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "model/own_limits.h"

namespace hitless::engine {

Network as_planned(Network network, const Options& options) {
  check_network_has(network, options.limits);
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

Options with_limit_as_deadline(Options options) {
  options.validate();
  if (!options.time_limit || options.exact) return options;
  options.deadline =
      std::min(after(*options.time_limit), options.deadline.value_or(Clock::time_point::max()));
  options.time_limit.reset();
  return options;
}

}  // namespace hitless::engine
