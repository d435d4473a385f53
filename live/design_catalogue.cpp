#include "live/design_catalogue.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "hitless/errors.h"
#include "live/group_edits.h"
#include "model/loads.h"
#include "model/verifier.h"
#include "model/work.h"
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
constexpr std::size_t kMaxParts = 64;   // Of one model. With up to 6 signals, that is all of them.
constexpr std::size_t kSweepShare = 4;  // A sweep comes when one design in this many is new.

// The inverse of `numbers`, through `old`: for each signal of the design, where it came from.
std::vector<int> origins_of(const std::vector<int>& numbers, const std::vector<int>& old) {
  std::vector<int> origins(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) origins[numbers[i]] = old[i];
  return origins;
}

std::vector<int> all_signals(const KnownDesign& shape) {
  std::vector<int> signals(shape.sources.size());
  std::iota(signals.begin(), signals.end(), 0);
  return signals;
}

void mark(KnownDesign& shape) {
  if (std::exchange(shape.marked, true)) return;
  for (const std::optional<Transition>& exit : shape.exits) {
    if (exit && exit->to != nullptr) mark(*exit->to);
  }
}

}  // namespace

double Transition::cost() const {
  return (to != nullptr ? to->design->cost : 0) - (from != nullptr ? from->design->cost : 0);
}

DesignCatalogue::DesignCatalogue(const Plan& frame, const pricing::DestinationGraph& graph)
    : frame_(frame),
      graph_(graph),
      destination_(graph.node(pricing::kDestination)),
      max_signals_(std::min(graph.degree(pricing::kDestination) - 1,
                            !info_of(frame.scheme).rules.codes ? 1 : frame.max_group.value_or(kMaxSpans))),
      entries_(graph.vertex_count()),
      duals_(graph.vertex_count(), 0),
      pairs_(graph.vertex_count(), nullptr),
      last_id_(std::int64_t{index(destination_)} << kIdBits) {}

KnownDesign& DesignCatalogue::intern(const Group& group, std::span<const int> idle,
                                     std::vector<int>& numbers) {
  Fingerprint print = fingerprint(group, idle);
  auto known = by_group_.find(print.key);
  if (known == by_group_.end()) {
    Design design{DesignId{++last_id_},
                  destination_,
                  group,
                  {idle.begin(), idle.end()},
                  links_of(frame_.network, group)};
    design.group.count = 1;
    design.cost = cost_of(frame_.network, design.links);
    KnownDesign shape{std::make_shared<const Design>(std::move(design)),
                      {},
                      print.ranks,
                      own_lengths(frame_.network, group)};
    for (const NodeId source : group.sources) shape.sources.push_back(graph_.vertex(source));
    shape.exits.resize(group.sources.size());
    designs_.push_back(std::make_unique<KnownDesign>(std::move(shape)));
    known = by_group_.emplace(Key(print.key), designs_.back().get()).first;
  }
  const std::vector<int>& ranks = known->second->ranks;
  numbers = std::move(print.ranks);
  for (int& number : numbers)
    number = static_cast<int>(std::find(ranks.begin(), ranks.end(), number) - ranks.begin());
  return *known->second;
}

KnownDesign& DesignCatalogue::add(const Group& group) {
  std::vector<int> numbers;
  return intern(group, {}, numbers);
}

KnownDesign& DesignCatalogue::add(const pricing::Column& column) {
  const XorGroup* routed = xor_group_of(column);
  if (routed == nullptr) return add(as_group(column).to_group(graph_, 1));
  Key key;
  key.reserve(2 * routed->hops.size());
  for (const pricing::Hop& hop : routed->hops) key.insert(key.end(), {index(hop.arc), hop.subgroup});
  if (const auto known = by_column_.find(key); known != by_column_.end()) return *known->second;
  KnownDesign& shape = add(to_group(graph_, *routed, 1));
  by_column_.emplace(std::move(key), &shape);
  return shape;
}

KnownDesign& DesignCatalogue::with_idle(const KnownDesign& shape, std::span<const int> idle) {
  std::vector<int> numbers;
  return intern(shape.design->group, idle, numbers);
}

void DesignCatalogue::verify(KnownDesign& shape) const {
  if (shape.verified) return;
  if (const std::optional<std::string> fault = find_fault(frame_, destination_, shape.design->group))
    throw InternalError("a group failed verification: " + *fault);
  shape.verified = true;
}

bool DesignCatalogue::survey(KnownDesign& shape) const {
  if (std::exchange(shape.surveyed, true) || !shape.design->idle.empty() ||
      std::ssize(shape.sources) >= max_signals_)
    return false;
  std::optional<XorGroup> column = to_column(graph_, shape.design->group);
  if (!column || !pricing::Grafts::can_take(frame_.scheme, *column)) return true;
  Budget unlimited;
  const pricing::PerVertex<double> least =
      pricing::Grafts(graph_, frame_.scheme, *column).least_costs(unlimited);
  shape.least_graft.assign(graph_.vertex_count(), 0);
  for (const Vertex v : graph_.vertices()) shape.least_graft[v] = static_cast<float>(least[v]);
  shape.column = std::move(column);
  return true;
}

KnownDesign& DesignCatalogue::pair(Vertex source) {
  if (pairs_[source] == nullptr)
    set_pair(pricing::XorColumn(disjoint_pairs(graph_, std::array{source}).front()));
  return *pairs_[source];
}

void DesignCatalogue::set_pair(const pricing::Column& pair) {
  const Vertex source = source_of(pair.rows.front());
  if (pairs_[source] != nullptr) return;
  KnownDesign& shape = add(pair);
  (void)exit(shape, 0);
  pairs_[source] = &shape;
  if (duals_[source] == 0) duals_[source] = pair.cost;
}

void DesignCatalogue::add_entry(Transition way) {
  const Vertex source = way.to->sources[way.signal];
  std::vector<Transition>& known = entries_[source];
  if (std::any_of(known.begin(), known.end(),
                  [&](const Transition& w) { return w.from == way.from && w.to == way.to; }))
    return;
  known.push_back(std::move(way));
  if (const Transition& added = known.back(); added.from != nullptr)
    raise_look_ahead_gain(*added.from, duals_[source] - added.cost() + added.to->look_ahead_gain);
}

void DesignCatalogue::raise_look_ahead_gain(KnownDesign& shape, double look_ahead_gain) {
  if (look_ahead_gain < shape.look_ahead_gain ||
      (look_ahead_gain == shape.look_ahead_gain && look_ahead_gain > 0))
    return;
  shape.look_ahead_gain = look_ahead_gain;
  for (const std::optional<Transition>& exit : shape.exits) {
    if (!exit || exit->kind != Kind::kPrune || !shape.design->idle.empty()) continue;
    const double offered = duals_[shape.sources[exit->signal]] + exit->cost() + look_ahead_gain;
    if (offered > 0) raise_look_ahead_gain(*exit->to, offered);
  }
}

Transition DesignCatalogue::toggle(KnownDesign& shape, int signal) {
  std::vector<int> idle = shape.design->idle;
  const bool fills = std::erase(idle, signal) > 0;
  if (!fills) idle.insert(std::upper_bound(idle.begin(), idle.end(), signal), signal);
  std::vector<int> numbers;
  KnownDesign& to = intern(shape.design->group, idle, numbers);
  return {fills ? Kind::kFill : Kind::kVacate, &shape, &to, fills ? numbers[signal] : signal,
          origins_of(numbers, all_signals(shape))};
}

// Taken backwards, a way out for one signal is a way in.
const Transition& DesignCatalogue::exit(KnownDesign& shape, int signal) {
  std::optional<Transition>& way = shape.exits[signal];
  if (way) return *way;
  std::vector<int> gone = shape.design->idle;
  gone.insert(std::upper_bound(gone.begin(), gone.end(), signal), signal);
  std::vector<int> kept = all_signals(shape);
  std::erase_if(kept, [&](int other) { return std::binary_search(gone.begin(), gone.end(), other); });
  if (kept.empty()) {
    if (gone.size() == 1) add_entry({Kind::kOpen, nullptr, &shape, signal, {-1}});
    return way.emplace(Transition{Kind::kClose, &shape, nullptr, signal, {}});
  }
  const std::optional<Group> rest = without_signals(frame_, destination_, shape.design->group, gone);
  if (!rest) return way.emplace(toggle(shape, signal));
  std::vector<int> numbers;
  KnownDesign& to = intern(*rest, {}, numbers);
  if (gone.size() == 1) {
    std::vector<int> origins = numbers;
    origins.insert(origins.begin() + signal, -1);
    add_entry({Kind::kGraft, &to, &shape, signal, std::move(origins)});
  }
  return way.emplace(Transition{Kind::kPrune, &shape, &to, signal, origins_of(numbers, kept)});
}

bool DesignCatalogue::find_graft(KnownDesign& shape, Vertex source, double most) {
  Budget unlimited;
  const std::optional<XorGroup> grown =
      pricing::Grafts(graph_, frame_.scheme, shape.column.value()).add(source, most, unlimited);
  shape.least_graft[source] = std::numeric_limits<float>::infinity();
  if (!grown) return false;
  const Group group = to_group(graph_, *grown, 1);
  if (shares_spans(frame_.scheme) && find_fault(frame_, destination_, group)) return false;
  // A column's signals are in order of vertex, and the new one is the last from its source.
  std::vector<int> old = all_signals(shape);
  std::stable_sort(old.begin(), old.end(), [&](int a, int b) { return shape.sources[a] < shape.sources[b]; });
  const auto added =
      std::count_if(shape.sources.begin(), shape.sources.end(), [&](Vertex v) { return v <= source; });
  old.insert(old.begin() + added, -1);
  std::vector<int> numbers;
  KnownDesign& to = intern(group, {}, numbers);
  add_entry({Kind::kGraft, &shape, &to, numbers[added], origins_of(numbers, old)});
  return true;
}

void DesignCatalogue::add_parts(KnownDesign& model) {
  std::vector<KnownDesign*> parts{&model};
  for (std::size_t i = 0; i < parts.size() && parts.size() < kMaxParts; ++i) {
    for (int signal = 0; signal < std::ssize(parts[i]->sources); ++signal) {
      if (parts[i]->is_idle(signal)) continue;
      KnownDesign* part = exit(*parts[i], signal).to;
      if (part != nullptr && std::find(parts.begin(), parts.end(), part) == parts.end())
        parts.push_back(part);
    }
  }
  model.has_parts = true;
}

void DesignCatalogue::learn(const pricing::PerVertex<double>& duals, std::span<KnownDesign* const> models,
                            Budget& budget) {
  for (const Vertex v : duals.ids()) duals_[v] = duals[v] > 0 ? duals[v] : duals_[v];
  for (const auto& shape : designs_) {
    shape->is_model = false;
    shape->look_ahead_gain = 0;
  }
  for (const auto& shape : designs_) raise_look_ahead_gain(*shape, 0);  // It passes down the known exits.
  for (KnownDesign* model : models) {
    model->is_model = true;
    budget.spend(work::kStudyDesign);
    if (!model->has_parts && !budget.exhausted()) add_parts(*model);
  }
}

void DesignCatalogue::sweep() noexcept {
  if (designs_.size() <= sweep_at_) return;
  for (const auto& shape : designs_) shape->marked = false;
  for (const auto& shape : designs_) {
    if (shape->count > 0 || shape->is_model || pairs_[shape->sources[0]] == shape.get()) mark(*shape);
  }
  for (const Vertex source : entries_.ids()) {
    std::erase_if(entries_[source], [&](const Transition& way) {
      const bool stays = way.from == nullptr || way.from->marked;
      if (stays && !way.to->marked && way.from != nullptr && way.from->column)
        way.from->least_graft[source] =
            std::min(way.from->least_graft[source], static_cast<float>(way.cost()));
      return !stays || !way.to->marked;
    });
  }
  for (auto* index : {&by_group_, &by_column_})
    std::erase_if(*index, [](const auto& entry) { return !entry.second->marked; });
  std::erase_if(designs_, [](const auto& shape) { return !shape->marked; });
  sweep_at_ = designs_.size() + designs_.size() / kSweepShare + graph_.vertex_count();
}

}  // namespace hitless::live
