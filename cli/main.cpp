#include <cstdio>
#include <exception>
#include <new>
#include <optional>

#include <fmt/core.h>

#include "cli/arguments.h"
#include "cli/heap.h"
#include "cli/search.h"

namespace hitless::cli {
namespace {

ExitCode lead(int count, char** words, Crew& crew) {
  const Arguments arguments = parse_arguments(count, words);
  if (arguments.command == nullptr) return arguments.code;
  try {
    const ExitCode code = arguments.command(arguments, crew);
    if (std::fflush(stdout) != 0) throw InputError("cannot write to standard output");
    return code;
  } catch (const UnprotectableError& error) {
    tell("error", fmt::format("{}: {}", arguments.input.string(), error.what()));
    return kUnprotectable;
  }
}

// The first rank meets the same bad input, and reports it.
ExitCode follow(int count, char** words, Crew& crew) {
  crew.wait([&](const Network& network, std::optional<double> time_limit, Team& team) {
    Arguments arguments = parse_arguments(count, words);
    arguments.planning.time_limit = time_limit;
    arguments.planning.team = &team;
    Search search(arguments.planning);
    try {
      arguments.assist(arguments, network, search.begin(/*show_progress=*/false));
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
  keep_freed_memory();
  start_heap_on_huge_pages();
  std::optional<Crew> crew;
  try {
    return crew.emplace().leads() ? lead(count, words, *crew) : follow(count, words, *crew);
  } catch (const hitless::InputError& error) {
    tell("error", error.what());
    if (crew && !crew->leads()) crew->abort(kBadInput);
    return kBadInput;
  } catch (const std::bad_alloc&) {
    std::fputs("error: out of memory; try a lower --memory-limit\n", stderr);
  } catch (const std::exception& error) {
    tell("internal error", error.what());
  }
  if (crew) crew->abort(kInternalError);
  return kInternalError;
}
