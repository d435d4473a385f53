// How a command uses the other ranks, if there are any. They wait for the first to hand them the network, and
// then make the same call into the library as it does.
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

  [[nodiscard]] bool leads() const { return !ranks_ || ranks_->is_first(); }

  // For the first rank, just before its call, and once at most. It sets the team.
  void start_helpers(const Network& network, Options& options);
  // For the others. `help` is called unless the first has no use for them.
  void wait(const std::function<void(const Network&, std::optional<double> time_limit, Team&)>& help);
  // After a failure that the other ranks do not share.
  void abort(int code);

 private:
  std::unique_ptr<Ranks> ranks_;
  bool helpers_started_ = false;
};

}  // namespace hitless::cli
