#include "cli/availability.h"

#include <fmt/core.h>

#include "cli/console.h"

namespace hitless::cli {

std::string availability_notes(const Plan& plan, const Analysis& analysis, const Assumptions& assumptions) {
  const Network& network = plan.network;
  constexpr double kMinutesInYear = 8766 * 60;
  constexpr std::string_view kIndent = "              ";
  std::string text;
  if (!network.risks.empty()) {
    text += fmt::format("{}counts {}, assuming {:g} failures a year for each (--risk-rate)\n", kIndent,
                        counted(std::ssize(network.risks), "risk"), assumptions.risk_rate);
  }
  text += fmt::format("{}leaves out node failures, and three or more failures at once", kIndent);
  if (!analysis.neglected)
    return text + fmt::format(", and two cuts that want {}\n",
                              plan.cycles ? "one cycle" : "the same spare capacity");
  return text +
         fmt::format("; the latter add at most {} minutes\n", amount(*analysis.neglected * kMinutesInYear));
}

}  // namespace hitless::cli
