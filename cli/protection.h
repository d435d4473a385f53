// What the terminal shows of the traffic that failures cut off, and that unprotected risks lose.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/protection.h"

namespace hitless::cli {

using report::failures_text;
using report::guarantee_text;

// The traffic that a valid plan can still lose.
class Weaknesses {
 public:
  // Both must outlive this.
  Weaknesses(const Plan& plan, const Review& review)
      : plan_(plan),
        total_(plan.network.total_units()),
        exposure_(review.exposure),
        at_risk_(review.at_risk) {}

  // One line after the label, or nothing if no traffic is exposed.
  [[nodiscard]] std::string exposure_line(std::string_view label) const;

  [[nodiscard]] std::string failure_table() const;
  [[nodiscard]] std::string demand_table() const;
  [[nodiscard]] std::string risk_table() const;

 private:
  [[nodiscard]] std::string percentage(Units units) const { return report::percentage(units, total_); }

  const Plan& plan_;
  Units total_;
  const Exposure& exposure_;
  const std::vector<RiskLoss>& at_risk_;
};

}  // namespace hitless::cli
