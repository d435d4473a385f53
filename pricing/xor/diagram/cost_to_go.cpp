#include "pricing/xor/diagram/cost_to_go.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "model/parallel.h"
#include "model/vector_code.h"
#include "model/work.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kStatesPerTask = 32768;  // Fewer are not worth waking a thread for.

// Rounded costs and values are capped here, which only lowers them. Two still fit a word, and no path gains
// more than half of one.
template <class Value>
constexpr Value kFar = kInfinity;
template <>
constexpr std::int32_t kFar<std::int32_t> = (1 << 30) - 1;

// Lowers the costs to go of one stretch, to those of where it arrives plus `cost`. It has at least `Lanes`.
// The last vector overlaps the one before, which a minimum allows, and so no scalar loop is left to run.
template <int Lanes, class Value>
[[gnu::always_inline]] inline void relax_stretch(Value* here, const Value* after, std::size_t length,
                                                 Value cost) {
  using Vector [[gnu::vector_size(Lanes * sizeof(Value)), gnu::aligned(sizeof(Value)), gnu::may_alias]] =
      Value;
  const std::size_t last = length - Lanes;
  const Vector at_last = *reinterpret_cast<const Vector*>(here + last);
  for (std::size_t i = 0; i < last; i += Lanes) {
    const Vector old = *reinterpret_cast<const Vector*>(here + i);
    const Vector through = *reinterpret_cast<const Vector*>(after + i) + cost;
    *reinterpret_cast<Vector*>(here + i) = through < old ? through : old;
  }
  const Vector through = *reinterpret_cast<const Vector*>(after + last) + cost;
  *reinterpret_cast<Vector*>(here + last) = through < at_last ? through : at_last;
}

// The same for each run of a move.
template <int Lanes, class Value>
[[gnu::always_inline]] inline void relax_runs(Value* row, const Value* after, const RowLayout& arrival,
                                              std::span<const Transition> transitions, const Value* costs) {
  const std::size_t stretch = arrival.stretch;
  const std::span<const std::uint32_t> starts = arrival.starts;
  for (const Transition& transition : transitions) {
    Value* here = row + transition.run * stretch * starts.size();
    const Value* const there = after + arrival.place_of(transition);
    const Value cost = *costs++;
    for (const std::uint32_t start : starts) {
      if constexpr (Lanes == 1) {
        *here = std::min(*here, cost + there[start]);
        ++here;
      } else {
        relax_stretch<Lanes>(here, there + start, stretch, cost);
        here += stretch;
      }
    }
  }
}

// Sets the least cost to go of each state of some shapes. Returns the work.
template <class Value>
HITLESS_VECTOR_CODE Work label_rows(const Layer& layer, std::size_t first, std::size_t last,
                                    const Layer& next, const Value* costs, Value* values) {
  const auto start_of = [&](std::size_t shape) {
    return values + layer.first_value +
           (shape < layer.rows.size() ? layer.rows[shape].first_state : layer.state_count);
  };
  std::fill(start_of(first), start_of(last), kFar<Value>);
  Work work = 0;
  for (std::size_t shape = first; shape < last; ++shape) {
    Value* const row = start_of(shape);
    Work runs = 0;
    for (const Move& move : layer.moves_from(shape)) {
      const StateRow target = next.rows[move.shape];
      const RowLayout& arrival = next.layouts[target.layout];
      const Value* const after = values + next.first_value + target.first_state;
      const auto transitions = std::span(layer.transitions).subspan(move.first, move.last - move.first);
      if (arrival.stretch >= 16) {
        relax_runs<16>(row, after, arrival, transitions, costs + move.first);
      } else if (arrival.stretch >= 8) {
        relax_runs<8>(row, after, arrival, transitions, costs + move.first);
      } else if (arrival.stretch >= 4) {
        relax_runs<4>(row, after, arrival, transitions, costs + move.first);
      } else if (arrival.stretch >= 2) {
        relax_runs<2>(row, after, arrival, transitions, costs + move.first);
      } else {
        relax_runs<1>(row, after, arrival, transitions, costs + move.first);
      }
      runs += std::ssize(transitions);
    }
    const Work run_bytes = Work{sizeof(Value)} * layer.layouts[layer.rows[shape].layout].run_length;
    work += runs * (work::kPriceRun + run_bytes / work::kPricedBytesPerStep);
  }
  return work;
}

}  // namespace

CostToGo::CostToGo(const DestinationGraph& graph, const Diagram& diagram)
    : graph_(graph), diagram_(diagram), first_cost_{0} {
  for (const Layer& layer : diagram.layers)
    first_cost_.push_back(first_cost_.back() + layer.transitions.size());
  costs_.resize(first_cost_.back());
}

// Returns whether any has changed.
bool CostToGo::set_costs(const XorQuery& query) {
  bool changed = false;
  auto own = costs_.begin();
  for (const Layer& layer : diagram_.layers) {
    const std::array<Vertex, 2> ends = graph_.ends(layer.edge);
    for (const Transition& transition : layer.transitions) {
      const Arc arc = arc_of(layer.edge, transition.use);
      const double price = query.link_prices != nullptr ? (*query.link_prices)[arc] : graph_.length(arc);
      double cost = transition.use == EdgeUse::kUnused ? 0 : price;
      for (std::size_t i = 0; i < 2; ++i) {
        cost -= transition.signals.at(i) * query.duals[ends.at(i)] * (1 - kTolerance);
        if (transition.signals.at(i) > query.scope.max_from[ends.at(i)]) cost = kInfinity;
      }
      changed = std::exchange(*own++, cost) != cost || changed;
    }
  }
  return changed;
}

// The unit is a power of two, so that dividing by it is exact.
void CostToGo::load_costs(Table<std::int32_t>& table) {
  constexpr std::int32_t kCap = kFar<std::int32_t>;
  double most_gained = std::numeric_limits<float>::min();
  for (std::size_t i = 0; i + 1 < first_cost_.size(); ++i) {
    most_gained -= std::accumulate(costs_.data() + first_cost_[i], costs_.data() + first_cost_[i + 1], 0.0,
                                   [](double a, double b) { return std::min(a, b); });
  }
  unit_ = std::ldexp(1, std::ilogb(most_gained) - std::ilogb(kCap) + 1);
  table.costs.resize(costs_.size());
  std::ranges::transform(costs_, table.costs.begin(), [scale = 1 / unit_](double cost) {
    return static_cast<std::int32_t>(std::floor(std::min<double>(scale * cost, kCap)));
  });
}

void CostToGo::load_costs(Table<double>& table) {
  unit_ = 1;
  table.costs = costs_;
}

template <class Value>
bool CostToGo::pass(Table<Value>& table, Budget& budget) {
  load_costs(table);
  table.values.resize(diagram_.value_count);
  table.values.back() = 0;
  std::vector<Work> spent;
  for (std::size_t i = diagram_.layers.size() - 1; i-- > 0;) {
    if (budget.exhausted()) return false;
    const Layer& layer = diagram_.layers[i];
    const std::size_t tasks = layer.state_count / kStatesPerTask + 1;
    spent.assign(tasks, 0);
    for_each_index(tasks, 1, [&](std::size_t task) {
      spent[task] =
          label_rows(layer, layer.rows.size() * task / tasks, layer.rows.size() * (task + 1) / tasks,
                     diagram_.layers[i + 1], table.costs.data() + first_cost_[i], table.values.data());
    });
    budget.spend(std::accumulate(spent.begin(), spent.end(), Work{0}));
  }
  return true;
}

bool CostToGo::label(const XorQuery& query, Budget& budget) {
  budget.spend(work::kPriceTransition * std::ssize(costs_));
  if (set_costs(query) || !is_labelled_)
    is_labelled_ = std::visit([&](auto& table) { return pass(table, budget); }, table_);
  return is_labelled_;
}

void CostToGo::stop_rounding() {
  table_ = Table<double>();
  is_labelled_ = false;
}

double CostToGo::at(std::size_t i, std::uint32_t shape, std::uint32_t state, Budget& budget) const {
  const Layer& layer = diagram_.layers[i];
  if (layer.is_kept)
    return std::visit([&](const auto& table) { return unit_ * table.values[layer.first_value + state]; },
                      table_);
  budget.spend(work::kLookAheadState);
  double least = kInfinity;
  diagram_.for_each_successor(i, shape, state, [&](auto transition, auto next_shape, auto next) {
    least = std::min(least, cost(i, transition) + at(i + 1, next_shape, next, budget));
  });
  return least;
}

}  // namespace hitless::pricing
