#include "engine/schemes/scheme_solver.h"

#include "hitless/errors.h"
#include "model/schemes.h"

namespace hitless::engine {

SchemeSolver solver_of(Scheme scheme) {
  switch (info_of(scheme).solver) {
    case SolverKind::kXor:
      return {.by_destination = &xor_codes()};
    case SolverKind::kLinear:
      return {.by_destination = &linear_code()};
    case SolverKind::kCycles:
      return {.whole_network = &p_cycles()};
    case SolverKind::kTrees:
      return {.whole_network = &coded_paths()};
    case SolverKind::kBackups:
      return {.whole_network = &shared_backups()};
  }
  throw InternalError("a scheme has no solver");
}

}  // namespace hitless::engine
