#include "pricing/xor/diagram/shapes.h"

#include <utility>

#include "model/work.h"
#include "pricing/xor/diagram/numbering.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kShapesPerCheck = 1024;       // Of the budget and the memory.
constexpr std::size_t kBytesPerNewShape = 80;       // In the table that numbers them, at its emptiest.
constexpr std::size_t kMaxMovesInLayer = 1U << 30;  // They are numbered in 32 bits.

// Makes the transitions of each kind of move, the first time that it is met.
class TransitionLists {
 public:
  static constexpr int kAnySignals = -1;

  TransitionLists(const Rules& rules, const LayerStep& step, std::vector<Transition>& transitions)
      : rules_(rules), step_(step), transitions_(transitions) {}

  // Those that start so many signals. The shape is left for the caller to fill in.
  Move of(const ShapeMove& move, int signals) {
    const std::uint64_t near = map_number(0, move.actions[0]);
    const std::uint64_t far = map_number(1, move.actions[1]);
    const std::uint32_t kind = kinds_(near << 36U | far << 8U | (signals + 1U) << 3U | index(move.use));
    if (kind == ranges_.size()) ranges_.push_back(list(maps_[0][near], maps_[1][far], move.use, signals));
    return ranges_[kind];
  }

 private:
  std::uint32_t map_number(std::size_t side, EndAction action) {
    const EdgeEnd& end = step_.ends.at(side);
    const std::uint32_t number = actions_.at(side)(action);
    if (number == maps_.at(side).size())
      maps_.at(side).push_back(end.slots.empty() ? DigitMap{1, {DigitChange{}}}
                                                 : rules_.digit_map(end, action));
    return number;
  }

  Move list(const DigitMap& nearer, const DigitMap& farther, EdgeUse use, int signals) {
    const auto first = static_cast<std::uint32_t>(transitions_.size());
    for (const DigitChange& near : nearer.changes) {
      for (const DigitChange& far : farther.changes) {
        if (signals != kAnySignals && signals != near.signals + far.signals) continue;
        transitions_.push_back(
            {near.from * farther.values + far.from, {near.to, far.to}, {near.signals, far.signals}, use});
      }
    }
    return {0, first, static_cast<std::uint32_t>(transitions_.size())};
  }

  const Rules& rules_;
  const LayerStep& step_;
  std::vector<Transition>& transitions_;
  std::array<Numbering, 2> actions_;
  std::array<std::vector<DigitMap>, 2> maps_;
  Numbering kinds_;
  std::vector<Move> ranges_;
};

// Returns the next layer's shapes.
std::optional<ShapeWords> expand_layer(const Rules& rules, const LayerStep& step,
                                       std::optional<int> max_signals, const ShapeWords& shapes, Layer& layer,
                                       std::size_t memory, Budget& budget) {
  TransitionLists lists(rules, step, layer.transitions);
  Numbering next;
  std::vector<ShapeMove> found;
  const auto add = [&](Move move, Shape::Word word) {
    if (move.first == move.last) return;
    move.shape = next(step.is_last ? 0 : word);
    layer.moves.push_back(move);
  };
  layer.first_move.reserve(shapes.size() + 1);
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (i % kShapesPerCheck == 0 && (budget.exhausted() || layer.moves.size() > kMaxMovesInLayer ||
                                     layer.bytes() + kBytesPerNewShape * next.words().size() > memory))
      return std::nullopt;
    found.clear();
    rules.list_moves(step, {shapes[i]}, found);
    for (const ShapeMove& move : found) {
      if (!max_signals) add(lists.of(move, TransitionLists::kAnySignals), move.shape.word);
      for (int more = 0; max_signals && move.shape.get(Shape::kSignals) + more <= *max_signals; ++more)
        add(lists.of(move, more), move.shape.word + more * Shape::bit(Shape::kSignals));
    }
    layer.first_move.push_back(static_cast<std::uint32_t>(layer.moves.size()));
    budget.spend(work::kCompileMove * std::ssize(found));
  }
  return next.words();
}

// Going backwards, a move lives if the shape it leads to does, and a shape lives if one of its moves does.
void remove_dead_shapes(Diagram& diagram, std::vector<ShapeWords>& shapes) {
  constexpr std::uint32_t kDead = ~0U;
  std::vector<std::uint32_t> after(1, 0);  // The new number of each shape of the next layer.
  for (std::size_t i = shapes.size() - 1; i-- > 0;) {
    Layer& layer = diagram.layers[i];
    std::vector<std::uint32_t> numbers(shapes[i].size(), kDead);
    std::uint32_t living = 0;
    std::uint32_t kept = 0;
    for (std::uint32_t shape = 0, at = 0; shape < numbers.size(); ++shape) {
      for (; at < layer.first_move[shape + 1]; ++at) {
        Move move = layer.moves[at];
        move.shape = after[move.shape];
        if (move.shape != kDead) layer.moves[kept++] = move;
      }
      if (kept == layer.first_move[living]) continue;
      shapes[i][living] = shapes[i][shape];
      numbers[shape] = living++;
      layer.first_move[living] = kept;
    }
    shapes[i].resize(living);
    layer.first_move.resize(living + 1);
    layer.moves.resize(kept);
    after = std::move(numbers);
  }
}

}  // namespace

std::optional<std::vector<ShapeWords>> list_shapes(const Rules& rules, std::span<const LayerStep> steps,
                                                   std::optional<int> max_signals, Diagram& diagram,
                                                   std::size_t memory, Budget& budget) {
  std::vector<ShapeWords> shapes{{0}};
  shapes.reserve(steps.size() + 1);
  diagram.layers.resize(steps.size() + 1);
  std::size_t held = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    budget.spend(work::kCompileLayer);
    std::optional<ShapeWords> next =
        expand_layer(rules, steps[i], max_signals, shapes[i], diagram.layers[i], memory - held, budget);
    if (!next) return std::nullopt;
    held += diagram.layers[i].bytes() + sizeof(Shape) * next->size();
    if (held > memory) return std::nullopt;
    shapes.push_back(std::move(*next));
  }
  remove_dead_shapes(diagram, shapes);
  return shapes;
}

}  // namespace hitless::pricing
