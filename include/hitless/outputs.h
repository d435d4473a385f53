// What the command line writes and prints: tables, maps, the report, warnings, and results as JSON.
// docs/formats.md gives the columns and the fields. All throw InputError. A result must be passed with the
// network or the plan that it came from.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "hitless/analysis.h"
#include "hitless/files.h"
#include "hitless/tasks.h"

namespace hitless {

struct PlanTable {
  using Cell = std::variant<std::monostate, bool, std::int64_t, double, std::string, std::vector<int>,
                            std::vector<double>, std::vector<std::string>>;

  std::vector<std::string> columns;
  std::vector<std::vector<Cell>> rows;  // Each has a cell for every column.
};

enum class TableKind : std::uint8_t {
  // Those of `export`.
  kLinks,
  kRoutes,
  kNodes,
  kDemands,  // Also `verify --by demand`.
  kRisks,
  // Those of `verify --by` node, bridge, failure, exposed and risk. The last three put the worst first.
  kBuffers,
  kBridges,
  kFailures,
  kExposed,
  kAtRisk
};

[[nodiscard]] HITLESS_API std::vector<TableKind> table_kinds();
// Such as "links" or "at_risk".
[[nodiscard]] HITLESS_API std::string_view name_of(TableKind kind);
[[nodiscard]] HITLESS_API TableKind table_kind_named(std::string_view name);

// Each of these refuses a plan that is not valid.
[[nodiscard]] HITLESS_API PlanTable table_of(const Plan& plan, TableKind kind,
                                             const Assumptions& assumptions = {});
[[nodiscard]] HITLESS_API std::string to_geojson(const Plan& plan);
// One page that needs no other file. With several plans, the reader chooses between their labels.
struct LabelledPlan {
  std::string label;
  Plan plan;
};
[[nodiscard]] HITLESS_API std::string to_html(const Plan& plan, const Assumptions& assumptions = {});
[[nodiscard]] HITLESS_API std::string to_html(std::span<const LabelledPlan> plans,
                                              const Assumptions& assumptions = {});

// A list is one cell, with "; " between its items. No cell can run as a formula.
[[nodiscard]] HITLESS_API std::string to_csv(const PlanTable& table);

// Two-way circuits carry as much each way, so cpp rounds a pair of nodes up to its larger direction.
struct UnevenTraffic {
  std::int64_t pairs = 0;  // Between the ends of legs, since a bridge carries only what is sent.
  Units units = 0;         // That rounding up adds.
  double one_way_cost = 0;
  double two_way_cost = 0;  // Of 1+1, with those units.
};

// What a result's cost does not tell.
struct Review {
  // Of bridges, exposed traffic, unprotected risks, the file's limits, and uneven traffic.
  std::vector<Note> notes;
  Exposure exposure;                    // Of a valid plan.
  std::vector<RiskLoss> at_risk;        // Likewise.
  std::optional<UnevenTraffic> uneven;  // Under cpp.
};

// The options are those that gave the result, which took `seconds` of their time limit.
[[nodiscard]] HITLESS_API Review review_of(const Result& result, const Options& options = {},
                                           double seconds = 0);
[[nodiscard]] HITLESS_API Review review_of(const Comparison& comparison, const Network& network,
                                           const Options& options = {}, double seconds = 0);
[[nodiscard]] HITLESS_API Review review_of(const NetworkBound& bound, const Network& network,
                                           const Options& options = {});
[[nodiscard]] HITLESS_API Review review_of(const Verification& verification);

// Such as "time_limit".
[[nodiscard]] HITLESS_API std::string_view name_of(Ending ending);

// What --json prints for plan, replan, compare, bound, verify, simulate and lp.
[[nodiscard]] HITLESS_API std::string to_json(const Result& result, const Review& review, double seconds = 0);
[[nodiscard]] HITLESS_API std::string to_json(const Revision& revision, const Review& review,
                                              double seconds = 0);
[[nodiscard]] HITLESS_API std::string to_json(const Comparison& comparison, const Network& network,
                                              const Review& review, Breakdown breakdown = {},
                                              Protection protect = {});
[[nodiscard]] HITLESS_API std::string to_json(const NetworkBound& bound, const Network& network,
                                              Protection protect = {});
[[nodiscard]] HITLESS_API std::string to_json(const Verification& verification, const Review& review,
                                              const Assumptions& assumptions = {});
// With `explain`, it tells how each signal is recovered.
[[nodiscard]] HITLESS_API std::string to_json(const Simulation& simulation, const Plan& plan,
                                              bool explain = false);
[[nodiscard]] HITLESS_API std::string to_json(const MpsSolution& solution);
// And what it prints for a refusal.
[[nodiscard]] HITLESS_API std::string to_json(const CapacityError& error, const Network& network);
[[nodiscard]] HITLESS_API std::string to_json(const DelayError& error, const Network& network);

// What `compare --csv` prints.
[[nodiscard]] HITLESS_API std::string to_csv(const Comparison& comparison, Breakdown breakdown = {});

}  // namespace hitless
