#include "pricing/xor/diagram/dead_states.h"

#include <algorithm>
#include <utility>

#include "model/parallel.h"
#include "model/work.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kStatesPerBlock = 4096;  // Their moves then stay in the core's own cache.
constexpr std::uint32_t kDead = ~0U;

// A layer's states are filtered in blocks, each within its own range of the arrays, and then the gaps between
// the blocks are closed.
class DeadStateFilter {
 public:
  explicit DeadStateFilter(std::size_t final_states) : after_(final_states, 0) {}

  void sift(Layer& layer) {
    blocks_.resize((layer.state_count() + kStatesPerBlock - 1) / kStatesPerBlock);
    for (auto* by_state : {&renumbered_, &starts_}) {
      by_state->clear();
      by_state->resize(layer.state_count());
    }
    for_each_index(blocks_.size(), 1, [&](std::size_t i) { blocks_[i].kept = sift_block(layer, i); });
    Count total;
    for (Block& block : blocks_) {
      block.before = total;
      total = {total.states + block.kept.states, total.moves + block.kept.moves};
    }
    Layer sifted{layer.edge, std::move(layer.effects), Unfilled<Move>(total.moves),
                 Unfilled<std::uint32_t>(total.states + 1)};
    for_each_index(blocks_.size(), 1, [&](std::size_t i) { close_up(layer, i, sifted); });
    sifted.first_move.back() = total.moves;
    layer = std::move(sifted);
    after_.swap(renumbered_);
  }

 private:
  struct Count {
    std::uint32_t states = 0;
    std::uint32_t moves = 0;
  };
  struct Block {
    Count kept;
    Count before;  // Kept by the earlier blocks.
  };

  [[nodiscard]] static std::pair<std::size_t, std::size_t> states_of(const Layer& layer, std::size_t block) {
    return {block * kStatesPerBlock, std::min((block + 1) * kStatesPerBlock, layer.state_count())};
  }

  // About half of the states die, unpredictably, so the loops here have no branch on that.
  Count sift_block(Layer& layer, std::size_t block) {
    const auto [first, last] = states_of(layer, block);
    const std::uint32_t begin = layer.first_move[first];
    const std::span moves(layer.moves.data() + begin, layer.first_move[last] - begin);
    Unfilled<std::uint32_t> kept_before(moves.size() + 1);
    Count kept;
    for (std::size_t i = 0; i < moves.size(); ++i) {
      const std::uint32_t target = after_[moves[i].state()];
      kept_before[i] = kept.moves;
      moves[kept.moves] = {target, moves[i].effect()};
      kept.moves += target != kDead ? 1 : 0;
    }
    kept_before.back() = kept.moves;
    std::uint32_t start = 0;
    for (std::size_t state = first; state < last; ++state) {
      const std::uint32_t end = kept_before[layer.first_move[state + 1] - begin];
      const std::uint32_t lives = end > start ? 1 : 0;
      renumbered_[state] = kept.states | (lives - 1);
      starts_[first + kept.states] = std::exchange(start, end);
      kept.states += lives;
    }
    return kept;
  }

  void close_up(const Layer& layer, std::size_t block, Layer& sifted) {
    const auto [first, last] = states_of(layer, block);
    const auto [kept, before] = blocks_[block];
    std::copy_n(layer.moves.data() + layer.first_move[first], kept.moves, sifted.moves.data() + before.moves);
    for (std::size_t i = 0; i < kept.states; ++i)
      sifted.first_move[before.states + i] = before.moves + starts_[first + i];
    for (std::size_t state = first; state < last; ++state)
      renumbered_[state] += renumbered_[state] != kDead ? before.states : 0;
  }

  Unfilled<std::uint32_t> after_;       // The new number of each state of the next layer, or kDead.
  Unfilled<std::uint32_t> renumbered_;  // The same for this layer.
  Unfilled<std::uint32_t> starts_;      // Of each living state's moves, within its block.
  std::vector<Block> blocks_;
};

}  // namespace

bool remove_dead_states(Diagram& diagram, std::size_t final_states, Budget& budget) {
  DeadStateFilter filter(final_states);
  for (auto layer = diagram.layers.rbegin(); layer != diagram.layers.rend(); ++layer) {
    budget.spend(work::kFilterMove * std::ssize(layer->moves));
    if (budget.interruption().happened()) return false;
    filter.sift(*layer);
  }
  return true;
}

}  // namespace hitless::pricing
