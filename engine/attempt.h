// One spell of work on a destination under one scheme: the cut bound, column generation, rounding, and the
// integer step. It owns all that is large, the pool and the pricers, so that little is held between spells.
#pragma once

#include <cstddef>

#include "engine/generation.h"

namespace hitless::engine {

struct Effort {
  bool sketch = false;     // Use only the fast heuristics, and rounding.
  Work lp = 0;             // For column generation. The cut bound may take a part as much again.
  Work integer = 0;        // For the integer step, at a gap of 1% or more. It gets less as the gap closes.
  std::size_t memory = 0;  // Bytes.
  bool list_all = false;   // In place of column generation.
};

class Attempt {
 public:
  Attempt(const Instance& instance, const pricing::MethodChoice& methods, Standing& standing, double gap,
          const Effort& effort, Interruption interruption);

  // Improves the standing. True if work or memory ran out, so that a greater effort could do more.
  bool run();

 private:
  void raise_cut_bound();
  Generation::Ending generate(double bound, Work work);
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
  Pool pool_;
  Master master_;
  Generation generation_;
  bool lp_proven_ = false;  // These two are for this attempt's scheme.
  double bound_;
};

}  // namespace hitless::engine
