// The capacities and prices of spans, from the attributes of their links.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "io/draft.h"

namespace hitless::io {

// The span that each of a draft's links became, unless it was dropped.
using SpansOfLinks = std::span<const std::optional<SpanId>>;

// A bit rate becomes Gbit/s, as traffic does. A value that cannot be read is left out, with a warning.
void set_capacities(Network& network, const Draft& draft, SpansOfLinks span_of, Notes& notes);
// `choice` is "hops", or an attribute that every span must have, or empty for any prices that the file has.
// Throws InputError.
void set_prices(Network& network, const Draft& draft, SpansOfLinks span_of, std::string_view choice,
                Notes& notes);

void set_every_capacity(Network& network, double capacity);
// It rounds down.
void divide_capacities(Network& network, double unit, Notes& notes);

}  // namespace hitless::io
