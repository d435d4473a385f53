#include <cstdlib>
#include <string_view>

#include "cli/console.h"
#include "cli/ranks.h"

namespace hitless::cli {

std::unique_ptr<Ranks> join_ranks() {
  const char* rank = std::getenv("OMPI_COMM_WORLD_RANK");
  if (rank != nullptr && std::string_view(rank) == "1")
    tell("warning", "this build has no MPI, so each rank does all the work; see HITLESS_MPI");
  return nullptr;
}

}  // namespace hitless::cli
