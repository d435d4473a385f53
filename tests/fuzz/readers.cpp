// A libFuzzer target for the readers named by HITLESS_FUZZ_TARGET. Any input must be read or refused with an
// InputError, and what is read must survive being saved.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include "hitless/errors.h"
#include "io/assemble.h"
#include "io/encoding.h"
#include "io/formats.h"
#include "io/mps.h"
#include "io/network_json.h"
#include "io/option_mentions.h"
#include "io/plan_json.h"
#include "io/readers/risk_table.h"
#include "io/text.h"
#include "model/verifier.h"

namespace hitless::io {
namespace {

template <typename Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const InputError& error) {
    // The message quotes the input, and a front end will scan it.
    const auto unchanged = [](const OptionMention& mention) { return std::string(mention.text); };
    if (respell_options(error.what(), unchanged) != error.what()) std::abort();
    return std::nullopt;
  }
}

Network assemble(const Draft& draft, const SpanOptions& options) {
  Notes notes;
  Topology topology = assemble_topology(draft, options, notes);
  assemble_demands(draft, topology, std::nullopt, notes);
  topology.network.unit = draft.unit;
  topology.network.validate();
  return topology.network;
}

void check_network(const Draft& draft, const SpanOptions& options) {
  const std::optional<Network> network = unless_refused([&] { return assemble(draft, options); });
  if (network && assemble(read_draft(write_network_json(*network), {.format = "json"}), {}) != *network)
    std::abort();
}

void check_demands(const Draft& draft) {
  Notes notes;
  static const Topology square =
      assemble_topology(read_draft("source,target,length\nA,B,1\nB,1,1\n1,2,1\n2,A,1\n"), {}, notes);
  unless_refused([&] {
    Topology topology = square;
    import_demands(draft, topology, std::nullopt, notes);
    return topology.network.demands;
  });
}

void check_risk_table(const std::string& bytes) {
  Notes notes;
  Topology square =
      assemble_topology(read_draft("id,from,to,km\nL1,A,B,1\nL2,B,1,1\nL3,1,2,1\nL4,2,A,1\n"), {}, notes);
  unless_refused([&] {
    add_risk_table(bytes, {}, square, notes);
    return true;
  });
  square.network.validate();
}

// The input's length picks the options, so that the seeds stay ordinary files.
void fuzz_network(const std::string& bytes, const std::string& format) {
  ReadOptions reading{.format = format};
  SpanOptions spans;
  const std::size_t choice = bytes.size() % 16;
  if (choice < 2) spans.directed = choice == 0;
  if (choice == 2) spans.length = "hops";
  if (choice == 3) spans.length = "4";
  if (choice == 4 || choice == 5) reading.header = choice == 4;
  if (choice == 6 || choice == 7) reading.decimal = choice == 6 ? ',' : '.';
  if (choice == 8) reading.ends = reading.demands_ends = "2,1";
  if (choice == 9) reading.traffic = "3";
  if (choice == 10) reading.no_span = 999;
  if (choice == 11) reading.demands_row = 2;
  reading.length = spans.length;
  if (const auto draft = unless_refused([&] { return read_draft(bytes, reading); }))
    check_network(*draft, spans);
  if (format == "table") check_risk_table(bytes);
  reading.for_demands = true;
  if (const auto draft = unless_refused([&] { return read_draft(bytes, reading); })) check_demands(*draft);
}

void fuzz_plan(const std::string& bytes) {
  const std::optional<Plan> plan = unless_refused([&] { return read_plan_json(decode_text(bytes)); });
  if (!plan || !unless_refused([&] { return find_faults(*plan).empty(); }).value_or(false)) return;
  if (!find_faults(read_plan_json(write_plan_json(*plan))).empty()) std::abort();
}

void fuzz_mps(const std::string& bytes) {
  const std::optional<MpsModel> model = unless_refused([&] { return read_mps(decode_text(bytes)); });
  if (model && read_mps(write_mps(model->problem)).problem.column_count() != model->problem.column_count())
    std::abort();
}

void fuzz(const std::string& bytes, const std::string& target) {
  if (target == "plan") return fuzz_plan(bytes);
  if (target == "mps") return fuzz_mps(bytes);
  if (target != "json" && target != "xml") return fuzz_network(bytes, target);
  // Detection then chooses among the formats of that syntax.
  if (bytes.starts_with(target == "json" ? '{' : '<')) fuzz_network(bytes, "auto");
}

}  // namespace
}  // namespace hitless::io

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  hitless::io::fuzz(std::string(data, data + size), HITLESS_FUZZ_TARGET);
  return 0;
}
