// A valid plan as tables, as docs/formats.md describes them. The plan must outlive them.
#pragma once

#include <optional>
#include <string>

#include "hitless/analysis.h"
#include "io/table.h"
#include "model/loads.h"

namespace hitless::report {

// The names of the risks that take each span down, themselves or by one of its ends.
[[nodiscard]] IdVector<SpanId, io::TextList> risks_by_span(const Network& network);

// The part of each link's load that trees or backups take. None under the other layouts.
[[nodiscard]] std::optional<LinkLoads> shared_spare(const Plan& plan);

[[nodiscard]] io::Table link_table(const Plan& plan);
[[nodiscard]] io::Table route_table(const Plan& plan);
// What each node sends, adds up, forwards and decodes. Throws InputError for p-cycles.
[[nodiscard]] io::Table duty_table(const Plan& plan, const Assumptions& assumptions);

[[nodiscard]] io::Table demand_table(const Plan& plan, const Analysis& analysis,
                                     const Assumptions& assumptions);
[[nodiscard]] io::Table risk_table(const Network& network, const Analysis& analysis);
// The rows of risk_table(), which are the nodes; then the network's risks; and then, if the plan claims
// pairs, those that expose traffic.
[[nodiscard]] io::Table failure_table(const Plan& plan, const Analysis& analysis);
[[nodiscard]] io::Table bridge_table(const Network& network, const Analysis& analysis);
// The fields that are no table.
void write_analysis_summary(io::JsonWriter& out, const Analysis& analysis, const Assumptions& assumptions);

// Throws InputError if no node has a longitude and a latitude.
[[nodiscard]] std::string write_geojson(const Plan& plan);

}  // namespace hitless::report
