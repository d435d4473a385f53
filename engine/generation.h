// Column generation under one scheme. Each round asks the cheapest kind of pricing first, and goes on to the
// next only if that finds nothing. Only the exact kind, or meeting a bound, ends it with a proof.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "engine/master.h"
#include "engine/standing.h"
#include "pricing/heuristics/insertion.h"
#include "pricing/heuristics/local_search.h"
#include "pricing/heuristics/neighbourhood.h"
#include "pricing/method.h"

namespace hitless::engine {

class Generation {
 public:
  enum class Ending : std::uint8_t {
    kProved,    // No group improves the duals.
    kMetBound,  // The LP is optimal, though its duals may not be.
    kStalled,   // Nothing more can be found or proved.
    kCutShort   // By work or memory.
  };

  Generation(const Instance& instance, const pricing::MethodChoice& methods, Pool& pool, Master& master,
             std::size_t memory);

  // `bound` is on the LP's optimum.
  Ending run(double bound, Budget& budget);
  // The first step of the two-step method, and then the LP.
  Ending list_all(const Instance& instance, Budget& budget);
  void sketch(Budget& budget);
  // One round of the fast heuristics, for any master over the pool.
  // False if they find nothing that improves it.
  bool try_fast(const Master& master, Budget& budget);

  [[nodiscard]] pricing::ExactPricer* exact() const { return exact_.get(); }
  [[nodiscard]] bool has_room() const { return pool_.bytes() < most_pool_bytes_; }

 private:
  bool try_thorough(bool hopeless, Budget& budget);
  bool add_improving(const Master& master, std::vector<pricing::Column> columns);

  const pricing::MethodChoice& methods_;
  Scheme scheme_;
  Pool& pool_;
  Master& master_;
  std::size_t memory_;
  std::size_t most_pool_bytes_;
  pricing::LocalSearch local_;
  pricing::Insertion insertion_;
  pricing::Neighbourhood systematic_neighbourhood_, own_neighbourhood_;
  std::unique_ptr<pricing::ExactPricer> exact_;
};

}  // namespace hitless::engine
