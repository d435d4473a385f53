// What the commands say of prices, capacities and delay limits.
#pragma once

#include <string>

#include "hitless/planning.h"
#include "io/json_writer.h"

namespace hitless::cli {

// A line on those that apply, or nothing.
[[nodiscard]] std::string limits_sentence(const Limits& limits);
// Of the network's own capacities and delay limits, where the plan was not held to them.
void warn_of_broken_limits(const Plan& plan, const Limits& checked = {});
// For the commands that give no plan to check.
void note_unused_limits(const Network& network, const Limits& limits);

// Under capacities: a table of the busiest spans, and the field `spans` with all of them.
[[nodiscard]] std::string busiest_spans(const Result& result);
void write_span_loads(io::JsonWriter& out, const Result& result);

void print_refusal(const Network& network, const CapacityError& error);
void print_refusal(const Network& network, const DelayError& error);

// With `json`, it prints the object for a refusal before passing it on.
template <class Action>
auto explaining_refusal(bool json, const Network& network, const Action& action) {
  try {
    return action();
  } catch (const CapacityError& error) {
    if (json) print_refusal(network, error);
    throw;
  } catch (const DelayError& error) {
    if (json) print_refusal(network, error);
    throw;
  }
}

}  // namespace hitless::cli
