// The pricer of the three XOR codes: three heuristics, one of two exact methods, and the cut bound.
//
// They all route by length, and take no Query::link_prices: those are for pricing/directed.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "pricing/pricer.h"
#include "pricing/xor/method.h"

namespace hitless::pricing {

// The groups of a code from these sources, of at most `max_signals` signals.
[[nodiscard]] XorScope xor_scope(const DestinationGraph& graph, std::span<const Vertex> sources,
                                 Scheme scheme, int max_signals);
[[nodiscard]] ColumnLimits limits_of(const XorScope& scope);

// Pricer::without(), relaxation_work() and relax(), for any pricer of XOR groups. Unless the cut bound
// `is_needed`, it gets no work beside a short proof.
[[nodiscard]] ColumnPtr without_source(const DestinationGraph& graph, const Column& column, Row row);
[[nodiscard]] Work cut_bound_work(const DestinationGraph& graph, Work proof_work, Work lp_work,
                                  bool is_needed);
[[nodiscard]] Relaxation relax_by_cuts(const DestinationGraph& graph, int max_signals,
                                       const PerRow<Units>& demand, const ColumnCounts& solution,
                                       Budget& budget);

// Bytes.
struct PricerMemory {
  std::size_t exact = 0;
  std::size_t each_heuristic = 0;
};

// The graph and the choice must outlive it.
[[nodiscard]] std::unique_ptr<Pricer> make_xor_pricer(const DestinationGraph& graph,
                                                      const MethodChoice& methods, PricerMemory memory);

// The two-step method: its first call lists the best group for every multiset that beats 1+1, whose costs
// are `pair_costs`, and later calls look through the list.
[[nodiscard]] std::unique_ptr<Pricer> make_listing_pricer(const DestinationGraph& graph,
                                                          const XorScope& scope, PerVertex<double> pair_costs,
                                                          std::size_t memory);

}  // namespace hitless::pricing
