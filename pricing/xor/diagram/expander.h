// Makes a layer in two parallel steps: chunks of states list their successors, sorted into shards by hash,
// and then each shard numbers its own. Shards are small enough for their tables to stay in cache.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "pricing/xor/diagram/rules.h"

namespace hitless::pricing {

class Expander {
 public:
  // Replaces `states` by the next layer's. False if a number outgrew its bits, if the layer and the
  // scratch space would pass `memory` bytes, or if it was interrupted.
  bool expand(const Rules& rules, const LayerStep& step, std::vector<Frontier>& states, Layer& layer,
              std::size_t memory, const Interruption& interruption);

 private:
  static constexpr std::size_t kMaxShards = 256;

  struct Arrival {
    Frontier state;
    Move move;                 // Its state() holds its position among the chunk's moves.
    std::uint32_t number = 0;  // Its hash, and then its state's number within the shard.
  };
  struct Chunk {
    std::vector<Arrival> arrivals;  // By shard.
    std::array<std::uint32_t, kMaxShards + 1> first{};
    std::uint32_t last_effect = 0;
    bool failed = false;

    [[nodiscard]] std::span<Arrival> to(std::size_t shard) {
      return {arrivals.data() + first[shard], arrivals.data() + first[shard + 1]};
    }
  };
  struct Shard {
    std::vector<Frontier> states;
    std::uint32_t count = 0;
    std::uint32_t first = 0;
  };

  void list_successors(const Rules& rules, const LayerStep& step, std::span<const Frontier> states,
                       std::uint32_t* counts, Chunk& chunk) const;
  [[nodiscard]] std::size_t bytes() const;
  void number_states(std::size_t number);
  void write_moves(Chunk& chunk, Move* moves) const;

  std::vector<Chunk> chunks_;
  std::vector<Shard> shards_;
  std::size_t chunk_count_ = 0;
  std::size_t shard_count_ = 1;
};

}  // namespace hitless::pricing
