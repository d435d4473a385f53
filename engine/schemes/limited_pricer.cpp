#include "engine/schemes/limited_pricer.h"

#include <utility>

#include "engine/master/memory.h"
#include "engine/schemes/scheme_solver.h"
#include "pricing/delay/delay_pricer.h"
#include "pricing/directed/directed_pricer.h"
#include "pricing/xor/xor_pricer.h"

namespace hitless::engine {
namespace {

std::unique_ptr<pricing::Pricer> directed_pricer_for(const DestinationProblem& problem, Scheme scheme,
                                                     std::size_t memory) {
  const int signals = xor_codes().adds_groups(problem, scheme) ? xor_codes().max_signals(problem) : 1;
  return pricing::make_directed_pricer(
      {problem.graph, problem.failures, xor_scope(problem.graph, problem.sources, Scheme::kSdc, signals),
       problem.longest, problem.pairs},
      pricer_share(memory));
}

}  // namespace

pricing::LinearSettings linear_settings(const DestinationProblem& problem, const Options& options) {
  return {linear_code().max_signals(problem), problem.max_group.has_value(), options.gap, options.exact};
}

std::unique_ptr<pricing::Pricer> make_limited_pricer(const DestinationProblem& problem, Scheme scheme,
                                                     const Options& options, std::size_t memory) {
  if (scheme != Scheme::kLdc) return directed_pricer_for(problem, scheme, memory);
  std::unique_ptr<pricing::Pricer> linear =
      make_linear_pricer(problem.graph, problem.failures, problem.sources, linear_settings(problem, options));
  if (problem.longest.empty()) return linear;
  return make_delay_pricer(problem.graph, problem.failures, problem.longest, std::move(linear),
                           directed_pricer_for(problem, Scheme::kSdc, memory));
}

}  // namespace hitless::engine
