// What the commands say of failures: which are protected, what they cut off, and what the other risks lose.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hitless/failures.h"
#include "io/json_writer.h"

namespace hitless::cli {

// Such as "every single span failure and 3 risks".
[[nodiscard]] std::string failures_text(const Network& network, Protection protect);
// A sentence on what is promised, and what is not.
[[nodiscard]] std::string guarantee_text(const Network& network, Protection protect);
// Such as ["spans", "risks"].
void write_kinds(io::JsonWriter& out, Protection protect);

// For `--protect risks` where there are none.
void warn_of_no_risks(const Network& network, Protection asked);
// For the commands that make no plan to check against the risks.
void note_unprotected_risks(const Network& network, Protection protect);

// The traffic that a valid plan can still lose.
class Weaknesses {
 public:
  // The plan must survive `protect`, and must outlive this.
  Weaknesses(const Plan& plan, Protection protect);

  void warn_of_risks() const;
  // Bridges have a warning of their own.
  void warn_of_exposure() const;
  // One line after the label, or nothing if no traffic is exposed.
  [[nodiscard]] std::string exposure_line(std::string_view label) const;
  // The fields `exposed` and `at_risk`.
  void write(io::JsonWriter& out) const;

  [[nodiscard]] std::string failure_table() const;
  [[nodiscard]] std::string demand_table() const;
  [[nodiscard]] std::string risk_table() const;

 private:
  [[nodiscard]] double share(Units units) const;
  [[nodiscard]] std::string percentage(Units units) const;

  const Plan& plan_;
  Units total_;
  Exposure exposure_;
  std::vector<RiskLoss> at_risk_;
};

}  // namespace hitless::cli
