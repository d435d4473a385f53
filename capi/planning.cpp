// The C interface's questions about a whole plan or network.
#include <limits>

#include "capi/handles.h"

using namespace hitless;
using namespace hitless::capi;

static_assert(HITLESS_BY_DESTINATION == index(Breakdown::kDestination) &&
              HITLESS_BY_DEGREE == index(Breakdown::kDegree));

hitless_error* hitless_verify_file(const char* path, hitless_texts** faults) {
  return guarded([&] {
    hitless_texts*& result = required(faults);
    result = handle_of(verify(load_plan(&required(path))));
  });
}

hitless_error* hitless_verify(const char* bytes, size_t size, hitless_texts** faults) {
  return guarded([&] {
    hitless_texts*& result = required(faults);
    result = handle_of(verify(parse_plan({span_of(bytes, size).data(), size})));
  });
}

hitless_error* hitless_compare(const hitless_network* network, int breakdown, const hitless_options* options,
                               hitless_comparison** comparison) {
  return create(comparison, [&] {
    if (breakdown < HITLESS_TOTALS || breakdown > HITLESS_BY_DEGREE)
      throw InputError("there is no breakdown " + std::to_string(breakdown));
    return compare_schemes(required(network).network, static_cast<Breakdown>(breakdown), options_of(options));
  });
}

size_t hitless_comparison_row_count(const hitless_comparison* comparison) {
  return comparison->comparison.totals.size() + comparison->comparison.parts.size();
}

hitless_row hitless_comparison_row(const hitless_comparison* comparison, size_t i) {
  const Comparison& all = comparison->comparison;
  const ComparisonRow& row = i < all.totals.size() ? all.totals[i] : all.parts[i - all.totals.size()];
  const auto figure = [&](std::optional<double> value) {
    return value && row.refusal.empty() ? *value : std::numeric_limits<double>::quiet_NaN();
  };
  return {row.part.c_str(),
          row.scheme ? name_of(*row.scheme).data() : nullptr,
          row.refusal.empty() ? nullptr : row.refusal.c_str(),
          figure(row.cost),
          figure(row.working_cost),
          figure(row.pair_cost),
          figure(row.lower_bound),
          figure(row.duplex_cost),
          figure(row.outage_ms),
          figure(row.mean_delay_ms),
          figure(row.max_delay_ms),
          figure(row.mean_signal_delay_ms),
          figure(row.max_signal_delay_ms),
          row.seconds,
          row.groups,
          row.destinations,
          row.lp_proven ? 1 : 0,
          index(row.ending)};
}

const char* hitless_comparison_cheapest_hitless(const hitless_comparison* comparison) {
  const std::optional<Scheme> scheme = comparison->comparison.cheapest_hitless;
  return scheme ? name_of(*scheme).data() : nullptr;
}

void hitless_comparison_free(hitless_comparison* comparison) { delete comparison; }
