// One call each for the work of `replan`, `verify`, `simulate --fail` and `lp`. All throw InputError.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "hitless/analysis.h"
#include "hitless/files.h"

namespace hitless {

struct RevisionOptions {
  bool keep = false;     // Leave running traffic where it is.
  bool changes = false;  // Refuse to go on unless there can be a Revision::change.
  // If they are set, an error starts with the one that it concerns.
  std::filesystem::path plan_file, demands_file;
};

struct Revision {
  Result result;
  double old_cost = 0;
  std::optional<Change> change;  // None if the network was planned afresh.
};

// Serves the traffic of `network`, which is the old plan's as with_demands() gives it. It plans afresh under
// p-cycles and sbpp, and where capacities or delay limits that apply have changed. It throws as Planner does.
[[nodiscard]] HITLESS_API Revision revise_plan(const Plan& old, const Network& network,
                                               const Options& options = {},
                                               const RevisionOptions& revision = {});

// What to check besides the plan's own claims.
struct VerifyOptions {
  Protection protect;
  Limits limits;
  LoadOptions load;  // Its `risks` are added to the network's, and its `capacity` replaces every span's.
  std::filesystem::path plan_file;  // If it is set, an error that concerns the plan starts with it.
};

struct Verification {
  Plan plan;           // With those risks and capacities.
  Protection checked;  // What it claims, and what was asked.
  Limits limits;       // Those that were asked.
  std::vector<std::string> faults;
};

[[nodiscard]] HITLESS_API Verification verify_plan(const Plan& plan, const VerifyOptions& options = {},
                                                   std::vector<Note>* notes = nullptr);

// Reads a list with commas between its items. A span is its number or "A-B". A risk is "risk:NAME" or
// "risk:#NUMBER", a node is "node:NAME", and either may be its bare name if nothing else has it. One
// direction of a span is "link:A-B", or "link:A-#NUMBER", from A.
[[nodiscard]] HITLESS_API SimulationOptions::Outage outage_named(const Network& network,
                                                                 std::string_view list);

struct MpsOptions {
  std::optional<double> time_limit;  // Seconds.
  std::stop_token stop;
};

struct MpsSolution {
  enum class Status : std::uint8_t { kOptimal, kInfeasible, kUnbounded, kLimit };

  Status status = Status::kLimit;
  double objective = 0;  // Infinite if there are no values.
  double bound = 0;      // No solution is better.
  std::int64_t rows = 0;
  std::vector<std::string> columns;
  std::optional<std::vector<double>> values;  // The best found, by column.
  std::int64_t nodes = 0;
  double seconds = 0;
};

// Such as "optimal".
[[nodiscard]] HITLESS_API std::string_view name_of(MpsSolution::Status status);
// Solves a linear or mixed-integer model, given the bytes of its MPS file.
[[nodiscard]] HITLESS_API MpsSolution solve_mps(std::string_view bytes, const MpsOptions& options = {},
                                                std::vector<Note>* notes = nullptr);
// The model that Approach::kSingleBlock solves. It heeds Options::max_group and Options::strict.
[[nodiscard]] HITLESS_API std::string single_block_mps(const Network& network, const Options& options = {});

}  // namespace hitless
