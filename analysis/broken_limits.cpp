#include "analysis/broken_limits.h"

#include <algorithm>
#include <functional>

#include <fmt/core.h>

#include "hitless/analysis.h"
#include "model/delay_verifier.h"
#include "model/limits.h"
#include "model/own_limits.h"
#include "model/schemes.h"

namespace hitless {
namespace analysis {

std::vector<std::string> overloaded_spans(const Plan& plan) {
  const Network& network = plan.network;
  const LinkLoads loads = link_loads(plan);
  std::vector<Shortfall::Addition> over = overloads(network, {.capacity = true}, loads);
  std::ranges::stable_sort(over, std::greater(), &Shortfall::Addition::units);
  std::vector<std::string> sentences;
  sentences.reserve(over.size());
  for (const auto& [id, units] : over) {
    sentences.push_back(fmt::format(R"(span {} ("{}" to "{}") carries {:.0f}, which is {} over its capacity)",
                                    index(id), network.name_of(network.spans[id].a),
                                    network.name_of(network.spans[id].b),
                                    std::max(loads[id][0], loads[id][1]), units));
  }
  return sentences;
}

std::vector<std::string> late_routes(Plan plan, const Limits& limits) {
  plan.limits = limits;
  std::vector<std::string> sentences;
  check_delays(plan, sentences);
  return sentences;
}

}  // namespace analysis

std::vector<std::string> verify_against(const Plan& plan, Protection protect, const Limits& limits) {
  limits.validate();
  if ((limits.duplex && !plan.limits.duplex) || (limits.module > 1 && limits.module != plan.limits.module))
    throw InputError(
        "a plan's cost is checked as it was paid for, so `Limits::duplex` and `Limits::module` must be the "
        "plan's own");
  if (limits.has_delays() && layout_of(plan) == Layout::kCycles)
    throw InputError(
        "a p-cycle plan does not fix each unit's route after a cut, so it cannot be held to a delay limit");
  check_network_has(plan.network, limits);
  std::vector<std::string> faults = verify_against(plan, protect);
  if (!faults.empty()) return faults;
  if (limits.capacity) faults = analysis::overloaded_spans(plan);
  if (!limits.has_delays()) return faults;
  const std::vector<std::string> late = analysis::late_routes(plan, limits);
  faults.insert(faults.end(), late.begin(), late.end());
  return faults;
}

}  // namespace hitless
