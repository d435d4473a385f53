// From the master's fractional counts to a whole placement: place the whole part of each count, re-solve and
// re-price for the traffic that is left, and where no count reaches 1 place the largest once.
#pragma once

#include <functional>
#include <span>

#include "engine/master.h"

namespace hitless::engine {

// Always covers the traffic. One copy of each of `first` goes before all else. If the budget runs out, what
// is left goes by 1+1.
[[nodiscard]] Placement round_counts(const Master& master, std::span<const GroupId> first,
                                     const Traffic& traffic, const pricing::Basin& basin, Pool& pool,
                                     const std::function<void(const Master&)>& reprice, Budget& budget);

}  // namespace hitless::engine
