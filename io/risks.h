// From the risks that a file states, in terms of its own links, to a network's.
#pragma once

#include <optional>
#include <vector>

#include "io/draft.h"
#include "io/node_names.h"

namespace hitless::io {

// `span_of` has the span that each of the draft's links became, unless it was dropped. Throws InputError on
// an unknown node, or past kMaxRisks.
[[nodiscard]] std::vector<Risk> assemble_risks(const Draft& draft,
                                               const std::vector<std::optional<SpanId>>& span_of,
                                               const NodeNames& keys, Notes& notes);

// Throws InputError if `count` passes kMaxRisks.
void check_risk_count(std::size_t count, const std::string& location);

// A name that is typed in two ways makes two risks, which would be taken to fail apart.
void warn_of_similar_risks(const std::vector<Risk>& risks, Notes& notes);

// Sorts its spans and its nodes, and keeps each once.
void remove_repeats(Risk& risk);

}  // namespace hitless::io
