// From a column's paths to the streams of the plan file. A stream is a run of one subgroup's arcs along which
// no path joins, starts or parts.
#pragma once

#include "model/plan.h"
#include "pricing/column.h"

namespace hitless::pricing {

[[nodiscard]] Group to_group(const Basin& basin, const Column& column, Units count);

}  // namespace hitless::pricing
