// Prints the figures of one network as JSON: hitless_latency NETWORK [CALLS [SEED [SCHEME]]]
#include <cstdio>
#include <exception>

#include <fmt/core.h>

#include "bench/arguments.h"
#include "bench/latency/latency.h"

namespace {

constexpr hitless::Units kMaxArrivals = 100'000'000;  // They are held in memory, one by one.

}  // namespace

int main(int count, char** words) {
  using namespace hitless::bench;
  return exit_code_of([&] {
    if (count < 2 || count > 5)
      throw hitless::InputError("usage: hitless_latency NETWORK [CALLS [SEED [SCHEME]]]");
    Trial trial{hitless::load_network(words[1]),
                {},
                count > 2 ? positive(words[2]) : 100'000,
                std::mt19937_64(count > 3 ? positive(words[3]) : 1)};
    if (count > 4) trial.options.scheme = scheme_called(words[4]);
    std::erase_if(trial.network.demands, [](const hitless::Demand& demand) { return demand.units == 0; });
    if (trial.network.demands.empty() || trial.network.total_units() > kMaxArrivals)
      throw hitless::InputError(fmt::format("the network must have from 1 to {} units", kMaxArrivals));
    Figures figures;
    for (const auto measure : {measure_mixed_calls, measure_drift, measure_replans, measure_deadlines})
      measure(trial, figures);
    const char* mark = "{";
    for (const auto& [name, value] : figures)
      fmt::print("{}\"{}\": {:.6g}", std::exchange(mark, ",\n "), name, value);
    fmt::print("}}\n");
  });
}
