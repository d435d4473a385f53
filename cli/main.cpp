#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <optional>
#include <system_error>

#include <fmt/core.h>

#include "cli/arguments.h"
#include "cli/flags.h"
#include "cli/solve_session.h"

namespace hitless::cli {
namespace {

constexpr const char* kOutOfMemory = "error: out of memory\n";

// An exception in a destructor, or in a thread that TBB is starting, reaches no handler of ours.
[[noreturn]] void on_terminate() {
  try {
    if (const std::exception_ptr error = std::current_exception()) std::rethrow_exception(error);
    std::fputs(kOutOfMemory, stderr);  // No memory was left even for the exception.
  } catch (const std::bad_alloc&) {
    std::fputs(kOutOfMemory, stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "internal error: %s\n", error.what());
  } catch (...) {
    std::fputs("internal error\n", stderr);
  }
  std::_Exit(kInternalError);
}

ExitCode run_first_rank(int count, char** words, MpiSession& mpi) {
  const Arguments arguments = parse_arguments(count, words);
  ExitCode code = arguments.code;
  try {
    if (arguments.command != nullptr) code = arguments.command(arguments, mpi);
  } catch (const UnprotectableError& error) {
    tell("error", fmt::format("{}: {}", arguments.input.string(), error.what()));
    return kUnprotectable;
  } catch (const std::system_error&) {
    if (std::ferror(stdout) == 0) throw;
  }
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw InputError("cannot write to standard output");
  return code;
}

// A helper keeps quiet about bad input, since the first rank meets the same error and reports it.
ExitCode run_helper_rank(int count, char** words, MpiSession& mpi) {
  mpi.wait([&](const Network& network, std::optional<double> time_limit, Team& team) {
    Arguments arguments = parse_arguments(count, words);
    arguments.planning.time_limit = time_limit;
    arguments.planning.team = &team;
    SolveSession session(arguments.planning);
    try {
      arguments.helper_command(arguments, network, session.begin(/*show_progress=*/false));
    } catch (const InputError&) {
    } catch (const UnprotectableError&) {
    }
  });
  return kDone;
}

}  // namespace
}  // namespace hitless::cli

int main(int count, char** words) {
  using namespace hitless::cli;
  std::set_terminate(on_terminate);
  std::signal(SIGXFSZ, SIG_IGN);  // A write past the limit on file size then fails, as on a full disk.
  remember_command_line({words, words + count});
  std::optional<MpiSession> mpi;
  try {
    return mpi.emplace().is_first_rank() ? run_first_rank(count, words, *mpi)
                                         : run_helper_rank(count, words, *mpi);
  } catch (const hitless::InputError& error) {
    tell("error", error.what());
    if (mpi && !mpi->is_first_rank()) mpi->abort(kBadInput);
    return kBadInput;
  } catch (const std::bad_alloc&) {
    std::fputs(kOutOfMemory, stderr);
  } catch (const std::exception& error) {
    tell("internal error", error.what());
  }
  if (mpi) mpi->abort(kInternalError);
  return kInternalError;
}
