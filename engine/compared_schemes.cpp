#include "engine/compared_schemes.h"

#include <algorithm>

#include "hitless/errors.h"
#include "model/schemes.h"

namespace hitless::engine {
namespace {

// With these, a comparison on 50 nodes ends within a minute on two cores. The nonsystematic codes get least,
// since they add little to the systematic plan that they start from.
constexpr Work kComparedSystematic = 20 * kSecond;
constexpr Work kComparedNonsystematic = 4 * kSecond;
constexpr Work kComparedLinear = 12 * kSecond;

Work work_among_all(const SchemeInfo& info) {
  if (!info.rules.codes) return 0;
  if (info.rules.linear) return kComparedLinear;
  return info.rules.nonsystematic ? kComparedNonsystematic : kComparedSystematic;
}

}  // namespace

std::vector<Scheme> compared_schemes(const Options& options) {
  for (const Scheme scheme : options.schemes) options_for(scheme, options).validate();
  std::vector<Scheme> schemes;
  bool has_codes = false;
  bool has_trees = false;
  for (const SchemeInfo& info : all_schemes()) {
    const bool is_wanted = options.schemes.empty() || info.scheme == Scheme::kAps ||
                           std::ranges::count(options.schemes, info.scheme) > 0;
    if (!is_wanted || !can_protect(info, options.protect)) continue;
    if (options.limits.any() && !info.why_no_limits.empty()) continue;
    schemes.push_back(info.scheme);
    has_codes = has_codes || info.rules.codes;
    has_trees = has_trees || info.layout == Layout::kTrees;
  }
  if (options.max_group && !has_codes && !has_trees)
    throw InputError("none of `Options::schemes` has groups for `Options::max_group` to cap");
  if (options.pricing != PricingMethod::kAuto && !has_codes)
    throw InputError("none of `Options::schemes` has a choice of methods for `Options::pricing` to make");
  return schemes;
}

Options options_for(Scheme scheme, Options options) {
  const Layout layout = info_of(scheme).layout;
  options.scheme = scheme;
  options.approach = Approach::kColumnGeneration;
  if (layout == Layout::kBackups) options.max_group.reset();
  if (is_shared(layout)) options.pricing = PricingMethod::kAuto;
  return options;
}

Work comparison_work(Scheme scheme, std::span<const Scheme> compared) {
  Work all = 0;
  Work claimed = 0;
  for (const SchemeInfo& info : all_schemes()) all += work_among_all(info);
  for (const Scheme other : compared) claimed += work_among_all(info_of(other));
  return work_among_all(info_of(scheme)) * (all / kSecond) / std::max<Work>(1, claimed / kSecond);
}

}  // namespace hitless::engine
