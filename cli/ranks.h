// The processes that mpirun started. The first reads, writes and prints, and the others only help it plan.
#pragma once

#include <memory>

#include "hitless/options.h"

namespace hitless::cli {

class Ranks : public Team {
 public:
  [[nodiscard]] virtual bool is_first() const = 0;
  // Ends them all, for a failure that the others cannot know of.
  virtual void abort(int code) = 0;
};

// Null for a process that runs alone, and in a build without MPI.
[[nodiscard]] std::unique_ptr<Ranks> join_ranks();

}  // namespace hitless::cli
