#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "analysis/demand_delays.h"
#include "analysis/valid_plan.h"
#include "cli/availability.h"
#include "cli/commands.h"
#include "cli/limits.h"
#include "cli/protection.h"
#include "io/text.h"
#include "model/plan.h"
#include "model/schemes.h"

namespace hitless::cli {
namespace {

using Rows = std::vector<std::vector<std::string>>;

constexpr double kMinutesInYear = 8766 * 60;

std::string availability(double down) { return fmt::format("{:.5f}%", 100 * (1 - down)); }
std::string megabytes(double bytes) { return rounded(bytes / 1e6); }

std::string pair_name(const Network& network, NodeId a, std::string_view between, NodeId b) {
  return io::printable(fmt::format("{}{}{}", network.name_of(a), between, network.name_of(b)));
}

Rows details_of(const Plan& plan, const Analysis& analysis, const Arguments& arguments) {
  const Network& network = plan.network;
  const Detail detail = arguments.detail;
  Rows rows;
  if (detail == Detail::kDemand) {
    rows.push_back({"Demand", "Units", "Delay ms", "Differential ms", "With offsets", "1+1", "Shortest",
                    "Availability"});
    const std::vector<DemandDelays> delays = analysis::delays_in_valid(plan, arguments.assumptions);
    for (const auto& [demand, delay, differential, down] : analysis.demands) {
      const DemandDelays& own = delays[rows.size() - 1];
      rows.push_back({pair_name(network, demand.source, " to ", demand.destination),
                      amount(static_cast<double>(demand.units)), fmt::format("{:.2f}", delay),
                      fmt::format("{:.2f}", differential), fmt::format("{:.2f}", own.signal_ms),
                      fmt::format("{:.2f}", own.pair_ms), fmt::format("{:.2f}", own.shortest_ms),
                      availability(down)});
    }
  } else if (detail == Detail::kNode) {
    rows.push_back({"Node", "Buffer MB", "Own units", "Other units lost"});
    for (const NodeId node : network.nodes.ids()) {
      const Analysis::OfNode& own = analysis.nodes[node];
      rows.push_back({io::printable(network.name_of(node)), megabytes(own.buffer_bytes),
                      amount(static_cast<double>(own.own_units)), amount(own.transit_units)});
    }
  } else {
    rows.push_back({"Bridge", "Span", "Units lost"});
    for (const auto& [span, units] : analysis.bridges)
      rows.push_back({pair_name(network, network.spans[span].a, "-", network.spans[span].b),
                      std::to_string(index(span)), amount(static_cast<double>(units))});
  }
  return rows;
}

std::string detail_table(const Plan& plan, const Analysis& analysis, const Weaknesses& weaknesses,
                         const Arguments& arguments) {
  const Detail detail = arguments.detail;
  if (detail == Detail::kFailure) return weaknesses.failure_table();
  if (detail == Detail::kExposed) return weaknesses.demand_table();
  if (detail == Detail::kRisk) return weaknesses.risk_table();
  return table(details_of(plan, analysis, arguments));
}

std::string recovery_text(const Plan& plan, const Analysis::RecoveryTimes& times) {
  const std::string others =
      fmt::format("a code {:g} ms; 1+1 that switches {:g} ms", times.code_ms, times.pair_ms);
  if (!backup_routes(plan).empty()) {
    return fmt::format("{}; these shared backups {:.1f} ms, and up to {:.1f} ms", others,
                       times.backup_mean_ms, times.backup_worst_ms);
  }
  return fmt::format("{}; {} {:.1f} ms, and up to {:.1f} ms", others,
                     layout_of(plan) == Layout::kCycles ? "these p-cycles" : "p-cycles by the shortest ways",
                     times.cycle_mean_ms, times.cycle_worst_ms);
}

void print_analysis(const Plan& plan, const Analysis& analysis, const Assumptions& assumptions) {
  if (analysis.demands.empty()) return;
  const Network& network = plan.network;
  const auto worst_demand = [&](double Analysis::OfDemand::*field) {
    const Analysis::OfDemand& worst = *std::ranges::max_element(analysis.demands, {}, field);
    return std::pair(worst.*field, pair_name(network, worst.demand.source, " to ", worst.demand.destination));
  };
  const auto worst_node = [&](double Analysis::OfNode::*field) {
    const auto worst = std::ranges::max_element(analysis.nodes.begin(), analysis.nodes.end(), {}, field);
    return std::pair((*worst).*field,
                     io::printable(network.name_of(static_cast<NodeId>(worst - analysis.nodes.begin()))));
  };
  const auto [delay, slowest] = worst_demand(&Analysis::OfDemand::delay_ms);
  const auto [down, weakest] = worst_demand(&Analysis::OfDemand::unavailability);
  const auto [buffer, fullest] = worst_node(&Analysis::OfNode::buffer_bytes);
  const auto [transit, busiest] = worst_node(&Analysis::OfNode::transit_units);
  fmt::print("\nDelay         up to {:.2f} ms, from {}; differential up to {:.2f} ms\n", delay, slowest,
             worst_demand(&Analysis::OfDemand::differential_ms).first);
  if (layout_of(plan) == Layout::kGroups) {
    fmt::print("              mean {:.2f} ms, or {:.2f} ms with sequence offsets\n",
               analysis::summarise_delays(plan, assumptions, analysis::Numbering::kInStep).mean_ms,
               analysis::summarise_delays(plan, assumptions, analysis::Numbering::kOffset).mean_ms);
  }
  if (buffer > 0) {
    fmt::print("Buffers       up to {} MB, at {}, assuming {:g} Gb/s to a unit (--unit-gbps){}\n",
               megabytes(buffer), fullest, assumptions.unit_gbps,
               network.unit ? fmt::format("; the plan was made with --unit {}", *network.unit) : "");
  }
  fmt::print("Recovery      {}\n", recovery_text(plan, analysis.recovery));
  fmt::print("Availability  {}, or {} minutes down a year; least {}, from {}\n",
             availability(analysis.unavailability), amount(analysis.unavailability * kMinutesInYear),
             availability(down), weakest);
  fmt::print("{}", availability_notes(plan, analysis, assumptions));
  fmt::print(
      "Node failure  loses the node's own traffic{}\n",
      transit > 0 ? fmt::format(", and up to {} other units, at {}", amount(transit), busiest) : " only");
  if (analysis.bridges.empty()) return;
  fmt::print(
      "Bridges       {} with traffic; a cut of one loses up to {}\n", analysis.bridges.size(),
      counted(std::ranges::max_element(analysis.bridges, {}, &Analysis::OfBridge::units)->units, "unit"));
}

}  // namespace

ExitCode run_verify(const Arguments& arguments, MpiSession& /*mpi*/) {
  arguments.assumptions.validate();
  if (arguments.planning.prices)
    throw InputError("a plan holds the prices that it was made with, so verify cannot take --cost");
  std::vector<Note> notes;
  const Verification verification = verify_plan(
      load_plan(arguments.input),
      {arguments.planning.protect, arguments.planning.limits, arguments.load, arguments.input}, &notes);
  tell(notes);
  const auto& [plan, checked, limits, faults] = verification;
  const Review review = review_of(verification);
  tell(review.notes);
  if (arguments.json) {
    fmt::print("{}", to_json(verification, review, arguments.assumptions));
  } else if (faults.empty()) {
    const Weaknesses weaknesses(plan, review);
    const Structures structures = structures_of(plan);
    fmt::print("Valid: {} plan for {}, cost {}.\n", name_of(plan.scheme), describe(plan.network),
               amount(plan.cost));
    fmt::print("{} checked against {}.\n", counted(structures.count, structures.noun),
               failures_text(plan.network, checked));
    fmt::print("{}", limits_sentence(plan.limits));
    if (limits.capacity || limits.has_delays()) fmt::print("It also meets the limits asked for.\n");
    if (!plan.bridges.empty())
      fmt::print("Traffic on {} is not protected.\n", counted(std::ssize(plan.bridges), "bridge link"));
    const Analysis analysis = analysis::analyse_valid(plan, arguments.assumptions);
    print_analysis(plan, analysis, arguments.assumptions);
    fmt::print("{}", weaknesses.exposure_line("Exposed       "));
    if (arguments.detail != Detail::kNone)
      fmt::print("\n{}", detail_table(plan, analysis, weaknesses, arguments));
    fmt::print("\n{}\n", guarantee_text(plan.network, checked));
  } else {
    print_faults(faults);
  }
  return faults.empty() ? kDone : kFaultFound;
}

}  // namespace hitless::cli
