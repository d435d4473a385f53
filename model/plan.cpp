#include "hitless/plan.h"

#include <algorithm>
#include <array>

namespace hitless {
namespace {

constexpr std::array<std::string_view, 5> kSchemeNames{"aps", "sdc", "nsdc", "cdc", "pcycle"};
constexpr std::array<std::string_view, 6> kBoundSourceNames{"unknown", "working_cost", "detours",
                                                            "cuts",    "lp",           "integer_step"};

}  // namespace

std::string_view name_of(BoundSource source) { return kBoundSourceNames.at(index(source)); }

std::string_view name_of(Scheme scheme) { return kSchemeNames.at(index(scheme)); }

std::optional<Scheme> scheme_named(std::string_view name) {
  const auto* found = std::find(kSchemeNames.begin(), kSchemeNames.end(), name);
  if (found == kSchemeNames.end()) return std::nullopt;
  return static_cast<Scheme>(found - kSchemeNames.begin());
}

}  // namespace hitless
