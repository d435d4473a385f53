// What the commands say of prices, capacities and delay limits.
#pragma once

#include <string>

#include "hitless/planning.h"

namespace hitless::cli {

// A line on those that apply, or nothing.
[[nodiscard]] std::string limits_sentence(const Limits& limits);

// Under capacities: a table of the busiest spans.
[[nodiscard]] std::string busiest_spans(const Result& result);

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
