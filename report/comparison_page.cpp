#include "hitless/comparison_page.h"

#include "io/json_writer.h"
#include "model/failures.h"
#include "model/schemes.h"
#include "report/document.h"
#include "report/web.h"

namespace hitless {
namespace {

void write_compared_scheme(io::JsonWriter& out, const ComparisonRow& row, const SchemeInfo& info) {
  out.begin_object().field("name", info.name).field("title", info.title);
  out.field("signalling", info.needs_signalling)
      .field("refusal", row.refusal)
      .field("scope", info.proof_scope);
  out.field("finished", row.ending == Ending::kSolved).field("cost", row.cost).field("pairs", row.pair_cost);
  out.field("working", row.working_cost).field("bound", row.lower_bound);
  if (row.outage_ms) out.field("stop", *row.outage_ms);
  if (row.mean_signal_delay_ms) out.field("mean_delay", *row.mean_signal_delay_ms);
  if (row.max_signal_delay_ms) out.field("delay", *row.max_signal_delay_ms);
  if (row.duplex_cost) out.field("duplex_cost", *row.duplex_cost);
  out.end();
}

}  // namespace

std::string comparison_page(const Network& network, const Comparison& comparison, const Options& options) {
  io::JsonWriter out;
  out.begin_object().field("name", network.name).field("nodes", network.nodes.size());
  out.field("units", network.total_units()).field("limited", options.limits.any()).key("spans").begin_array();
  for (const SpanId id : network.spans.ids()) {
    out.begin_object().field("length", network.spans[id].length);
    if (options.prices) out.field("price", network.price_of(id));
    out.end();
  }
  out.end().key("protect").begin_array();
  for (const std::string_view kind : kinds_of(options.protect)) out.value(kind);
  out.end().field("best", comparison.cheapest_hitless ? name_of(*comparison.cheapest_hitless) : "");
  out.key("schemes").begin_array();
  for (const ComparisonRow& row : comparison.totals) {
    if (row.scheme) write_compared_scheme(out, row, info_of(*row.scheme));
  }
  return report::write_document(report::kComparisonPage, out.end().end().finish(),
                                report::kComparisonScripts);
}

}  // namespace hitless
