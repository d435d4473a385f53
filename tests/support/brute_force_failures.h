// Answers under failures beyond single spans, for tiny networks whose traffic goes to node 0.
#pragma once

#include "tests/support/brute_force.h"
#include "tests/support/random.h"

namespace hitless::test {

// Up to three risks of two or three spans, some with a node.
void add_random_risks(Random& random, Network& network);

// The cheapest copies of one signal from each source, and the cheapest systematic group for each larger
// multiset that has one, of at most `most` signals. Tries every simple path for each use.
GroupCosts every_surviving_group(const Network& network, Protection protect, int most);

// The cut bound, as an LP with a row for every set of nodes and every failure.
double cut_bound_over_all_failures(const Network& network, Protection protect);

}  // namespace hitless::test
