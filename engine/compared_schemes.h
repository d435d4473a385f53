// Which schemes a comparison has, and the options and work that each gets.
#pragma once

#include <span>
#include <vector>

#include "hitless/options.h"
#include "model/budget.h"

namespace hitless::engine {

// In the order shown, with 1+1 first. Throws InputError if a scheme that is named cannot give the protection,
// or if an option applies to none of them.
[[nodiscard]] std::vector<Scheme> compared_schemes(const Options& options);

// Without the options that the scheme does not take.
[[nodiscard]] Options options_for(Scheme scheme, Options options);

// A code's default work, over all destinations. The work of codes that are left out goes to the others.
[[nodiscard]] Work comparison_work(Scheme scheme, std::span<const Scheme> compared);

}  // namespace hitless::engine
