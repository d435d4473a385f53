// Kinds of failure by name, and the limits on them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "hitless/failures.h"

namespace hitless {

// As files and the command line have them. "spans" always comes first.
[[nodiscard]] std::vector<std::string_view> kinds_of(Protection protect);
[[nodiscard]] std::optional<Protection> protection_named(std::string_view kind);

// Throws InputError if there are too many pairs.
void check_protection(const Network& network, Protection protect);

// Throws UnprotectableError if a failure exposes some traffic.
void refuse_exposure(const Network& network, Protection protect);

// As list_failures(), without its pass over all the demands to validate the network.
[[nodiscard]] std::vector<Failure> failures_of_valid(const Network& network, Protection protect);

}  // namespace hitless
