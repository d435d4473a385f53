// The plan file.
#pragma once

#include <string>
#include <string_view>

#include "hitless/plan.h"
#include "io/json_writer.h"

namespace hitless::io {

// Throws InputError if the text is not a plan. Whether the plan is valid is for the verifier to say.
[[nodiscard]] Plan read_plan_json(std::string_view text);
[[nodiscard]] std::string write_plan_json(const Plan& plan);

// Fields that other files share: a group's sources and streams, and the bridges.
void write_code(JsonWriter& out, const Group& group, const Network& network);
void write_code(JsonWriter& out, const TreeGroup& group, const Network& network);
// Where a destination's bound came from, and the cap on groups that it assumes.
void write_limits(JsonWriter& out, const Limits& limits);
void write_proof_scope(JsonWriter& out, const DestinationPlan& part);
void write_bridges(JsonWriter& out, const std::vector<BridgeLoad>& loads, const Network& network);

}  // namespace hitless::io
