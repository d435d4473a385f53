#include "live/design_catalogue.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>
#include <utility>

#include "hitless/errors.h"
#include "live/group_edits.h"
#include "model/loads.h"
#include "model/work.h"
#include "pricing/risks/copy_routes.h"
#include "pricing/xor/heuristics/insertion.h"
#include "pricing/xor/pairs.h"
#include "pricing/xor/streams.h"
#include "pricing/xor/xor_column.h"

namespace hitless::live {
namespace {

using pricing::Vertex;
using pricing::XorGroup;
using Kind = Step::Kind;

// Each destination numbers its own designs, so that threads change no id.
constexpr int kIdBits = 44;
static_assert(kMaxNodes < std::int64_t{1} << (63 - kIdBits));
constexpr std::size_t kMaxParts = 64;  // Of one reference design. With up to 6 signals, that is all of them.
constexpr std::size_t kPartsPerSize = 4;  // Of a linear one. Twice as many save about 0.1% more.
constexpr double kSweepGrowth = 0.25;     // A sweep comes when the catalogue has grown by this share.
constexpr std::int64_t kFewDesigns = 2;   // As many as admitting or releasing one unit adds.
// For the routes of one signal beyond single spans, while admit() waits. A re-plan searches for longer.
constexpr Work kAdmitRoutesWork = 5 * kMillisecond;

// The inverse of `numbers`, through `old`: for each signal of the design, where it came from.
std::vector<int> origins_of(const std::vector<int>& numbers, const std::vector<int>& old) {
  std::vector<int> origins(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) origins[numbers[i]] = old[i];
  return origins;
}

std::vector<int> all_signals(const KnownDesign& known) {
  std::vector<int> signals(known.sources.size());
  std::iota(signals.begin(), signals.end(), 0);
  return signals;
}

// Columns with the same key can stand in for each other.
std::vector<std::int32_t> column_key(const pricing::Column& column) {
  std::vector<std::int32_t> key;
  if (const XorGroup* routed = xor_group_of(column)) {
    key.reserve(2 * routed->hops.size());
    for (const pricing::Hop& hop : routed->hops) key.insert(key.end(), {index(hop.arc), hop.subgroup});
    return key;
  }
  for (const pricing::Row row : column.rows) key.push_back(-1 - index(row));
  for (const pricing::Arc arc : column.link_loads()) key.push_back(index(arc));
  return key;
}

void mark(KnownDesign& known) {
  if (std::exchange(known.marked, true)) return;
  for (const std::optional<Transition>& exit : known.exits) {
    if (exit && exit->to != nullptr) mark(*exit->to);
  }
}

}  // namespace

double Transition::cost() const {
  return (to != nullptr ? to->design->cost : 0) - (from != nullptr ? from->design->cost : 0);
}

DesignCatalogue::DesignCatalogue(const Plan& base_plan, const pricing::DestinationGraph& graph)
    : base_plan_(base_plan),
      graph_(graph),
      destination_(graph.node(pricing::kDestination)),
      judge_(base_plan, destination_),
      max_xor_signals_(
          std::min(graph.degree(pricing::kDestination) - 1,
                   !info_of(base_plan.scheme).rules.codes ? 1 : base_plan.max_group.value_or(kMaxSpans))),
      entries_(graph.vertex_count()),
      duals_(graph.vertex_count(), 0),
      pairs_(graph.vertex_count(), nullptr),
      last_id_(std::int64_t{index(destination_)} << kIdBits) {}

KnownDesign& DesignCatalogue::intern(const Group& group, std::span<const int> idle,
                                     std::vector<int>& numbers) {
  Fingerprint print = fingerprint(group, idle);
  auto entry = by_group_.find(print.key);
  if (entry == by_group_.end()) {
    Design design{DesignId{++last_id_},
                  destination_,
                  group,
                  {idle.begin(), idle.end()},
                  links_of(base_plan_.network, group)};
    design.group.count = 1;
    design.cost = cost_of(base_plan_.network, design.links);
    KnownDesign known{std::make_shared<const Design>(std::move(design)),
                      {},
                      print.ranks,
                      own_lengths(base_plan_.network, group)};
    for (const NodeId source : group.sources) known.sources.push_back(graph_.vertex(source));
    known.exits.resize(group.sources.size());
    designs_.push_back(std::make_unique<KnownDesign>(std::move(known)));
    entry = by_group_.emplace(Key(print.key), designs_.back().get()).first;
  }
  const std::vector<int>& ranks = entry->second->ranks;
  numbers = std::move(print.ranks);
  for (int& number : numbers)
    number = static_cast<int>(std::find(ranks.begin(), ranks.end(), number) - ranks.begin());
  return *entry->second;
}

KnownDesign& DesignCatalogue::add(const Group& group, std::span<const int> idle) {
  std::vector<int> numbers;
  return intern(group, idle, numbers);
}

KnownDesign& DesignCatalogue::add(const pricing::Column& column) {
  Key key = column_key(column);
  if (const auto entry = by_column_.find(key); entry != by_column_.end()) return *entry->second;
  KnownDesign& known = add(as_group(column).to_group(graph_, 1));
  by_column_.emplace(std::move(key), &known);
  return known;
}

KnownDesign& DesignCatalogue::with_idle(const KnownDesign& known, std::span<const int> idle) {
  return add(known.design->group, idle);
}

void DesignCatalogue::verify(KnownDesign& known) {
  if (known.verified) return;
  if (const std::optional<std::string> fault = judge_.fault_of(known.design->group))
    throw InternalError("a group failed verification: " + *fault);
  known.verified = true;
}

bool DesignCatalogue::prepare_grafts(KnownDesign& known) const {
  if (std::exchange(known.grafts_prepared, true) || !known.design->idle.empty() ||
      std::ssize(known.sources) >= max_xor_signals_ || !is_xor_forest(known.design->group))
    return false;
  std::optional<XorGroup> routed = to_xor_group(graph_, known.design->group);
  if (!routed || !pricing::Grafts::can_take(base_plan_.scheme, *routed)) return true;
  Budget unlimited;
  pricing::PathBatch paths(graph_);
  const pricing::PerVertex<double> least =
      pricing::Grafts(graph_, base_plan_.scheme, *routed, paths).estimates(unlimited);
  known.graft_bounds.assign(graph_.vertex_count(), 0);
  for (const Vertex v : graph_.vertices()) known.graft_bounds[v] = static_cast<float>(least[v]);
  known.routed = std::move(routed);
  return true;
}

KnownDesign& DesignCatalogue::pair(Vertex source) {
  if (pairs_[source] != nullptr) return *pairs_[source];
  pricing::ColumnPtr column = pricing::make_column(disjoint_pairs(graph_, std::array{source}).front());
  if (base_plan_.protect.beyond_spans()) {
    if (!failures_) failures_.emplace(graph_, judge_.listed(), base_plan_.protect.pairs);
    Budget budget(kAdmitRoutesWork);
    column = cheapest_copy_routes(graph_, *failures_, column, budget).column;
  }
  offer_pair(add(*column));
  return *pairs_[source];
}

void DesignCatalogue::offer_pair(KnownDesign& known) {
  const Vertex source = known.sources.front();
  const double cost = known.design->cost;
  if (pairs_[source] != nullptr && cost >= pairs_[source]->design->cost * (1 - pricing::kTolerance)) return;
  (void)exit(known, 0);
  pairs_[source] = &known;
  if (duals_[source] == 0) duals_[source] = cost;
}

void DesignCatalogue::add_entry(Transition transition) {
  const Vertex source = transition.to->sources[transition.signal];
  std::vector<Transition>& listed = entries_[source];
  if (std::any_of(listed.begin(), listed.end(), [&](const Transition& other) {
        return other.from == transition.from && other.to == transition.to;
      }))
    return;
  listed.push_back(std::move(transition));
  if (const Transition& added = listed.back(); added.from != nullptr)
    raise_look_ahead_gain(*added.from, duals_[source] - added.cost() + added.to->look_ahead_gain);
}

void DesignCatalogue::raise_look_ahead_gain(KnownDesign& known, double look_ahead_gain) {
  if (look_ahead_gain < known.look_ahead_gain ||
      (look_ahead_gain == known.look_ahead_gain && look_ahead_gain > 0))
    return;
  known.look_ahead_gain = look_ahead_gain;
  for (const std::optional<Transition>& exit : known.exits) {
    if (!exit || exit->kind != Kind::kPrune || !known.design->idle.empty()) continue;
    const double offered = duals_[known.sources[exit->signal]] + exit->cost() + look_ahead_gain;
    if (offered > 0) raise_look_ahead_gain(*exit->to, offered);
  }
}

Transition DesignCatalogue::toggle(KnownDesign& known, int signal) {
  std::vector<int> idle = known.design->idle;
  const bool fills = std::erase(idle, signal) > 0;
  if (!fills) idle.insert(std::upper_bound(idle.begin(), idle.end(), signal), signal);
  std::vector<int> numbers;
  KnownDesign& to = intern(known.design->group, idle, numbers);
  to.verified = to.verified || known.verified;
  return {fills ? Kind::kFill : Kind::kVacate, &known, &to, fills ? numbers[signal] : signal,
          origins_of(numbers, all_signals(known))};
}

// A transition that removes one signal is also recorded backwards, as an entry.
const Transition& DesignCatalogue::exit(KnownDesign& known, int signal) {
  std::optional<Transition>& transition = known.exits[signal];
  if (transition) return *transition;
  std::vector<int> gone = known.design->idle;
  gone.insert(std::upper_bound(gone.begin(), gone.end(), signal), signal);
  std::vector<int> kept = all_signals(known);
  std::erase_if(kept, [&](int other) { return std::binary_search(gone.begin(), gone.end(), other); });
  if (kept.empty()) {
    if (gone.size() == 1) add_entry({Kind::kOpen, nullptr, &known, signal, {-1}});
    return transition.emplace(Transition{Kind::kClose, &known, nullptr, signal, {}});
  }
  const std::optional<Group> rest = without_signals(judge_, known.design->group, gone);
  if (!rest) return transition.emplace(toggle(known, signal));
  std::vector<int> numbers;
  KnownDesign& to = intern(*rest, {}, numbers);
  if (known.design->group.is_linear()) to.verified = true;
  if (gone.size() == 1) {
    std::vector<int> origins = numbers;
    origins.insert(origins.begin() + signal, -1);
    add_entry({Kind::kGraft, &to, &known, signal, std::move(origins)});
  }
  return transition.emplace(Transition{Kind::kPrune, &known, &to, signal, origins_of(numbers, kept)});
}

bool DesignCatalogue::find_graft(KnownDesign& known, Vertex source, double cutoff) {
  std::optional<Transition> graft = route_graft(known, source, cutoff);
  known.graft_bounds[source] = std::numeric_limits<float>::infinity();
  if (!graft) return false;
  add_entry(std::move(*graft));
  return true;
}

std::optional<Transition> DesignCatalogue::route_graft(KnownDesign& known, Vertex source, double cutoff,
                                                       const pricing::ArcValues* charges) {
  Budget unlimited;
  pricing::PathBatch paths(graph_, charges != nullptr ? *charges : arc_lengths(graph_));
  pricing::Grafts grafts(graph_, base_plan_.scheme, known.routed.value(), paths);
  const std::optional<XorGroup> grown = grafts.add(source, cutoff, unlimited);
  if (!grown) return std::nullopt;
  const Group group = to_group(graph_, *grown, 1);
  if (judge_.fault_of(group)) return std::nullopt;
  // An XorGroup's signals are in order of vertex, and the new one is the last from its source.
  std::vector<int> old = all_signals(known);
  std::stable_sort(old.begin(), old.end(), [&](int a, int b) { return known.sources[a] < known.sources[b]; });
  const auto added =
      std::count_if(known.sources.begin(), known.sources.end(), [&](Vertex v) { return v <= source; });
  old.insert(old.begin() + added, -1);
  std::vector<int> numbers;
  KnownDesign& to = intern(group, {}, numbers);
  to.verified = true;
  return Transition{Kind::kGraft, &known, &to, numbers[added], origins_of(numbers, old)};
}

void DesignCatalogue::add_parts(KnownDesign& reference) {
  std::vector<KnownDesign*> parts{&reference};
  for (std::size_t i = 0; i < parts.size() && parts.size() < kMaxParts; ++i) {
    for (int signal = 0; signal < std::ssize(parts[i]->sources); ++signal) {
      if (parts[i]->is_idle(signal)) continue;
      KnownDesign* part = exit(*parts[i], signal).to;
      if (part != nullptr && std::find(parts.begin(), parts.end(), part) == parts.end())
        parts.push_back(part);
    }
  }
  reference.has_parts = true;
}

// Of the designs one signal smaller than these, those of least reduced cost, which lose least while they
// wait. Under pairs a prune meets so many failures that just one is made, chosen by the signals' own streams.
std::vector<KnownDesign*> DesignCatalogue::best_parts(std::span<KnownDesign* const> designs, Budget& budget) {
  const bool pairs = base_plan_.protect.pairs;
  std::vector<std::tuple<double, std::size_t, int>> ranked;  // The reduced cost, the design and the signal.
  for (std::size_t i = 0; i < designs.size(); ++i) {
    KnownDesign& known = *designs[i];
    if (known.sources.size() == 1) {
      (void)exit(known, 0);
      continue;
    }
    double earned = 0;
    for (const Vertex source : known.sources) earned += duals_[source];
    for (int signal = 0; signal < std::ssize(known.sources) && !budget.exhausted(); ++signal) {
      budget.spend(work::kStudyDesign);
      const std::optional<Transition>& prune = known.exits[signal];
      const double cost = prune   ? prune->to->design->cost
                          : pairs ? known.design->cost - known.own_lengths[signal]
                                  : cost_without(judge_, known.design->group, signal);
      ranked.emplace_back(cost - earned + duals_[known.sources[signal]], i, signal);
    }
  }
  std::ranges::sort(ranked);
  std::vector<KnownDesign*> parts;
  for (const auto& [reduced_cost, i, signal] : ranked) {
    const auto streams = std::ssize(designs[i]->design->group.streams);
    budget.spend(work::kStudyDesign * (pairs ? streams * streams : 1));
    if (budget.exhausted()) break;
    const Transition& prune = exit(*designs[i], signal);
    if (prune.kind != Kind::kPrune || std::ranges::find(parts, prune.to) != parts.end()) continue;
    if (parts.size() == kPartsPerSize) break;
    parts.push_back(prune.to);
    if (pairs) break;
  }
  return parts;
}

// A linear group has too many parts to list, and a run of grafts must reach it from a single signal, so this
// is a beam search. It verifies each design that a graft leads to, which would take too long in admit().
void DesignCatalogue::add_linear_parts(KnownDesign& reference, Budget& budget) {
  verify(reference);
  for (std::vector<KnownDesign*> parts{&reference}; !parts.empty();) parts = best_parts(parts, budget);
  reference.has_parts = !budget.exhausted();
}

void DesignCatalogue::learn(const pricing::PerVertex<double>& duals, std::span<KnownDesign* const> references,
                            Budget& budget) {
  for (const Vertex v : duals.ids()) duals_[v] = duals[v] > 0 ? duals[v] : duals_[v];
  for (const auto& known : designs_) {
    known->is_reference = false;
    known->look_ahead_gain = 0;
  }
  for (const auto& known : designs_) raise_look_ahead_gain(*known, 0);  // It passes down the known exits.
  for (KnownDesign* reference : references) {
    reference->is_reference = true;
    budget.spend(work::kStudyDesign);
    if (reference->has_parts || budget.exhausted()) continue;
    reference->design->group.is_linear() ? add_linear_parts(*reference, budget) : add_parts(*reference);
  }
}

void DesignCatalogue::sweep() noexcept {
  // A call that has just built a design is slow already, so the sweep waits a while for one that has not.
  const std::int64_t added = last_id_ - std::exchange(last_id_seen_, last_id_);
  if (designs_.size() <= (added > 0 && added <= kFewDesigns ? 2 : 1) * sweep_at_) return;
  for (const auto& known : designs_) known->marked = false;
  for (const auto& known : designs_) {
    if (known->count > 0 || known->is_reference || pairs_[known->sources[0]] == known.get()) mark(*known);
  }
  for (const Vertex source : entries_.ids()) {
    std::erase_if(entries_[source], [&](const Transition& transition) {
      const bool stays = transition.from == nullptr || transition.from->marked;
      if (stays && !transition.to->marked && transition.from != nullptr && transition.from->routed)
        transition.from->graft_bounds[source] =
            std::min(transition.from->graft_bounds[source], static_cast<float>(transition.cost()));
      return !stays || !transition.to->marked;
    });
  }
  for (auto* index : {&by_group_, &by_column_})
    std::erase_if(*index, [](const auto& entry) { return !entry.second->marked; });
  std::erase_if(designs_, [](const auto& known) { return !known->marked; });
  sweep_at_ = designs_.size() +
              static_cast<std::size_t>(kSweepGrowth * static_cast<double>(designs_.size())) +
              graph_.vertex_count();
}

}  // namespace hitless::live
