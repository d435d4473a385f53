#include "cli/protection.h"

#include <vector>

#include <fmt/core.h>

#include "cli/console.h"
#include "io/text.h"

namespace hitless::cli {
namespace {

using report::failure_title;
using report::kMaxListedLosses;
using report::largest_of;

std::string units_cell(Units units) { return amount(static_cast<double>(units)); }

}  // namespace

std::string Weaknesses::exposure_line(std::string_view label) const {
  if (exposure_.failures.empty()) return "";
  const Exposure::OfFailure& worst = *largest_of(exposure_.failures, 1).front();
  const std::string title = failure_title(plan_.network, worst.failure);
  return fmt::format(
      "{}{} ({}) can be cut off, by {}\n", label, counted(exposure_.units, "unit"),
      percentage(exposure_.units),
      exposure_.failures.size() == 1
          ? title
          : fmt::format("{}; up to {} at once, by {}", counted(std::ssize(exposure_.failures), "failure"),
                        units_cell(worst.units), title));
}

std::string Weaknesses::failure_table() const {
  if (exposure_.failures.empty()) return "No failure that was checked cuts off any traffic.\n";
  std::vector<std::vector<std::string>> rows{{"Failure", "Units cut off", "Share"}};
  for (const Exposure::OfFailure* row : largest_of(exposure_.failures, kMaxListedLosses))
    rows.push_back(
        {failure_title(plan_.network, row->failure), units_cell(row->units), percentage(row->units)});
  if (exposure_.failures.size() <= kMaxListedLosses) return table(rows);
  return fmt::format("{}These are the worst {} of {}.\n", table(rows), amount(kMaxListedLosses),
                     counted(std::ssize(exposure_.failures), "failure"));
}

std::string Weaknesses::demand_table() const {
  if (exposure_.demands.empty()) return failure_table();
  const Network& network = plan_.network;
  std::vector<std::vector<std::string>> rows{{"Exposed demand", "Units", "Failures", "Such as"}};
  for (const Exposure::OfDemand* row : largest_of(exposure_.demands, exposure_.demands.size())) {
    const auto& [source, destination, units] = row->demand;
    rows.push_back({io::printable(network.name_of(source) + " to " + network.name_of(destination)),
                    units_cell(units), amount(static_cast<double>(row->failures)),
                    failure_title(network, exposure_.failures[row->first].failure)});
  }
  return table(rows);
}

std::string Weaknesses::risk_table() const {
  if (plan_.network.risks.empty()) return "The network has no risks.\n";
  if (at_risk_.empty()) return "No risk loses traffic whose ends stay connected.\n";
  std::vector<std::vector<std::string>> rows{{"Unprotected risk", "Units at stake", "Share"}};
  for (const auto& [risk, units] : at_risk_)
    rows.push_back({io::printable(plan_.network.risks[risk].name), units_cell(units), percentage(units)});
  return table(rows);
}

}  // namespace hitless::cli
