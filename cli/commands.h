// The commands, and the steps that they share.
#pragma once

#include <filesystem>
#include <string_view>

#include "cli/arguments.h"
#include "cli/summary.h"

namespace hitless::cli {

ExitCode run_plan(const Arguments& arguments, MpiSession& mpi);
ExitCode run_replan(const Arguments& arguments, MpiSession& mpi);
ExitCode run_verify(const Arguments& arguments, MpiSession& mpi);
ExitCode run_simulate(const Arguments& arguments, MpiSession& mpi);
ExitCode run_export(const Arguments& arguments, MpiSession& mpi);
ExitCode run_report(const Arguments& arguments, MpiSession& mpi);
ExitCode run_bound(const Arguments& arguments, MpiSession& mpi);
ExitCode run_compare(const Arguments& arguments, MpiSession& mpi);
ExitCode run_convert(const Arguments& arguments, MpiSession& mpi);
ExitCode run_lp(const Arguments& arguments, MpiSession& mpi);

// Throws InputError unless each output file can be written, and differs from the inputs and the other
// outputs.
void check_outputs(const Arguments& arguments);
void write_output(const std::filesystem::path& path, std::string_view text);
// Writes the command's one output, and says so.
ExitCode write_and_announce(const Arguments& arguments, std::string_view text);
// Checks the outputs, reads the network, and tells how it was understood.
[[nodiscard]] Network load_input(const Arguments& arguments);

void print_faults(const std::vector<std::string>& faults);
void warn_of_no_traffic(const Network& network);
// Writes the plan, and prints its summary.
ExitCode finish_plan(const Arguments& arguments, const Result& result, double seconds,
                     const Revision* revision = nullptr);

}  // namespace hitless::cli
