#include "live/inherited_limits.h"

#include <algorithm>

#include <fmt/core.h>

namespace hitless::live {
namespace {

Limits tightened(Limits limits, const Limits& more) {
  more.validate();
  if (limits.module > 1 && more.module > 1 && limits.module != more.module)
    throw InputError(
        fmt::format("`Limits::module` differs from the plan's, which is {} and stays", limits.module));
  if (more.us_per_km != Limits().us_per_km && more.us_per_km != limits.us_per_km) {
    if (limits.has_delays())
      throw InputError(fmt::format("`Limits::us_per_km` differs from the plan's, which is {} and stays",
                                   limits.us_per_km));
    if (more.has_delays()) limits.us_per_km = more.us_per_km;
  }
  limits.capacity = limits.capacity || more.capacity;
  limits.duplex = limits.duplex || more.duplex;
  limits.module = std::max(limits.module, more.module);
  limits.demand_delays = limits.demand_delays || more.demand_delays;
  if (more.max_delay_ms)
    limits.max_delay_ms = std::min(*more.max_delay_ms, limits.max_delay_ms.value_or(*more.max_delay_ms));
  return limits;
}

}  // namespace

// A plan has prices only if they apply.
Options with_limits_of(const Plan& plan, Options options) {
  options.limits = tightened(plan.limits, options.limits);
  options.prices =
      options.prices || std::ranges::any_of(plan.network.span_details,
                                            [](const SpanDetails& span) { return span.price.has_value(); });
  return options;
}

}  // namespace hitless::live
