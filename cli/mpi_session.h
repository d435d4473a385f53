// A command's MPI processes (ranks), if it has several. The first rank sends the network to the others, its
// helpers, and then all make the same call into the library.
#pragma once

#include <functional>
#include <memory>

#include "cli/ranks.h"

namespace hitless::cli {

class MpiSession {
 public:
  MpiSession() : ranks_(join_ranks()) {}
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  ~MpiSession();

  [[nodiscard]] bool is_first_rank() const { return !ranks_ || ranks_->is_first(); }

  // Sends the network to the helpers, and sets `options.team`. The first rank calls it at most once.
  void start_helpers(const Network& network, Options& options);
  // A helper waits here for the network, and then runs `help`, unless the first rank ends without sending
  // one.
  void wait(const std::function<void(const Network&, std::optional<double> time_limit, Team&)>& help);
  // Ends every rank, after a failure on this one that would leave the others waiting.
  void abort(int code);

 private:
  std::unique_ptr<Ranks> ranks_;
  bool helpers_started_ = false;
};

}  // namespace hitless::cli
