// One spell of work on a destination: column generation, rounding, then the integer step. It owns all that is
// large, the pool and the pricers, so that little is held between spells.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "engine/master.h"
#include "engine/standing.h"
#include "pricing/local_search.h"
#include "pricing/method.h"
#include "pricing/neighbourhood.h"

namespace hitless::engine {

struct Effort {
  bool sketch = false;     // Use only the fast heuristic, and rounding.
  Work lp = 0;             // For column generation.
  Work integer = 0;        // For the integer step, at a gap of 1% or more. It gets less as the gap closes.
  std::size_t memory = 0;  // Bytes.
};

class Attempt {
 public:
  Attempt(const Instance& instance, const pricing::MethodChoice& methods, Standing& standing, double gap,
          const Effort& effort, Interruption interruption);

  // Improves the standing. True if work or memory ran out, so that a greater effort could do more.
  bool run();

 private:
  bool generate(Budget& budget);
  bool add_improving(std::vector<pricing::Column> columns);
  bool close_gap();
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
  pricing::LocalSearch local_;
  pricing::Neighbourhood neighbourhood_;
  std::unique_ptr<pricing::ExactPricer> exact_;
  bool duals_proved_ = false;
};

}  // namespace hitless::engine
