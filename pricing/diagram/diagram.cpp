#include "pricing/diagram/diagram.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "pricing/diagram/rules.h"
#include "pricing/parallel.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kChunk = 4096;           // States that one task expands.
constexpr std::size_t kScratchPerState = 200;  // Bytes, while its layer is being expanded.
constexpr Work kWorkPerState = 110;
constexpr int kSignalKinds = 8;  // A closing balance is from 0 to 7.

std::uint64_t hash(const Frontier& state) {
  const std::uint64_t mixed =
      state.marks * 0x9E3779B97F4A7C15U + std::rotl(state.pieces * 0xC2B2AE3D27D4EB4FU, 31);
  return (mixed ^ (mixed >> 29U)) * 0xBF58476D1CE4E5B9U;
}

// Effects are numbered by a fixed rule, so tasks need not agree on anything.
std::uint8_t number_of(const Effect& effect) {
  return static_cast<std::uint8_t>(index(effect.use) +
                                   kEdgeUses * (effect.signals[0] + kSignalKinds * effect.signals[1]));
}

Effect effect_numbered(int number) {
  return {static_cast<EdgeUse>(number % kEdgeUses),
          {number / kEdgeUses % kSignalKinds, number / kEdgeUses / kSignalKinds}};
}

Rules rules_for(const Scope& scope) {
  return scope.scheme == Scheme::kSdc ? systematic_rules() : nonsystematic_rules();
}

// Lends each vertex slots for as long as it is open. Empty if they do not suffice.
std::optional<std::vector<Step>> plan_steps(const Basin& basin, const Scope& scope,
                                            std::span<const Edge> order) {
  const bool counts_signals = scope.most_signals < basin.degree(kDestination) - 1;
  if (counts_signals && scope.most_signals > 15) return std::nullopt;
  PerVertex<Step::End> ends;
  for (const Vertex v : basin.vertices()) ends.add({{}, basin.degree(v), scope.most_from[v]});
  std::uint32_t taken = 0;
  std::vector<Step> steps;
  for (const Edge edge : order) {
    const std::array vertices{basin.head(inward_arc(edge)), basin.tail(inward_arc(edge))};
    for (const Vertex v : vertices) {
      Step::End& end = ends[v];
      --end.undecided;
      if (v == kDestination || std::ssize(end.slots) == rules_for(scope).most_slots(basin.degree(v)))
        continue;
      if (std::countr_one(taken) == Frontier::kSlots) return std::nullopt;
      end.slots.push_back(std::countr_one(taken));
      taken |= 1U << end.slots.back();
    }
    steps.push_back({{ends[vertices[0]], ends[vertices[1]]},
                     scope.most_signals,
                     counts_signals,
                     ends[kDestination].undecided,
                     steps.size() + 1 == order.size()});
    for (const Vertex v : vertices) {
      for (const int slot : ends[v].slots) taken &= ends[v].undecided == 0 ? ~(1U << slot) : ~0U;
    }
  }
  return steps;
}

// Makes a layer in two parallel steps: chunks of states list their successors, sorted into shards by hash,
// and then each shard numbers its own. Shards are small enough for their tables to stay in cache.
class Expander {
 public:
  // Replaces `states` by the next layer's. False if a number outgrew its bits.
  bool expand(const Rules& rules, const Step& step, std::vector<Frontier>& states, Layer& layer) {
    const std::size_t chunks = (states.size() + kChunk - 1) / kChunk;
    shard_count_ = std::min<std::size_t>(std::bit_ceil(chunks), kMostShards);
    if (chunks_.size() < chunks) chunks_.resize(chunks);
    if (shards_.size() < shard_count_) shards_.resize(shard_count_);
    layer.first_move.resize(states.size() + 1);
    for_each_index(chunks, 1, [&](std::size_t chunk) { list_successors(rules, step, states, chunk, layer); });
    std::partial_sum(layer.first_move.begin(), layer.first_move.end(), layer.first_move.begin());
    layer.moves.resize(layer.first_move.back());
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
      if (chunks_[chunk].overflow) return false;
      while (layer.effects.size() <= chunks_[chunk].last_effect) {
        layer.effects.push_back(effect_numbered(static_cast<int>(layer.effects.size())));
      }
    }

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
    Move move;                 // In place of a state, its place among the chunk's moves.
    std::uint32_t number = 0;  // Within the shard.
  };
  struct Chunk {
    std::array<std::vector<Successor>, kMostShards> by_shard;
    std::uint8_t last_effect = 0;
    bool overflow = false;
  };
  struct Shard {
    std::vector<Frontier> states;
    std::vector<std::uint32_t> table;  // Open addressing; 1 + a state's number, or 0.
    std::uint32_t first = 0;
  };

  // Leaves the number of each state's moves in the layer.
  void list_successors(const Rules& rules, const Step& step, const std::vector<Frontier>& states,
                       std::size_t number, Layer& layer) {
    Chunk& chunk = chunks_[number];
    for (std::size_t shard = 0; shard < shard_count_; ++shard) chunk.by_shard[shard].clear();
    std::uint8_t last_effect = 0;
    std::uint32_t place = 0;
    Outcomes outcomes;
    for (std::size_t from = number * kChunk; from < std::min((number + 1) * kChunk, states.size()); ++from) {
      outcomes.moves.clear();
      rules.expand(step, states[from], outcomes);
      layer.first_move[from + 1] = static_cast<std::uint32_t>(outcomes.moves.size());
      for (const auto& [state, effect] : outcomes.moves) {
        last_effect = std::max(last_effect, number_of(effect));
        chunk.by_shard[(hash(state) >> 58U) & (shard_count_ - 1)].push_back(
            {state, {place++, number_of(effect)}});
      }
    }
    chunk.last_effect = last_effect;
    chunk.overflow = outcomes.overflow;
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
        layer.moves[layer.first_move[chunk * kChunk] + next.move.state()] = {
            shards_[shard].first + next.number, next.move.effect()};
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
    std::vector<std::uint32_t> first_move{0};
    std::uint32_t kept = 0;
    for (std::size_t state = 0; state < layer->state_count(); ++state) {
      for (const Move move : layer->moves_from(state)) {
        if (after[move.state()] != kDead) layer->moves[kept++] = {after[move.state()], move.effect()};
      }
      renumbered.push_back(kept > first_move.back() ? static_cast<std::uint32_t>(first_move.size() - 1)
                                                    : kDead);
      if (kept > first_move.back()) first_move.push_back(kept);
    }
    layer->moves.resize(kept);
    layer->moves.shrink_to_fit();
    layer->first_move.assign(first_move.begin(), first_move.end());
    after.swap(renumbered);
  }
}

}  // namespace

std::size_t Diagram::state_count() const {
  return std::accumulate(layers.begin(), layers.end(), std::size_t{1},
                         [](std::size_t sum, const Layer& layer) { return sum + layer.state_count(); });
}

bool fits_diagram(const Basin& basin, const Scope& scope, std::span<const Edge> order) {
  return plan_steps(basin, scope, order).has_value();
}

std::optional<Diagram> compile_diagram(const Basin& basin, const Scope& scope, std::span<const Edge> order,
                                       std::size_t memory, Budget& budget) {
  const Rules rules = rules_for(scope);
  const std::optional<std::vector<Step>> steps = plan_steps(basin, scope, order);
  if (!steps) return std::nullopt;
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
    if (!expander.expand(rules, (*steps)[i], states, diagram.layers.emplace_back(Layer{.edge = order[i]})))
      return std::nullopt;
  }
  remove_dead_states(diagram, states.size());
  return diagram;
}

}  // namespace hitless::pricing
