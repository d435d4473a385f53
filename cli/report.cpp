#include "cli/report.h"

#include <algorithm>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/flags.h"
#include "hitless/comparison_page.h"
#include "io/files.h"
#include "report/page.h"

namespace hitless::cli {

// A plan is labelled by its file's name, and also by its number in the list if two names are the same.
ExitCode run_report(const Arguments& arguments, MpiSession& /*mpi*/) {
  arguments.assumptions.validate();
  check_outputs(arguments);
  std::vector<report::Subject> subjects;
  for (const std::filesystem::path& path : arguments.plans) {
    Plan plan = load_plan(path);
    std::string label = path.stem().string();
    if (std::ranges::count(arguments.plans, path.stem(), &std::filesystem::path::stem) > 1)
      label += " " + std::to_string(subjects.size() + 1);
    subjects.push_back(
        io::in_file(path, [&] { return report::subject_of(label, std::move(plan), arguments.assumptions); }));
  }
  return write_and_announce(arguments, write_page(subjects, arguments.assumptions));
}

// It says so on standard error, since standard output may be JSON or CSV.
void write_comparison_page(const std::filesystem::path& path, const Network& network, Comparison comparison,
                           const Options& options) {
  for (ComparisonRow& row : comparison.totals) row.refusal = with_flags(row.refusal);
  write_output(path, comparison_page(network, comparison, options));
  tell("note", "wrote the chart to " + path.string());
}

}  // namespace hitless::cli
