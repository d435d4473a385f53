#include <fmt/core.h>

#include "cli/commands.h"
#include "io/json_writer.h"
#include "io/text.h"

namespace hitless::cli {

ExitCode run_verify(const Arguments& arguments, Crew& /*crew*/) {
  const Plan plan = load_plan(arguments.input);
  const std::vector<std::string> faults = verify(plan);
  Units groups = plan.cycles ? std::ssize(plan.cycles->cycles) : 0;
  for (const DestinationPlan& part : plan.destinations) groups += std::ssize(part.groups);
  if (arguments.json) {
    io::JsonWriter out;
    out.begin_object()
        .field("valid", faults.empty())
        .field("scheme", name_of(plan.scheme))
        .field("cost", plan.cost);
    out.field("groups", groups).field("bridge_loads", plan.bridges.size()).key("faults").begin_array();
    for (const std::string& fault : faults) out.value(fault);
    fmt::print("{}", out.end().end().finish());
  } else if (faults.empty()) {
    fmt::print("Valid: {} plan for {}, cost {}.\n", name_of(plan.scheme), describe(plan.network),
               amount(plan.cost));
    fmt::print("{} checked against every single span failure.\n",
               counted(groups, plan.cycles ? "cycle" : "group"));
    if (!plan.bridges.empty())
      fmt::print("Traffic on {} is not protected.\n", counted(std::ssize(plan.bridges), "bridge link"));
  } else {
    fmt::print("INVALID: {}\n", counted(std::ssize(faults), "fault"));
    for (const std::string& fault : faults) fmt::print("  {}\n", io::printable(fault));
  }
  return faults.empty() ? kDone : kFaultFound;
}

}  // namespace hitless::cli
