// What shared backups restore after any failure, with the spare capacity that the plan has paid for. The
// routes that are hit take what is left of it, in the plan's order.
#pragma once

#include <string>
#include <vector>

#include "hitless/failures.h"
#include "model/loads.h"

namespace hitless::analysis {

class BackupRestoration {
 public:
  struct Loss {
    int route = 0;
    Demand lost;                 // The route's ends, and the units that do not arrive.
    bool is_backup_cut = false;  // Otherwise it has too little spare capacity.
  };

  // The plan must be valid, and must outlive it.
  explicit BackupRestoration(const Plan& plan);

  // Their ends may no longer be connected at all.
  [[nodiscard]] std::vector<Loss> losses_to(const Failure& failure) const;

 private:
  const Plan& plan_;
  LinkLoads spare_;
  IdVector<SpanId, std::vector<int>> routes_on_;
};

// What the backups of a valid plan fail to restore under wider failures. The network is the plan's, with any
// further risks.
[[nodiscard]] std::vector<std::string> faults_of_backups(const Plan& plan, const Network& network,
                                                         Protection protect);

}  // namespace hitless::analysis
