// The pricer of a scheme at one destination, under limits.
#pragma once

#include <cstddef>
#include <memory>

#include "engine/schemes/destination_problem.h"
#include "pricing/linear/linear_pricer.h"

namespace hitless::engine {

[[nodiscard]] pricing::LinearSettings linear_settings(const DestinationProblem& problem,
                                                      const Options& options);

// It heeds Query::link_prices and the problem's delay limits. The problem must outlive it.
[[nodiscard]] std::unique_ptr<pricing::Pricer> make_limited_pricer(const DestinationProblem& problem,
                                                                   Scheme scheme, const Options& options,
                                                                   std::size_t memory);

}  // namespace hitless::engine
