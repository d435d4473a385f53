// A libFuzzer target for the reader named by HITLESS_FUZZ_FORMAT: a format's name, "auto", "demands" or
// "mps". Any input must be read or refused with an InputError,
// and a network that is read must survive being saved.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "hitless/errors.h"
#include "io/assemble.h"
#include "io/encoding.h"
#include "io/formats.h"
#include "io/mps.h"
#include "io/network_json.h"
#include "io/text.h"

namespace hitless::io {
namespace {

Network read_network(const std::string& bytes, const std::string& format) {
  Notes notes;
  const Draft draft = read_draft(bytes, {.format = format});
  Topology topology = assemble_topology(draft, {}, notes);
  topology.network.demands = assemble_demands(draft, topology, std::nullopt, notes);
  topology.network.unit = draft.unit;
  topology.network.validate();
  return topology.network;
}

void read(const std::string& bytes, const std::string& format) {
  Notes notes;
  static const Topology square =
      assemble_topology(read_draft("source,target,length\nA,B,1\nB,1,1\n1,2,1\n2,A,1\n"), {}, notes);
  Network network;
  try {
    if (format == "mps") return static_cast<void>(read_mps(decode_text(bytes)));
    if (format == "demands") {
      return static_cast<void>(
          import_demands(read_draft(bytes, {.for_demands = true}), square, std::nullopt, notes));
    }
    network = read_network(bytes, format);
  } catch (const InputError&) {
    return;
  }
  if (read_network(write_network_json(network), "json") != network) std::abort();
}

}  // namespace
}  // namespace hitless::io

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  hitless::io::read(std::string(data, data + size), HITLESS_FUZZ_FORMAT);
  return 0;
}
