// Our side of the race between simplex methods:
//   hitless_simplex MODEL.mps REPEATS      times the simplex from a cold start, without the reading. A model
//                                          named *-cuts.mps gets the solver that planning uses for cut LPs;
//   hitless_simplex NETWORK SCHEME PREFIX  plans, and writes PREFIX-master.mps and PREFIX-cuts.mps.
// With `bound` for the scheme, it finds the cut bound instead.
//
// A master is an LP that gains columns between solves, and a cut LP one that gains rows. Of each kind it
// writes the one that took the most work, as it last stood, and as the simplex has scaled it.
//
// The linker passes the calls of the simplex methods through this file (--wrap, in CMakeLists.txt).
// So these are the LPs of a real run, and the library needs no hook.
#include "lp/simplex.h"

#include <algorithm>
#include <functional>
#include <map>
#include <string>

#include "bench/arguments.h"
#include "io/files.h"
#include "io/mps.h"
#include "lp/cut_simplex.h"
#include "model/schemes.h"
#include "model/traffic.h"

namespace hitless::bench {
namespace {

lp::Problem problem_of(const lp::Tableau& tableau) {
  lp::Problem problem;
  std::vector<bool> is_logical(tableau.variable_count());
  for (const int j : tableau.logical) {
    problem.add_row(tableau.given_bounds[j]);
    is_logical[j] = true;
  }
  for (int j = 0; j < tableau.variable_count(); ++j) {
    if (is_logical[j]) continue;
    lp::Column column{tableau.given_cost[j], tableau.given_bounds[j]};
    for (const auto& [row, value] : tableau.columns[j]) column.entries.push_back({lp::RowId{row}, value});
    problem.add_column(std::move(column));
  }
  return problem;
}

class Recorder {
 public:
  void see(const lp::Tableau& tableau) {
    see(&tableau, {tableau.row_count(), tableau.variable_count() - tableau.row_count(), tableau.work},
        [&] { return problem_of(tableau); });
  }
  void see(const lp::DenseSimplex& dense) {
    see(&dense, {dense.row_count(), dense.column_count(), dense.work()}, [&] { return dense.problem(); });
  }

  void write(std::string_view prefix) const {
    for (const auto& [kind, kept] : hardest_)
      io::write_file(fmt::format("{}-{}.mps", prefix, kind), io::write_mps(kept.problem));
  }

 private:
  struct Size {
    int rows = 0;
    int columns = 0;
    std::int64_t work = 0;
  };
  struct Kept {
    lp::Problem problem;
    std::int64_t work = 0;
  };

  void see(const void* solver, const Size& now, const std::function<lp::Problem()>& problem) {
    const Size last = std::exchange(sizes_[solver], now);
    if (last.work == 0 || now.work < last.work) return;  // A new LP, perhaps at an old one's address.
    const auto keep = [&](Kept& kept) {
      if (now.work > kept.work) kept = {problem(), now.work};
    };
    if (now.rows == last.rows && now.columns > last.columns) keep(hardest_["master"]);
    if (now.columns == last.columns && now.rows > last.rows) keep(hardest_["cuts"]);
  }

  std::map<const void*, Size> sizes_;
  std::map<std::string, Kept> hardest_;
};

Recorder* recorder = nullptr;  // While a plan is made, on one thread.

// One destination is enough where each is planned apart, and the one with most spans is the hardest.
void keep_widest_destination(Network& network) {
  if (network.demands.empty()) return;
  std::map<NodeId, int> degrees;
  for (const Span& span : network.spans) {
    ++degrees[span.a];
    ++degrees[span.b];
  }
  const NodeId widest = std::ranges::max(network.demands, {}, [&](const Demand& demand) {
                          return degrees[demand.destination];
                        }).destination;
  keep_destinations(network.demands, {&widest, 1});
}

void write_lps(Network network, std::string_view task, std::string_view prefix) {
  const std::optional<Scheme> scheme = task == "bound" ? std::nullopt : std::optional(scheme_called(task));
  if (!scheme || info_of(*scheme).layout == Layout::kGroups) keep_widest_destination(network);
  Recorder lps;
  recorder = &lps;
  const double cost = scheme ? plan_network(network, {.scheme = *scheme, .threads = 1}).plan.cost
                             : bound_network(network, {}, {.threads = 1}).lower_bound;
  recorder = nullptr;
  lps.write(prefix);
  fmt::print("{{\"cost\": {}}}\n", cost);
}

template <class Solver>
void time_simplex(const lp::Problem& problem, int repeats) {
  double least = lp::kInfinity;
  for (int run = 1; run <= repeats; ++run) {
    const Clock::time_point start = Clock::now();
    Solver simplex(problem);
    const lp::Status status = simplex.solve({});
    least = std::min(least, std::chrono::duration<double>(Clock::now() - start).count());
    if (status != lp::Status::kOptimal) throw InputError("the simplex found no optimum");
    if (run < repeats) continue;
    fmt::print("{{\"rows\": {}, \"columns\": {}, \"objective\": {}, \"iterations\": {}, \"seconds\": {}}}\n",
               problem.row_count(), problem.column_count(), simplex.objective(), simplex.iterations(), least);
  }
}

}  // namespace

lp::Status real_primal(lp::Tableau& tableau, const lp::Limits& limits) asm("__real_" HITLESS_RUN_PRIMAL);
lp::Status real_dual(lp::Tableau& tableau, const lp::Limits& limits) asm("__real_" HITLESS_RUN_DUAL);
lp::Status recorded_primal(lp::Tableau& tableau, const lp::Limits& limits) asm("__wrap_" HITLESS_RUN_PRIMAL);
lp::Status recorded_dual(lp::Tableau& tableau, const lp::Limits& limits) asm("__wrap_" HITLESS_RUN_DUAL);

lp::Status real_dense(lp::DenseSimplex& dense, const lp::Limits& limits) asm("__real_" HITLESS_SOLVE_DENSE);
lp::Status recorded_dense(lp::DenseSimplex& dense,
                          const lp::Limits& limits) asm("__wrap_" HITLESS_SOLVE_DENSE);

lp::Status recorded_dense(lp::DenseSimplex& dense, const lp::Limits& limits) {
  if (recorder != nullptr) recorder->see(dense);
  return real_dense(dense, limits);
}

lp::Status recorded_primal(lp::Tableau& tableau, const lp::Limits& limits) {
  if (recorder != nullptr) recorder->see(tableau);
  return real_primal(tableau, limits);
}

lp::Status recorded_dual(lp::Tableau& tableau, const lp::Limits& limits) {
  if (recorder != nullptr) recorder->see(tableau);
  return real_dual(tableau, limits);
}

}  // namespace hitless::bench

int main(int count, char** words) {
  using namespace hitless;
  return bench::exit_code_of([&] {
    if (count == 3) {
      const auto time = std::string_view(words[1]).ends_with("-cuts.mps")
                            ? bench::time_simplex<lp::CutSimplex>
                            : bench::time_simplex<lp::Simplex>;
      return time(io::read_mps(io::read_file(words[1])).problem, bench::positive(words[2]));
    }
    if (count != 4) throw InputError("usage: hitless_simplex MODEL.mps REPEATS, or NETWORK SCHEME PREFIX");
    bench::write_lps(load_network(words[1]), words[2], words[3]);
  });
}
