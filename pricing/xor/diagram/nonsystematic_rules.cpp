// A nonsystematic group is a directed forest whose leaves are links into the destination. Each of its
// junctions joins what comes in, sends that on by one arc, and starts one signal for each further arc out. An
// edge is unused, or leads from a junction at one end to a junction at the other, and may close no circle.
//
// Streams may cross at a vertex without joining, so it has a slot for every two of its edges, and its
// junctions take the first of them. Its digit says what each junction still needs.
#include <algorithm>
#include <utility>

#include "pricing/xor/diagram/rules.h"

namespace hitless::pricing {
namespace {

enum class Need : std::uint8_t {
  kWayOut,   // It has only arcs in.
  kAnother,  // It has just one arc, which leads out, and as yet carries nothing.
  kNothing,
};
using Needs = boost::container::static_vector<Need, EdgeEnd::kMaxSlots>;

// An action, which is packed into a number.
struct JunctionAction {
  std::uint8_t before = 0;  // The junctions that there were.
  std::uint8_t met = 0;     // The one that the edge meets, which may be a new one.
  bool is_used = false;
  bool leaves = false;
  std::uint32_t kept = 0;  // Four bits for each junction afterwards: 1 + which it was.
};

// The values of a digit, in increasing order. A junction has an edge, and two if it needs nothing.
std::vector<Needs> needs_at(const EdgeEnd& end, int junctions) {
  std::vector<Needs> all(1);
  for (int i = 0; i < junctions; ++i) {
    std::vector<Needs> longer;
    longer.reserve(3 * all.size());
    for (const Needs& needs : all) {
      const bool has_edge = junctions + std::count(needs.begin(), needs.end(), Need::kNothing) < end.decided;
      for (const Need need : {Need::kWayOut, Need::kAnother, Need::kNothing}) {
        if (need != Need::kNothing || has_edge) longer.emplace_back(needs).push_back(need);
      }
    }
    all = std::move(longer);
  }
  return all;
}

// Returns the signals that the edge starts.
int meet(Needs& needs, const JunctionAction& action) {
  if (!action.is_used) return 0;
  if (action.met == action.before) {
    needs.push_back(action.leaves ? Need::kAnother : Need::kWayOut);
    return 0;
  }
  const Need had = needs[action.met];
  if (action.leaves || had != Need::kWayOut) needs[action.met] = Need::kNothing;
  return action.leaves && had != Need::kWayOut ? 1 : 0;
}

DigitMap need_map(const EdgeEnd& end, EndAction packed) {
  const auto action = std::bit_cast<JunctionAction>(packed);
  const std::vector<Needs> before = needs_at(end.before(), action.before);
  const std::vector<Needs> after = needs_at(end, static_cast<int>(std::bit_width(action.kept) + 3) / 4);
  DigitMap map{static_cast<std::uint32_t>(before.size()), {}};
  for (std::uint32_t digit = 0; digit < map.values; ++digit) {
    Needs needs = before[digit];
    const int signals = meet(needs, action);
    Needs kept;
    for (std::uint32_t rest = action.kept; rest != 0; rest >>= 4U)
      kept.push_back(std::exchange(needs[(rest & 15U) - 1], Need::kNothing));
    if (signals > end.max_signals ||
        std::count(needs.begin(), needs.end(), Need::kNothing) < std::ssize(needs))
      continue;
    const auto to = std::lower_bound(after.begin(), after.end(), kept) - after.begin();
    map.changes.push_back({digit, static_cast<std::uint32_t>(to), signals});
  }
  return map;
}

int junction_count(Shape shape, const EdgeEnd& end) {
  int count = 0;
  while (count < std::ssize(end.slots) && shape.get(end.slots[count]) != 0) ++count;
  return count;
}

// Forgets the junctions that are not `chosen`, and puts the rest in a fixed order, so that like shapes are
// one. Returns JunctionAction::kept.
std::uint32_t keep_junctions(Shape& shape, const EdgeEnd& end, int count, unsigned chosen) {
  boost::container::static_vector<std::pair<Shape::Word, int>, EdgeEnd::kMaxSlots> kept;
  for (int i = 0; i < count; ++i) {
    if ((chosen >> i & 1U) == 0) shape.leave_piece(end.slots[i]);
  }
  if (chosen <= 1) return chosen;
  const Shape::Word here = end.slot_set();
  for (int i = 0; i < count; ++i) {
    if ((chosen >> i & 1U) == 0) continue;
    kept.emplace_back(shape.piece_of(end.slots[i]), i);
    for (std::size_t j = kept.size() - 1; j > 0 && (kept[j].first & ~here) < (kept[j - 1].first & ~here); --j)
      std::swap(kept[j], kept[j - 1]);
  }
  shape.name(here, 0);
  std::uint32_t order = 0;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    Shape::Word piece = kept[i].first & ~here;
    for (std::size_t j = 0; j < kept.size(); ++j)
      piece |= kept[j].first == kept[i].first ? Shape::bit(end.slots[j]) : 0;
    shape.make_piece(piece);
    order |= (kept[i].second + 1U) << (4 * i);
  }
  return order;
}

// The edges still to come meet at most as many junctions. Each choice of those is a move, for which the
// others must need nothing.
template <class Visit>
void for_each_remainder(Shape shape, const EdgeEnd& end, JunctionAction action, const Visit& visit) {
  const bool has_new = action.is_used && action.met == action.before && !end.slots.empty();
  const int count = action.before + (has_new ? 1 : 0);
  const unsigned all = (1U << count) - 1;
  for (unsigned chosen = count <= end.undecided ? all : 0; chosen <= all; ++chosen) {
    if (count > end.undecided && std::popcount(chosen) != end.undecided) continue;
    if (has_new && chosen >> action.met == 0) continue;
    Shape next = shape;
    action.kept = keep_junctions(next, end, count, chosen);
    visit(next, std::bit_cast<EndAction>(action));
  }
}

void list_nonsystematic_moves(const LayerStep& step, Shape shape, std::vector<ShapeMove>& moves) {
  const EdgeEnd& nearer = step.ends[0];
  const EdgeEnd& farther = step.ends[1];
  const auto near_count = static_cast<std::uint8_t>(junction_count(shape, nearer));
  const auto far_count = static_cast<std::uint8_t>(junction_count(shape, farther));
  // Which way an arc leads does not change the shape.
  const auto add = [&](Shape joined, std::uint8_t near, std::uint8_t far, bool is_used) {
    const auto leaves = std::bit_cast<EndAction>(JunctionAction{.leaves = true});
    for_each_remainder(joined, nearer, {near_count, near, is_used}, [&](Shape half, EndAction at_near) {
      for_each_remainder(half, farther, {far_count, far, is_used}, [&](Shape next, EndAction at_far) {
        if (!is_used) return moves.push_back({next, EdgeUse::kUnused, {at_near, at_far}});
        moves.push_back({next, EdgeUse::kInward, {at_near, at_far | leaves}});
        if (!nearer.slots.empty()) moves.push_back({next, EdgeUse::kOutward, {at_near | leaves, at_far}});
      });
    });
  };
  add(shape, 0, 0, false);
  for (std::uint8_t far = 0; far <= far_count && far < std::ssize(farther.slots); ++far) {
    const Shape::Word piece = shape.piece_of(farther.slots[far]);
    for (std::uint8_t near = 0; near <= near_count && (near == 0 || near < std::ssize(nearer.slots));
         ++near) {
      const Shape::Word other = nearer.slots.empty() ? 0 : shape.piece_of(nearer.slots[near]);
      if (other == piece) continue;
      Shape joined = shape;
      joined.make_piece(piece | other);
      add(joined, near, far, true);
    }
  }
}

}  // namespace

Rules nonsystematic_rules() {
  return {[](int degree) { return degree / 2; }, list_nonsystematic_moves,
          [](const EdgeEnd& end, int junctions) {
            return static_cast<std::uint32_t>(needs_at(end, junctions).size());
          },
          need_map};
}

}  // namespace hitless::pricing
