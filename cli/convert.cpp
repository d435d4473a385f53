#include <fmt/core.h>

#include "cli/commands.h"
#include "io/json_writer.h"
#include "io/text.h"

namespace hitless::cli {

ExitCode run_convert(const Arguments& arguments, MpiSession& /*mpi*/) {
  const Network network = load_input(arguments);
  const std::string text = to_json(network);
  if (!arguments.output) {
    fmt::print("{}", text);
    return kDone;
  }
  write_output(*arguments.output, text);
  double length = 0;
  for (const Span& span : network.spans) length += span.length;
  if (arguments.json) {
    io::JsonWriter out;
    out.begin_object()
        .field("name", network.name)
        .field("nodes", network.nodes.size())
        .field("spans", network.spans.size());
    out.field("demands", network.demands.size())
        .field("units", network.total_units())
        .field("total_length", length);
    fmt::print("{}", out.end().finish());
  } else {
    fmt::print("{}, total length {}\nWrote {}\n", describe(network), amount(length),
               io::printable(arguments.output->string()));
  }
  return kDone;
}

}  // namespace hitless::cli
