// An edge is unused, a primary either way, or parity. An open vertex has one slot, for its piece of the
// parity tree, and its digit is its balance: primaries out less primaries in. A vertex that closes with
// balance k > 0 starts k signals, and must be on the tree. The tree must end in one piece, with one link into
// the destination.
//
// Where the parity is oriented, each piece drains to one vertex, which has no arc out yet and so must still
// be open. The piece is named after that vertex's slot, or kDrained if it drains to the destination.
#include <algorithm>

#include "pricing/xor/diagram/rules.h"

namespace hitless::pricing {
namespace {

constexpr Shape::Word kRooted = Shape::Word{1} << 60U;    // The tree has its link into the destination.
constexpr Shape::Word kFinished = Shape::Word{1} << 61U;  // The tree is whole, and has no open vertex.
constexpr int kDrained = Shape::kSlots + 1;

// The bits of an action.
constexpr EndAction kWasOnTree = 1;
constexpr EndAction kIsOnTree = 2;
constexpr EndAction kSends = 4;
constexpr EndAction kTakes = 8;

struct Balances {
  int least = 0;
  int most = 0;
};

// What has come in must leave by the edges still to come. Off the tree, a vertex must either pass on just
// what it takes, or spend an edge to join. A cheapest flow has no circles, so no more than the group's
// signals pass through it.
Balances balances_at(const EdgeEnd& end, bool on_tree) {
  const int primaries = std::min(end.decided - (on_tree ? 1 : 0), end.max_group);
  const int if_off = end.undecided == 0 ? 0 : std::max(0, end.max_signals - 1);
  return {-std::min(primaries, end.undecided),
          std::min(primaries, end.undecided + (on_tree ? end.max_signals : if_off))};
}

std::uint32_t balance_count(const EdgeEnd& end, int slots_in_use) {
  const Balances range = balances_at(end, slots_in_use > 0);
  return range.most - range.least + 1;
}

DigitMap balance_map(const EdgeEnd& end, EndAction action) {
  const Balances before = balances_at(end.before(), (action & kWasOnTree) != 0);
  const Balances after = balances_at(end, (action & kIsOnTree) != 0);
  const int change = ((action & kSends) != 0 ? 1 : 0) - ((action & kTakes) != 0 ? 1 : 0);
  DigitMap map{static_cast<std::uint32_t>(before.most - before.least + 1), {}};
  for (std::uint32_t digit = 0; digit < map.values; ++digit) {
    const int balance = before.least + static_cast<int>(digit) + change;
    if (balance < after.least || balance > after.most) continue;
    map.changes.push_back(end.undecided == 0
                              ? DigitChange{digit, 0, balance}
                              : DigitChange{digit, static_cast<std::uint32_t>(balance - after.least), 0});
  }
  return map;
}

bool can_grow(Shape shape, const EdgeEnd& to) {
  return (shape.word & (to.slots.empty() ? kFinished | kRooted : kFinished)) == 0;
}

bool join_tree(Shape& shape, const EdgeEnd& from, const EdgeEnd& to) {
  const Shape::Word slots = shape.piece_of(from.slots.front());
  const Shape::Word others = to.slots.empty() ? 0 : shape.piece_of(to.slots.front());
  if (!can_grow(shape, to) || others == slots) return false;  // The same piece would close a circle.
  shape.word |= to.slots.empty() ? kRooted : 0;
  shape.make_piece(slots | others);
  return true;
}

bool drain_tree(Shape& shape, const EdgeEnd& from, const EdgeEnd& to) {
  const auto name_of = [&](int slot) { return shape.get(slot) == 0 ? slot + 1 : shape.get(slot); };
  const int slot = from.slots.front();
  const int name = to.slots.empty() ? kDrained : name_of(to.slots.front());
  // It has its arc out already, or this one would close a circle.
  if (!can_grow(shape, to) || name_of(slot) != slot + 1 || name == slot + 1) return false;
  shape.name(shape.piece_of(slot) | to.slot_set(), name);
  shape.word |= to.slots.empty() ? kRooted : 0;
  return true;
}

template <Parity kKind>
bool close_vertex(Shape& shape, const EdgeEnd& end) {
  if (end.slots.empty() || end.undecided > 0 || shape.get(end.slots.front()) == 0) return true;
  const int slot = end.slots.front();
  if constexpr (kKind == Parity::kOriented) {
    if (shape.get(slot) == slot + 1) return false;
    const bool has_others = shape.piece_of(slot) != Shape::bit(slot);
    shape.name(Shape::bit(slot), 0);
    if (has_others) return true;
  } else if (shape.leave_piece(slot)) {
    return true;
  }
  // The piece can grow no more, so it must be the whole tree.
  shape.word |= kFinished;
  return shape.in_use() == 0 && (shape.word & kRooted) != 0;
}

template <Parity kKind>
void list_systematic_moves(const LayerStep& step, Shape shape, std::vector<ShapeMove>& moves) {
  const EdgeEnd& nearer = step.ends[0];
  const EdgeEnd& farther = step.ends[1];
  const auto settle = [&](Shape& next) {
    return close_vertex<kKind>(next, nearer) && close_vertex<kKind>(next, farther) &&
           (step.links_left > 0 || (next.word & kRooted) != 0) &&
           (!step.is_last || (next.word & kFinished) != 0);
  };
  const EndAction near = (shape.in_use() & nearer.slot_set()) != 0 ? kWasOnTree | kIsOnTree : 0;
  const EndAction far = (shape.in_use() & farther.slot_set()) != 0 ? kWasOnTree | kIsOnTree : 0;
  if (Shape next = shape; settle(next)) {
    moves.push_back({next, EdgeUse::kUnused, {near, far}});
    moves.push_back({next, EdgeUse::kInward, {near | kTakes, far | kSends}});
    if (!nearer.slots.empty()) moves.push_back({next, EdgeUse::kOutward, {near | kSends, far | kTakes}});
  }
  const auto grow = kKind == Parity::kOriented ? drain_tree : join_tree;
  if (Shape next = shape; grow(next, farther, nearer) && settle(next))
    moves.push_back({next, EdgeUse::kInParity, {near | kIsOnTree, far | kIsOnTree}});
  if (kKind == Parity::kUnoriented || nearer.slots.empty()) return;
  if (Shape next = shape; grow(next, nearer, farther) && settle(next))
    moves.push_back({next, EdgeUse::kOutwardParity, {near | kIsOnTree, far | kIsOnTree}});
}

}  // namespace

Rules systematic_rules(Parity parity) {
  return {[](int /*degree*/) { return 1; },
          parity == Parity::kOriented ? list_systematic_moves<Parity::kOriented>
                                      : list_systematic_moves<Parity::kUnoriented>,
          balance_count, balance_map};
}

}  // namespace hitless::pricing
