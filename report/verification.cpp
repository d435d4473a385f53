// A plan held to more than it claims, and the verdict as JSON.
#include <cmath>
#include <utility>

#include "analysis/backup_restoration.h"
#include "analysis/duplex_cost.h"
#include "analysis/valid_plan.h"
#include "hitless/outputs.h"
#include "io/files.h"
#include "io/span_values.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "report/protection.h"
#include "report/tables.h"

namespace hitless {
namespace {

void write_analysis(io::JsonWriter& out, const Plan& plan, const Assumptions& assumptions) {
  assumptions.validate();
  const Analysis analysis = analysis::analyse_valid(plan, assumptions);
  report::write_analysis_summary(out.key("analysis").begin_object(), analysis, assumptions);
  write_rows(out.key("demands"), report::demand_table(plan, analysis, assumptions));
  write_rows(out.key("nodes"), report::risk_table(plan.network, analysis));
  write_rows(out.key("bridges"), report::bridge_table(plan.network, analysis));
  out.end();
}

// Spare capacity follows from the risks that a plan claims, so added ones must not count towards it.
std::vector<std::string> faults_to_report(const Plan& saved, const Plan& plan, Protection checked,
                                          const Limits& limits) {
  if (layout_of(saved) == Layout::kBackups && saved.network.risks != plan.network.risks) {
    std::vector<std::string> faults = verify(saved);
    if (faults.empty()) faults = analysis::faults_of_backups(saved, plan.network, checked);
    if (!faults.empty()) return faults;
  }
  if (saved.network.span_details != plan.network.span_details) {
    if (std::vector<std::string> faults = verify(saved); !faults.empty()) return faults;
  }
  return verify_against(plan, checked, limits);
}

// With any risks and capacities that the options add.
Plan plan_to_verify(Plan plan, const VerifyOptions& options, std::vector<Note>& all) {
  if (options.load.risks) plan.network = with_risks(std::move(plan.network), options.load, &all);
  if (const std::optional<double> capacity = options.load.capacity) {
    if (!std::isfinite(*capacity) || *capacity < 0)
      throw InputError("`LoadOptions::capacity` must be at least 0");
    io::Notes notes;
    io::set_every_capacity(plan.network, *capacity);
    if (plan.network.unit) io::divide_capacities(plan.network, *plan.network.unit, notes);
    all.insert(all.end(), notes.items().begin(), notes.items().end());
  }
  for (Note& note : report::warning_of_no_risks(plan.network, options.protect))
    all.push_back(std::move(note));
  return plan;
}

}  // namespace

Verification verify_plan(const Plan& plan, const VerifyOptions& options, std::vector<Note>* notes) {
  std::vector<Note> unwanted;
  Verification found{plan_to_verify(plan, options, notes != nullptr ? *notes : unwanted),
                     plan.protect | options.protect, options.limits};
  found.faults = io::in_file(options.plan_file,
                             [&] { return faults_to_report(plan, found.plan, found.checked, found.limits); });
  return found;
}

std::string to_json(const Verification& verification, const Review& review, const Assumptions& assumptions) {
  const auto& [plan, checked, limits, faults] = verification;
  io::JsonWriter out;
  out.begin_object()
      .field("valid", faults.empty())
      .field("scheme", name_of(plan.scheme))
      .field("cost", plan.cost);
  out.field("groups", structures_of(plan).count)
      .field("bridge_loads", plan.bridges.size())
      .key("faults")
      .begin_array();
  for (const std::string& fault : faults) out.value(fault);
  out.end().field("guarantee", report::guarantee_text(plan.network, checked));
  report::write_kinds(out.key("protect"), checked);
  report::write_kinds(out.key("claimed"), plan.protect);
  if (plan.network.unit) out.field("unit", *plan.network.unit);
  if (faults.empty()) {
    report::write_weaknesses(out.field("duplex_cost", duplex_cost(plan)), plan.network, review);
    write_analysis(out, plan, assumptions);
  }
  return out.end().finish();
}

}  // namespace hitless
