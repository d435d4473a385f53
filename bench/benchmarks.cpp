// A master re-solve, a pricing round by each method, and whole plans, on generated networks.
#include <algorithm>
#include <cstring>
#include <memory>
#include <vector>

#include <benchmark/benchmark.h>
#include <oneapi/tbb/task_arena.h>

#include "bench/backbone.h"
#include "engine/master.h"
#include "engine/standing.h"
#include "hitless/planning.h"
#include "model/legs.h"
#include "pricing/diagram/diagram_pricer.h"
#include "pricing/heuristics/local_search.h"
#include "pricing/method.h"

namespace hitless::bench {
namespace {

using pricing::Column;
using pricing::Method;

constexpr std::size_t kMemory = std::size_t{1} << 30;

Network backbone(std::int64_t nodes) {
  return generate_backbone({static_cast<int>(nodes), static_cast<int>(nodes * 8 / 5), 100'000});
}

// The first destination with the given degree, or else the nearest to it.
engine::Instance destination_of(const Network& network, std::int64_t degree) {
  Legs legs = split_at_bridges(network);
  const pricing::Incidence incidence = pricing::protectable_spans(network, legs.is_bridge);
  const auto nearest =
      std::min_element(incidence.begin(), incidence.end(), [&](const auto& a, const auto& b) {
        return std::abs(std::ssize(a) - degree) < std::abs(std::ssize(b) - degree);
      });
  std::erase_if(legs.demands,
                [&](const Demand& leg) { return index(leg.destination) != nearest - incidence.begin(); });
  return {network, incidence, legs.demands, Scheme::kCdc, std::nullopt};
}

engine::Pool pool_of_pairs(const engine::Instance& instance) {
  engine::Pool pool;
  for (const Column& pair : instance.pairs) pool.add(pair);
  return pool;
}

// One destination after some rounds of the fast heuristic, with the last round's columns not yet in its LP.
struct Stage {
  Stage(std::int64_t nodes, std::int64_t degree, int rounds, Scheme scheme = Scheme::kSdc)
      : instance(destination_of(backbone(nodes), degree)),
        scope(instance.scope(scheme)),
        pool(pool_of_pairs(instance)),
        master(pool, instance.traffic, scope) {
    pricing::LocalSearch heuristic(instance.basin, kMemory);
    for (int round = 0; round < rounds; ++round) {
      master.solve(budget);
      for (Column& column : heuristic.propose(master.query(), master.basic_columns(), budget))
        pool.add(std::move(column));
    }
  }

  engine::Instance instance;
  pricing::Scope scope;
  engine::Pool pool;
  engine::Master master;
  Budget budget;
};

void master_resolve(benchmark::State& state, bool warm) {
  Stage stage(state.range(0), 4, 3);
  for ([[maybe_unused]] auto iteration : state) {
    state.PauseTiming();
    engine::Master master =
        warm ? stage.master : engine::Master(stage.pool, stage.instance.traffic, stage.scope);
    state.ResumeTiming();
    benchmark::DoNotOptimize(master.solve(stage.budget));
  }
}

void heuristic_round(benchmark::State& state) {
  Stage stage(state.range(0), state.range(1), 6);
  for ([[maybe_unused]] auto iteration : state) {
    pricing::LocalSearch heuristic(stage.instance.basin, kMemory);
    benchmark::DoNotOptimize(
        heuristic.propose(stage.master.query(), stage.master.basic_columns(), stage.budget));
  }
}

// The last round, which proves the LP: from nothing, or again with the diagram or the bounds in hand.
void proving_round(benchmark::State& state, Scheme scheme, Method method, bool again) {
  Stage stage(state.range(0), state.range(1), 20, scheme);
  const pricing::MethodChoice choice(stage.instance.basin, stage.scope, method, kMemory, stage.budget);
  tbb::task_arena(1).execute([&] {
    std::unique_ptr<pricing::ExactPricer> pricer = choice.make_pricer(kMemory, stage.budget);
    for (bool proved = false; !proved;) {
      stage.master.solve(stage.budget);
      pricing::Answer answer = pricer->price(stage.master.query(), stage.budget);
      proved = answer.columns.empty();
      for (Column& column : answer.columns) stage.pool.add(std::move(column));
    }
    for ([[maybe_unused]] auto iteration : state) {
      if (!again) pricer = choice.make_pricer(kMemory, stage.budget);
      benchmark::DoNotOptimize(pricer->price(stage.master.query(), stage.budget));
    }
  });
}

// At zero duals nothing is worth adding, so a round is the backward pass alone. It reads the diagram, and
// writes each label and reads it back.
// With `copy`, memcpy moves as many bytes, half of them read and half written.
void diagram_pass(benchmark::State& state, bool copy) {
  const engine::Instance instance =
      destination_of(generate_backbone({50, static_cast<int>(state.range(0)), 100'000}), 5);
  const pricing::Query query{instance.scope(Scheme::kSdc),
                             pricing::PerVertex<double>(instance.basin.vertex_count(), 0)};
  Budget budget;
  const pricing::EdgeOrder order =
      pricing::find_edge_order(instance.basin, Scheme::kSdc, pricing::kInfinity, 20 * kMillisecond, budget);
  pricing::Diagram diagram =
      pricing::compile_diagram(instance.basin, query.scope, order.edges, kMemory, budget).value();
  std::size_t bytes = diagram.bytes();
  for (const pricing::Layer& layer : diagram.layers) bytes += sizeof(double) * layer.state_count();
  const auto pricer = pricing::make_diagram_pricer(instance.basin, std::move(diagram), kMemory);
  std::vector<char> memory(bytes, 1);
  tbb::task_arena(1).execute([&] {
    for ([[maybe_unused]] auto iteration : state) {
      if (copy) {
        benchmark::DoNotOptimize(std::memcpy(memory.data(), memory.data() + bytes / 2, bytes / 2));
      } else {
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
