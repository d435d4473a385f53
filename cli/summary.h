// What `plan` prints.
#pragma once

#include <string>

#include "engine/planner.h"
#include "io/json_writer.h"

namespace hitless::cli {

struct Figures {
  double cost = 0;
  double bound = 0;
  engine::Baselines baselines;
  bool lp_proven = false;

  [[nodiscard]] double scap() const;
  [[nodiscard]] double saving() const;
  [[nodiscard]] double gap() const;
  void write(io::JsonWriter& out) const;
};

[[nodiscard]] std::string summary_text(const engine::Result& result, double seconds);
[[nodiscard]] std::string summary_json(const engine::Result& result, double seconds);
[[nodiscard]] std::string progress_line(const engine::Progress& progress);

}  // namespace hitless::cli
