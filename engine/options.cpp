#include "hitless/options.h"

#include <algorithm>

#include <fmt/format.h>

#include "hitless/errors.h"
#include "model/parallel.h"
#include "model/schemes.h"

namespace hitless {
namespace {

// Such as "the schemes sdc and nsdc".
std::string schemes_with(bool SchemeInfo::*feature) {
  std::vector<std::string_view> names;
  for (const SchemeInfo& row : all_schemes()) {
    if (row.*feature) names.push_back(row.name);
  }
  return fmt::format("the scheme{} {}", names.size() > 1 ? "s" : "", fmt::join(names, " and "));
}

void check_beyond_spans(const Options& options) {
  if (!options.protect.beyond_spans()) return;
  if (const SchemeInfo& info = info_of(options.scheme); info.spans_only)
    throw InputError(
        fmt::format("{} cannot take `Options::protect`: the two ends of one failed span switch its "
                    "traffic, and a larger failure may take the way round as well",
                    info.title));
  if (const SchemeInfo& info = info_of(options.scheme); !can_protect(info, options.protect))
    throw InputError(fmt::format("{} can protect against risks and nodes, but not against pairs: {}",
                                 info.title, info.why_no_pairs));
  if (options.approach != Approach::kColumnGeneration)
    throw InputError(
        "the older methods model single spans only, so `Options::protect` needs "
        "`Options::approach = Approach::kColumnGeneration`");
  if (options.pricing == PricingMethod::kDiagram)
    throw InputError(
        "a diagram models single spans only, so `Options::protect` cannot take "
        "`Options::pricing = PricingMethod::kDiagram`");
}

void check_limits(const Options& options) {
  options.limits.validate();
  if (!options.limits.any()) return;
  if (const SchemeInfo& info = info_of(options.scheme); !info.why_no_limits.empty())
    throw InputError(fmt::format("{} cannot take `Options::limits`: {}", info.name, info.why_no_limits));
  if (options.approach != Approach::kColumnGeneration)
    throw InputError(
        "the older methods model no limits, so `Options::limits` needs `Options::approach = "
        "Approach::kColumnGeneration`");
  if (options.pricing != PricingMethod::kAuto)
    throw InputError(
        "there is one exact method under `Options::limits`, so it cannot take `Options::pricing`");
  if (options.keep_stages) throw InputError("`Options::keep_stages` cannot take `Options::limits`");
}

}  // namespace

Clock::time_point after(double seconds) {
  constexpr double kLongest = 1e9;  // The clock cannot count much further.
  const std::chrono::duration<double> wait(seconds > 0 ? std::min(seconds, kLongest) : 0);
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(wait);
}

void Options::validate() const {
  check_beyond_spans(*this);
  check_limits(*this);
  const SchemeInfo& info = info_of(scheme);
  if (approach == Approach::kTwoStep && !info.has_two_step)
    throw InputError("`Options::approach = Approach::kTwoStep` is for " +
                     schemes_with(&SchemeInfo::has_two_step));
  if (approach == Approach::kSingleBlock && !info.has_single_block)
    throw InputError("`Options::approach = Approach::kSingleBlock` is for " +
                     schemes_with(&SchemeInfo::has_single_block));
  if (max_group && *max_group < 1) throw InputError("`Options::max_group` must be at least 1");
  if (info.rules.linear && max_group > kMaxLinearSignals)
    throw InputError(
        fmt::format("`Options::max_group` can be at most {} under {}", kMaxLinearSignals, info.name));
  if (info.layout == Layout::kBackups && max_group)
    throw InputError(fmt::format("{} has no groups, so it cannot take `Options::max_group`", info.title));
  if (is_shared(info.layout) && pricing != PricingMethod::kAuto)
    throw InputError(
        fmt::format("{} has one exact method, so it cannot take `Options::pricing`", info.title));
  if (!(gap >= 0 && gap <= 1)) throw InputError("`Options::gap` must be from 0 to 1");
  if (time_limit && !(*time_limit >= 0)) throw InputError("`Options::time_limit` must be at least 0");
  if (memory_limit == 0) throw InputError("`Options::memory_limit` must be above 0");
  check_threads(threads);
}

}  // namespace hitless
