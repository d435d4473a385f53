#include "pricing/diagram.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <numeric>
#include <utility>

#include "pricing/frontier.h"
#include "pricing/parallel.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kChunk = 4096;           // States that one task expands.
constexpr std::size_t kScratchPerState = 200;  // Bytes, while its layer is being expanded.
constexpr Work kWorkPerState = 110;
constexpr int kSignalKinds = 8;  // A closing balance is from 0 to 7.

std::uint64_t hash(const Frontier& state) {
  const std::uint64_t mixed =
      state.balances * 0x9E3779B97F4A7C15U + std::rotl(state.pieces * 0xC2B2AE3D27D4EB4FU, 31);
  return (mixed ^ (mixed >> 29U)) * 0xBF58476D1CE4E5B9U;
}

// Effects are numbered by a fixed rule, so tasks need not agree on anything. Only the unused edge that starts
// 7 signals at both ends is left over, and has no number.
std::uint32_t number_of(const Effect& effect) {
  return 1 + (3 - index(effect.use)) + kEdgeUses * (effect.signals[0] + kSignalKinds * effect.signals[1]);
}

Effect effect_numbered(std::uint32_t number) {
  const int code = static_cast<int>(number) - 1;
  return {static_cast<EdgeUse>(3 - code % kEdgeUses),
          {code / kEdgeUses % kSignalKinds, code / kEdgeUses / kSignalKinds}};
}

// Makes a layer in two parallel steps: chunks of states list their successors, sorted into shards by hash,
// and then each shard numbers its own. Shards are small enough for their tables to stay in cache.
class Expander {
 public:
  // Replaces `states` by the next layer's. False if a number outgrew its bits.
  bool expand(const Transition& transition, std::vector<Frontier>& states, Layer& layer) {
    const std::size_t chunks = (states.size() + kChunk - 1) / kChunk;
    shard_count_ = std::min<std::size_t>(std::bit_ceil(chunks), kMostShards);
    if (chunks_.size() < chunks) chunks_.resize(chunks);
    if (shards_.size() < shard_count_) shards_.resize(shard_count_);
    layer.moves.resize(states.size());
    for_each_index(chunks, 1, [&](std::size_t chunk) { list_successors(transition, states, chunk); });
    std::uint32_t last_effect = 0;
    for (std::size_t chunk = 0; chunk < chunks; ++chunk)
      last_effect = std::max(last_effect, chunks_[chunk].last_effect);
    if (last_effect >= Move::kMostEffects) return false;
    layer.effects.resize(last_effect + 1);
    for (std::uint32_t number = 1; number <= last_effect; ++number)
      layer.effects[number] = effect_numbered(number);

    for_each_index(shard_count_, 1, [&](std::size_t shard) { number_states(shard, chunks); });
    states.clear();
    for (std::size_t shard = 0; shard < shard_count_; ++shard) {
      shards_[shard].first = static_cast<std::uint32_t>(states.size());
      states.insert(states.end(), shards_[shard].states.begin(), shards_[shard].states.end());
    }
    if (states.size() > Move::kMostStates) return false;
    for_each_index(chunks, 1, [&](std::size_t chunk) { write_moves(chunk, layer); });
    return true;
  }

 private:
  static constexpr std::size_t kMostShards = 64;

  struct Successor {
    Frontier state;
    std::uint16_t from = 0;  // Within the chunk.
    std::uint8_t use = 0;
    std::uint8_t effect = 0;
    std::uint32_t number = 0;  // Within the shard.
  };
  struct Chunk {
    std::array<std::vector<Successor>, kMostShards> by_shard;
    std::uint32_t last_effect = 0;
  };
  struct Shard {
    std::vector<Frontier> states;
    std::vector<std::uint32_t> table;  // Open addressing; 1 + a state's number, or 0.
    std::uint32_t first = 0;
  };

  void list_successors(const Transition& transition, const std::vector<Frontier>& states,
                       std::size_t number) {
    Chunk& chunk = chunks_[number];
    for (std::size_t shard = 0; shard < shard_count_; ++shard) chunk.by_shard[shard].clear();
    std::uint32_t last_effect = 0;
    for (std::size_t from = 0; from < std::min(kChunk, states.size() - number * kChunk); ++from) {
      for (std::uint8_t use = 0; use < kEdgeUses; ++use) {
        Frontier state = states[number * kChunk + from];
        Effect effect{static_cast<EdgeUse>(use)};
        const Transition::Result result = transition.apply(state, effect);
        if (result == Transition::Result::kDead) continue;
        const std::uint32_t code =
            result == Transition::Result::kAlive ? number_of(effect) : Move::kMostEffects;
        last_effect = std::max(last_effect, code);
        chunk.by_shard[(hash(state) >> 58U) & (shard_count_ - 1)].push_back(
            {state, static_cast<std::uint16_t>(from), use, static_cast<std::uint8_t>(code)});
      }
    }
    chunk.last_effect = last_effect;
  }

  void number_states(std::size_t number, std::size_t chunks) {
    Shard& shard = shards_[number];
    std::size_t arrivals = 0;
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) arrivals += chunks_[chunk].by_shard[number].size();
    shard.states.clear();
    shard.table.assign(std::bit_ceil(2 * arrivals + 1), 0);
    const std::size_t mask = shard.table.size() - 1;
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
      for (Successor& successor : chunks_[chunk].by_shard[number]) {
        std::size_t at = (hash(successor.state) >> 30U) & mask;
        while (shard.table[at] != 0 && shard.states[shard.table[at] - 1] != successor.state)
          at = (at + 1) & mask;
        if (shard.table[at] == 0) {
          shard.states.push_back(successor.state);
          shard.table[at] = static_cast<std::uint32_t>(shard.states.size());
        }
        successor.number = shard.table[at] - 1;
      }
    }
  }

  void write_moves(std::size_t chunk, Layer& layer) const {
    for (std::size_t shard = 0; shard < shard_count_; ++shard) {
      for (const Successor& next : chunks_[chunk].by_shard[shard]) {
        layer.moves[chunk * kChunk + next.from][next.use] = {shards_[shard].first + next.number, next.effect};
      }
    }
  }

  std::vector<Chunk> chunks_;
  std::vector<Shard> shards_;
  std::size_t shard_count_ = 1;
};

// Going backwards, drops the states from which no path reaches the end.
void remove_dead_states(Diagram& diagram, std::size_t final_states) {
  constexpr std::uint32_t kDead = ~0U;
  std::vector<std::uint32_t> after(final_states, 0);
  std::vector<std::uint32_t> renumbered;
  for (auto layer = diagram.layers.rbegin(); layer != diagram.layers.rend(); ++layer) {
    renumbered.clear();
    std::uint32_t kept = 0;
    for (auto moves : layer->moves) {
      bool alive = false;
      for (Move& move : moves) {
        const bool leads_on = move.exists() && after[move.state()] != kDead;
        move = leads_on ? Move(after[move.state()], move.effect()) : Move();
        alive = alive || leads_on;
      }
      renumbered.push_back(alive ? kept : kDead);
      if (alive) layer->moves[kept++] = moves;
    }
    layer->moves.resize(kept);
    layer->moves.shrink_to_fit();
    after.swap(renumbered);
  }
}

}  // namespace

std::size_t Diagram::state_count() const {
  return std::accumulate(layers.begin(), layers.end(), std::size_t{1},
                         [](std::size_t sum, const Layer& layer) { return sum + layer.moves.size(); });
}

std::optional<Diagram> compile_diagram(const Basin& basin, const Scope& scope, std::span<const Edge> order,
                                       std::size_t memory, Budget& budget) {
  const std::optional<std::vector<Transition>> transitions = Transition::plan(basin, scope, order);
  if (!transitions) return std::nullopt;
  Diagram diagram;
  Expander expander;
  std::vector<Frontier> states(1);
  std::size_t total = 0;
  std::size_t widest = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    total += states.size();
    widest = std::max(widest, states.size());
    budget.spend(kWorkPerState * std::ssize(states) + kMicrosecond);
    if (kBytesPerState * total + kScratchPerState * widest > memory || budget.exhausted())
      return std::nullopt;
    if (!expander.expand((*transitions)[i], states, diagram.layers.emplace_back(Layer{order[i], {}, {}})))
      return std::nullopt;
  }
  remove_dead_states(diagram, states.size());
  return diagram;
}

}  // namespace hitless::pricing
