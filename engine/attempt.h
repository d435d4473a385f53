// One spell of work on a destination under one scheme:
// the cut bound, column generation, rounding, and the integer step.
#pragma once

#include <cstddef>

#include "engine/corner.h"
#include "engine/generation.h"

namespace hitless::engine {

struct Effort {
  bool sketch = false;     // Use only the fast heuristics, and rounding.
  Work lp = 0;             // For the cut bound and column generation.
  Work integer = 0;        // For the integer step, at a gap of 1% or more. It gets less as the gap closes.
  std::size_t memory = 0;  // Bytes.
  bool list_all = false;   // In place of column generation.
};

// All that is large: the pool, the basis and the pricers. None of it depends on the traffic, so it may be
// kept for other traffic, or dropped so that little is held between spells.
struct Workspace {
  // Takes the standing's columns.
  Workspace(const Instance& instance, const pricing::MethodChoice& methods, Standing& standing,
            std::size_t memory);

  Pool pool;
  Master master;
  Generation generation;
  int attempts = 0;
  bool duals_proven = false;  // Whether no group of the scheme asked for improves the master's.
};

class Attempt {
 public:
  Attempt(const Instance& instance, const pricing::MethodChoice& methods, Standing& standing,
          Workspace& workspace, double gap, const Effort& effort, Interruption interruption);

  // Improves the standing. True if work or memory ran out, so that a greater effort could do more.
  bool run();

 private:
  Work raise_cut_bound();
  Generation::Ending generate(double bound, Work work);
  void round();
  void try_corner(const Corner& corner, Budget& budget);
  bool close_gap(pricing::ExactPricer* pricer);
  [[nodiscard]] Work integer_allowance() const;
  [[nodiscard]] bool is_close_enough() const;
  void offer(const Placement& placement);
  void keep_best_columns();

  const Instance& instance_;
  const pricing::MethodChoice& methods_;
  Standing& standing_;
  double gap_;
  Effort effort_;
  Interruption interruption_;
  Workspace& workspace_;
  Pool& pool_;
  Master& master_;
  Generation& generation_;
  bool lp_proven_ = false;  // These two are for this attempt's scheme.
  LowerBound bound_;
};

}  // namespace hitless::engine
