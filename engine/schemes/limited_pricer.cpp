#include "engine/schemes/limited_pricer.h"

#include "engine/schemes/scheme_solver.h"

namespace hitless::engine {

std::unique_ptr<pricing::Pricer> make_limited_pricer(const DestinationProblem& problem, Scheme /*scheme*/,
                                                     const Options& options, std::size_t memory) {
  Budget budget;
  return linear_code().make_stage(problem, Scheme::kLdc, options, memory, budget).make_pricer(memory);
}

}  // namespace hitless::engine
