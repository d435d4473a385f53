#include <system_error>

#include <fmt/core.h>

#include "cli/commands.h"
#include "io/files.h"
#include "io/network_json.h"
#include "io/text.h"

namespace hitless::cli {

Network load_input(const Arguments& arguments) {
  for (const auto& output : {arguments.output, arguments.export_mps}) {
    if (!output) continue;
    io::in_file(*output, [&] {
      std::error_code missing;
      for (const auto& input : {arguments.input, arguments.load.demands.value_or(arguments.input)}) {
        if (std::filesystem::equivalent(input, *output, missing))
          throw InputError("the output would replace an input");
      }
      io::check_writable(*output);
    });
  }
  io::Notes notes;
  Network network = io::load_network(arguments.input, arguments.load, notes);
  tell(notes);
  return network;
}

ExitCode run_convert(const Arguments& arguments) {
  const Network network = load_input(arguments);
  const std::string text = io::write_network_json(network);
  if (!arguments.output) {
    fmt::print("{}", text);
    return kDone;
  }
  io::in_file(*arguments.output, [&] { io::write_file(*arguments.output, text); });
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
