// A master re-solve, a pricing round by each method, and whole plans, on generated networks.
#include <algorithm>
#include <cstring>
#include <memory>
#include <vector>

#include <benchmark/benchmark.h>
#include <oneapi/tbb/task_arena.h>

#include "bench/backbone.h"
#include "engine/master/column_generation.h"
#include "engine/schemes/scheme_solver.h"
#include "hitless/planning.h"
#include "model/legs.h"
#include "pricing/xor/diagram/diagram_pricer.h"
#include "pricing/xor/method.h"
#include "pricing/xor/xor_pricer.h"

namespace hitless::bench {
namespace {

using pricing::Method;

constexpr std::size_t kMemory = std::size_t{1} << 30;

Network backbone(std::int64_t nodes) {
  return generate_backbone({static_cast<int>(nodes), static_cast<int>(nodes * 8 / 5), 100'000});
}

// The first destination with the given degree, or else the nearest to it.
engine::DestinationProblem destination_of(const Network& network, std::int64_t degree) {
  Legs legs = split_at_bridges(network);
  const pricing::Incidence incidence = pricing::protectable_spans(network, legs.is_bridge);
  const auto nearest =
      std::min_element(incidence.begin(), incidence.end(), [&](const auto& a, const auto& b) {
        return std::abs(std::ssize(a) - degree) < std::abs(std::ssize(b) - degree);
      });
  std::erase_if(legs.demands,
                [&](const Demand& leg) { return index(leg.destination) != nearest - incidence.begin(); });
  return {network, incidence, legs.demands, {}};
}

pricing::XorScope scope_of(const engine::DestinationProblem& problem, Scheme scheme) {
  return xor_scope(problem.graph, problem.sources, scheme, engine::xor_codes().max_signals(problem));
}

// One destination after some rounds of the fast heuristic, with the last round's columns not yet in its LP.
struct Fixture {
  Fixture(std::int64_t nodes, std::int64_t degree, int rounds, Scheme scheme = Scheme::kSdc)
      : destination(destination_of(backbone(nodes), degree)),
        scope(scope_of(destination, scheme)),
        methods(destination.graph, scope, Method::kSearch, kMemory, budget),
        problem{pricing::reindexed<pricing::Row>(destination.traffic), limits_of(scope), destination.pairs},
        pool(problem.fallback_pool()),
        master(problem, pool) {
    const auto heuristic = make_pricer(methods);
    engine::ColumnGeneration generation(*heuristic, pool, kMemory);
    for (int round = 0; round < rounds; ++round) {
      master.solve(budget);
      generation.try_heuristic(master, 0, budget);
    }
  }

  [[nodiscard]] std::unique_ptr<pricing::Pricer> make_pricer(const pricing::MethodChoice& choice) const {
    return make_xor_pricer(destination.graph, choice, {kMemory, kMemory});
  }

  Budget budget;
  engine::DestinationProblem destination;
  pricing::XorScope scope;
  pricing::MethodChoice methods;
  engine::CoveringProblem problem;
  engine::ColumnPool pool;
  engine::MasterLp master;
};

void master_resolve(benchmark::State& state, bool warm) {
  Fixture fixture(state.range(0), 4, 3);
  for ([[maybe_unused]] auto iteration : state) {
    state.PauseTiming();
    engine::MasterLp master = warm ? fixture.master : engine::MasterLp(fixture.problem, fixture.pool);
    state.ResumeTiming();
    benchmark::DoNotOptimize(master.solve(fixture.budget));
  }
}

void heuristic_round(benchmark::State& state) {
  Fixture fixture(state.range(0), state.range(1), 6);
  const std::vector<pricing::ColumnPtr> seeds = fixture.master.basic_columns();
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(
        fixture.make_pricer(fixture.methods)->propose(fixture.master.query(), {0, seeds}, fixture.budget));
}

// The last round, which proves the LP: from nothing, or again with the diagram or the bounds in hand.
void proving_round(benchmark::State& state, Scheme scheme, Method method, bool again) {
  Fixture fixture(state.range(0), state.range(1), 20, scheme);
  const pricing::MethodChoice choice(fixture.destination.graph, fixture.scope, method, kMemory,
                                     fixture.budget);
  tbb::task_arena(1).execute([&] {
    std::unique_ptr<pricing::Pricer> pricer = fixture.make_pricer(choice);
    engine::ColumnGeneration(*pricer, fixture.pool, kMemory).run(fixture.master, 0, fixture.budget);
    for ([[maybe_unused]] auto iteration : state) {
      if (!again) pricer = fixture.make_pricer(choice);
      benchmark::DoNotOptimize(pricer->price(fixture.master.query(), fixture.budget));
    }
  });
}

// At duals this low nothing is worth adding, so a round is the backward pass alone. It reads the diagram, and
// writes each label and reads it back. The duals alternate, since a pass at the same ones is skipped.
// With `copy`, memcpy moves as many bytes, half of them read and half written.
void diagram_pass(benchmark::State& state, bool copy) {
  const engine::DestinationProblem instance =
      destination_of(generate_backbone({50, static_cast<int>(state.range(0)), 100'000}), 5);
  pricing::XorQuery query{scope_of(instance, Scheme::kSdc),
                          pricing::PerVertex<double>(instance.graph.vertex_count(), 0)};
  Budget budget;
  const pricing::EdgeOrder order =
      pricing::find_edge_order(instance.graph, Scheme::kSdc, pricing::kInfinity, 20 * kMillisecond, budget);
  pricing::Diagram diagram =
      pricing::compile_diagram(instance.graph, query.scope, order.edges, kMemory, budget).value();
  std::size_t bytes = 0;
  for (const pricing::Layer& layer : diagram.layers)
    bytes += layer.bytes() + 2 * sizeof(std::int32_t) * layer.state_count;
  const auto pricer = pricing::make_diagram_pricer(instance.graph, std::move(diagram), kMemory);
  std::vector<char> memory(bytes, 1);
  tbb::task_arena(1).execute([&] {
    for ([[maybe_unused]] auto iteration : state) {
      if (copy) {
        benchmark::DoNotOptimize(std::memcpy(memory.data(), memory.data() + bytes / 2, bytes / 2));
      } else {
        for (double& dual : query.duals) dual = 1 - dual;
        benchmark::DoNotOptimize(pricer->price(query, budget));
      }
    }
  });
  state.counters["MB"] = static_cast<double>(bytes) / 1e6;
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(bytes));
}

void whole_plan(benchmark::State& state) {
  const Network network = backbone(state.range(0));
  Options options;
  options.threads = static_cast<int>(state.range(1));
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(plan_network(network, options));
}

void by_nodes(benchmark::internal::Benchmark* cases) {
  cases->ArgName("nodes")->Arg(14)->Arg(40)->Arg(100)->Unit(benchmark::kMicrosecond);
}

void by_degree(benchmark::internal::Benchmark* cases) {
  cases->ArgNames({"nodes", "degree"})->ArgsProduct({{40}, {3, 4, 5}})->Unit(benchmark::kMicrosecond);
}

void by_spans(benchmark::internal::Benchmark* cases) {
  cases->ArgName("spans")->Arg(90)->Arg(100)->Arg(105)->Unit(benchmark::kMicrosecond);
}

BENCHMARK_CAPTURE(master_resolve, warm, true)->Apply(by_nodes);
BENCHMARK_CAPTURE(master_resolve, cold, false)->Apply(by_nodes);
BENCHMARK(heuristic_round)->Apply(by_degree);
BENCHMARK_CAPTURE(proving_round, search, Scheme::kSdc, Method::kSearch, false)->Apply(by_degree);
BENCHMARK_CAPTURE(proving_round, search_again, Scheme::kSdc, Method::kSearch, true)->Apply(by_degree);
BENCHMARK_CAPTURE(proving_round, diagram, Scheme::kSdc, Method::kDiagram, false)->Apply(by_degree);
BENCHMARK_CAPTURE(proving_round, diagram_again, Scheme::kSdc, Method::kDiagram, true)->Apply(by_degree);
BENCHMARK_CAPTURE(proving_round, nsdc_search, Scheme::kNsdc, Method::kSearch, false)->Apply(by_degree);
BENCHMARK_CAPTURE(proving_round, nsdc_diagram, Scheme::kNsdc, Method::kDiagram, false)->Apply(by_degree);
BENCHMARK_CAPTURE(proving_round, cdc_search, Scheme::kCdc, Method::kSearch, false)
    ->Args({20, 4})
    ->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(diagram_pass, pass, false)->Apply(by_spans);
BENCHMARK_CAPTURE(diagram_pass, memcpy, true)->Apply(by_spans);
BENCHMARK(whole_plan)
    ->ArgNames({"nodes", "threads"})
    ->ArgsProduct({{14, 26, 43}, {1, 2}})
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace hitless::bench
