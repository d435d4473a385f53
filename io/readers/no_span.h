// A large number that a distance matrix uses to say that there is no span.
#pragma once

#include "io/draft.h"

namespace hitless::io {

// Such as 999, 10000, 65535 or 1e30.
[[nodiscard]] bool is_stand_in_for_infinity(double value);

// Drops the links that have the length that LoadOptions::no_span gives.
void drop_no_span(Draft& draft, double value);

// Throws InputError if the largest length looks like one. A list is suspect only if it has every pair of
// nodes.
void refuse_an_unnamed_no_span(const Draft& draft, bool is_matrix);

}  // namespace hitless::io
