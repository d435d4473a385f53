// Linear diversity coding.
#include <algorithm>

#include "engine/schemes/limited_pricer.h"
#include "engine/schemes/scheme_solver.h"
#include "model/work.h"
#include "pricing/linear/linear_group.h"
#include "pricing/linear/linear_pricer.h"
#include "pricing/xor/heuristics/greedy_cover.h"
#include "pricing/xor/xor_column.h"

namespace hitless::engine {
namespace {

constexpr int kDefaultLinearSignals = 16;  // Larger groups gain about 0.01%.
// With a longer forecast the search may not finish. Where the linear code has no local search, the systematic
// code's goes first.
constexpr Work kWorthSystematicStart = 2 * kSecond;
constexpr std::size_t kLinearBytesPerEdgePair = 200;  // The cuts, in two LPs and their factors.

// Each unit of a linear group gets its weights, and is checked, under the failure of each span.
Work code_work(const pricing::ColumnCounts& solution) {
  Work sum = 0;
  for (const auto& [column, count] : solution) {
    const Work units = xor_group_of(*column) == nullptr ? std::ssize(column->link_loads()) : 0;
    sum += work::kFinishLinearUnitPair * units * units;
  }
  return sum;
}

class LinearCode final : public DestinationScheme {
 public:
  [[nodiscard]] int max_signals(const DestinationProblem& problem) const override {
    return problem.max_group.value_or(kDefaultLinearSignals);
  }

  // The cut bound holds for groups of any size, unless a cap was asked for.
  [[nodiscard]] LowerBound bound_without_search(const DestinationProblem& problem,
                                                Scheme scheme) const override {
    return {problem.working_cost, BoundSource::kWorkingCost, {scheme, problem.max_group}};
  }

  [[nodiscard]] bool adds_groups(const DestinationProblem& problem, Scheme /*scheme*/) const override {
    return max_signals(problem) > 1;
  }

  // It does not need the XOR codes, and they are slower. An exact search still starts from their optimum,
  // since it has no proof of its own that it can match them.
  [[nodiscard]] std::optional<Scheme> starts_from(const DestinationProblem& problem, Scheme /*scheme*/,
                                                  const Options& options) const override {
    if (!problem.longest.empty()) return Scheme::kSdc;  // Whose routes heed the delays.
    if (options.exact || options.keep_stages) return Scheme::kCdc;
    if (problem.failures.beyond_edges() &&
        estimate_linear_pricing(problem.graph, problem.failures) > kWorthSystematicStart)
      return Scheme::kSdc;
    return std::nullopt;
  }

  [[nodiscard]] pricing::ColumnLimits limits(const DestinationProblem& problem,
                                             Scheme /*scheme*/) const override {
    pricing::ColumnLimits limits{max_signals(problem), pricing::PerRow<int>(problem.graph.vertex_count(), 0)};
    for (const pricing::Vertex source : problem.sources) limits.max_per_row[row_of(source)] = limits.max_size;
    return limits;
  }

  [[nodiscard]] Stage make_stage(const DestinationProblem& problem, Scheme scheme, const Options& options,
                                 std::size_t /*max_memory*/, Budget& /*budget*/) const override {
    const auto edges = static_cast<std::size_t>(problem.graph.edge_count());
    Stage stage{
        scheme,
        {estimate_linear_pricing(problem.graph, problem.failures), kLinearBytesPerEdgePair * edges * edges},
        [&problem, own = Options{.gap = options.gap, .exact = options.exact}](std::size_t memory) {
          return make_limited_pricer(problem, Scheme::kLdc, own, memory);
        }};
    stage.finish_work = code_work;
    if (problem.failures.beyond_edges() || !problem.longest.empty()) return stage;
    stage.cover = [&problem,
                   most = std::min(max_signals(problem), xor_codes().max_signals(problem))](Budget& own) {
      return cover_greedily(problem.graph, problem.pairs, problem.traffic, std::max(1, most), own);
    };
    return stage;
  }

  [[nodiscard]] pricing::ColumnPtr column_of(const DestinationProblem& problem,
                                             const Group& group) const override {
    return make_column(problem.graph, group);
  }
};

}  // namespace

const DestinationScheme& linear_code() {
  static const LinearCode solver;
  return solver;
}

}  // namespace hitless::engine
