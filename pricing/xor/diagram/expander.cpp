#include "pricing/xor/diagram/expander.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <memory>
#include <numeric>

#include "model/parallel.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kChunk = 2048;  // States that one task expands.

// The top bits pick the shard, and the low ones the position in its table.
std::uint32_t hash_of(const Frontier& state) {
  const std::uint64_t mixed =
      state.marks * 0x9E3779B97F4A7C15U + std::rotl(state.pieces * 0xC2B2AE3D27D4EB4FU, 31);
  return static_cast<std::uint32_t>(((mixed ^ (mixed >> 29U)) * 0xBF58476D1CE4E5B9U) >> 32U);
}

template <class T>
void make_room(std::vector<T>& items, std::size_t count) {
  if (items.size() < count) items.resize(count);
}

}  // namespace

bool Expander::expand(const Rules& rules, const LayerStep& step, std::vector<Frontier>& states, Layer& layer,
                      std::size_t memory, const Interruption& interruption) {
  chunk_count_ = (states.size() + kChunk - 1) / kChunk;
  shard_count_ = std::min(std::bit_ceil(chunk_count_), kMaxShards);
  make_room(chunks_, chunk_count_);
  make_room(shards_, shard_count_);
  layer.first_move.resize(states.size() + 1);
  // It only grows, so whether it passes the limit does not depend on the order of the chunks.
  std::atomic<std::size_t> used = bytes() + sizeof(Frontier) * states.size() + layer.bytes();
  for_each_index(chunk_count_, 1, [&](std::size_t i) {
    Chunk& chunk = chunks_[i];
    chunk.failed = used > memory || (i > 0 && interruption.happened());
    if (chunk.failed) return;
    const std::size_t first = i * kChunk;
    const std::size_t room = chunk.arrivals.size();
    list_successors(rules, step, std::span(states).subspan(first, std::min(kChunk, states.size() - first)),
                    &layer.first_move[first + 1], chunk);
    used += sizeof(Arrival) * (chunk.arrivals.size() - room) + sizeof(Move) * chunk.first[shard_count_];
  });
  if (used > memory) return false;
  for (const Chunk& chunk : std::span(chunks_).first(chunk_count_)) {
    if (chunk.failed) return false;
    while (layer.effects.size() <= chunk.last_effect)
      layer.effects.push_back(step.effect_numbered(static_cast<int>(layer.effects.size())));
  }
  std::partial_sum(layer.first_move.begin(), layer.first_move.end(), layer.first_move.begin());
  layer.moves.resize(layer.first_move.back());

  for_each_index(shard_count_, 1, [&](std::size_t shard) { number_states(shard); });
  std::uint32_t total = 0;
  for (Shard& shard : std::span(shards_).first(shard_count_)) total = (shard.first = total) + shard.count;
  if (total > Move::kMaxStates) return false;
  states.resize(total);
  for_each_index(shard_count_, 1, [&](std::size_t i) {
    std::copy_n(shards_[i].states.begin(), shards_[i].count, states.begin() + shards_[i].first);
    for (std::size_t chunk = i; chunk < chunk_count_; chunk += shard_count_)
      write_moves(chunks_[chunk], layer.moves.data() + layer.first_move[chunk * kChunk]);
  });
  return true;
}

std::size_t Expander::bytes() const {
  std::size_t sum = 0;
  for (const Chunk& chunk : chunks_) sum += sizeof(Arrival) * chunk.arrivals.size();
  for (const Shard& shard : shards_) sum += sizeof(Frontier) * shard.states.size();
  return sum;
}

void Expander::list_successors(const Rules& rules, const LayerStep& step, std::span<const Frontier> states,
                               std::uint32_t* counts, Chunk& chunk) const {
  std::allocator<Successor> allocator;  // A vector would first fill it.
  const std::size_t room = states.size() * rules.max_moves(step) + 1;
  const auto release = [&](Successor* memory) { allocator.deallocate(memory, room); };
  const std::unique_ptr<Successor, decltype(release)> buffer(allocator.allocate(room), release);
  SuccessorList out{buffer.get()};
  rules.expand(step, states, counts, out);
  const std::span<Successor> successors(buffer.get(), out.end);

  const auto shard_of = [shards = shard_count_](std::uint32_t hash) { return (hash >> 24U) & (shards - 1); };
  std::array<std::uint32_t, kMaxShards + 1> next{};
  std::uint32_t last_effect = 0;
  for (Successor& successor : successors) {
    ++next[shard_of(successor.hash = hash_of(successor.state)) + 1];
    last_effect = std::max(last_effect, successor.effect);
  }
  std::partial_sum(next.begin(), next.begin() + static_cast<std::ptrdiff_t>(shard_count_) + 1, next.begin());
  chunk.first = next;
  chunk.last_effect = last_effect;
  chunk.failed = out.overflow || last_effect >= Move::kMaxEffects;
  make_room(chunk.arrivals, successors.size());
  std::uint32_t position = 0;
  for (const auto& [state, effect, hash] : successors)
    chunk.arrivals[next[shard_of(hash)]++] = {state, {position++, effect}, hash};
}

// Numbers the distinct states of one shard. Whether a state is new is unpredictable, so to spare a branch it
// is always written, and only the count depends on it.
void Expander::number_states(std::size_t number) {
  constexpr std::uint32_t kFree = ~0U;
  Shard& shard = shards_[number];
  std::size_t arrivals = 0;
  for (std::size_t chunk = 0; chunk < chunk_count_; ++chunk) arrivals += chunks_[chunk].to(number).size();
  std::vector<std::uint32_t> table(std::bit_ceil(3 * arrivals + 1), kFree);  // Open addressing.
  const std::size_t mask = table.size() - 1;
  std::uint32_t count = 0;
  for (std::size_t chunk = 0; chunk < chunk_count_; ++chunk) {
    make_room(shard.states, count + chunks_[chunk].to(number).size() + 1);
    Frontier* const states = shard.states.data();
    for (Arrival& arrival : chunks_[chunk].to(number)) {
      states[count] = arrival.state;
      std::size_t at = arrival.number & mask;
      std::uint32_t found = std::min(table[at], count);
      while (((states[found].marks ^ arrival.state.marks) | (states[found].pieces ^ arrival.state.pieces)) !=
             0)
        found = std::min(table[at = (at + 1) & mask], count);
      arrival.number = table[at] = found;
      count += found == count ? 1 : 0;
    }
  }
  shard.count = count;
}

void Expander::write_moves(Chunk& chunk, Move* moves) const {
  for (std::size_t shard = 0; shard < shard_count_; ++shard) {
    for (const Arrival& arrival : chunk.to(shard))
      moves[arrival.move.state()] = {shards_[shard].first + arrival.number, arrival.move.effect()};
  }
}

}  // namespace hitless::pricing
