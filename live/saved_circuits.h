// Circuits as a plan holds them, to and from a roster.
#pragma once

#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "live/roster.h"
#include "model/legs.h"

namespace hitless::live {

// Throws InputError unless the id can be saved, and passed to C.
void check_circuit_id(std::string_view id);

// A valid plan's groups, as designs with no ids yet, each with one batch. Circuit i is rider i + 1, and the
// traffic with no id is in the first copies that can carry it. Throws InputError if the circuits do not fit.
[[nodiscard]] std::vector<Batches> seating_of(const Plan& plan, const BridgeForest& forest);
// The roster, once a service runs that seating. It may have numbered the signals in its own way.
[[nodiscard]] Roster roster_of(std::span<const Batches> seating, std::span<const Copies> running);

// The plan lists one group for each of `running`. This lists one for each batch, so that a file says which
// circuits share a copy, and returns their places.
[[nodiscard]] std::map<Rider, std::vector<Circuit::Place>> list_batches(Plan& plan,
                                                                        std::span<const Copies> running,
                                                                        const Roster& roster);

}  // namespace hitless::live
