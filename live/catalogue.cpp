#include "live/catalogue.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "hitless/errors.h"
#include "live/surgery.h"
#include "model/verifier.h"
#include "pricing/heuristics/insertion.h"
#include "pricing/pairs.h"
#include "pricing/streams.h"

namespace hitless::live {
namespace {

using pricing::Column;
using pricing::Vertex;
using Kind = Step::Kind;

// Each destination numbers its own designs, so that threads change no id.
constexpr int kIdBits = 44;
static_assert(kMostNodes < std::int64_t{1} << (63 - kIdBits));
constexpr Work kWorkPerModel = 10 * kMicrosecond;  // So that the budget looks at the clock between them.
constexpr std::size_t kMostParts = 64;             // Of one model. With up to 6 signals, that is all of them.
constexpr std::size_t kSweepShare = 4;             // A sweep comes when one shape in this many is new.

// The inverse of `numbers`, through `old`: for each signal of the shape, where it came from.
std::vector<int> origins_of(const std::vector<int>& numbers, const std::vector<int>& old) {
  std::vector<int> origins(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) origins[numbers[i]] = old[i];
  return origins;
}

std::vector<int> all_signals(const Shape& shape) {
  std::vector<int> signals(shape.sources.size());
  std::iota(signals.begin(), signals.end(), 0);
  return signals;
}

void mark(Shape& shape) {
  if (std::exchange(shape.marked, true)) return;
  for (const std::optional<Way>& exit : shape.exits) {
    if (exit && exit->to != nullptr) mark(*exit->to);
  }
}

}  // namespace

double Way::cost() const {
  return (to != nullptr ? to->design->cost : 0) - (from != nullptr ? from->design->cost : 0);
}

Catalogue::Catalogue(const Plan& frame, const pricing::Basin& basin)
    : frame_(frame),
      basin_(basin),
      destination_(basin.node(pricing::kDestination)),
      most_signals_(std::min(basin.degree(pricing::kDestination) - 1,
                             frame.scheme == Scheme::kAps ? 1 : frame.max_group.value_or(kMostSpans))),
      entries_(basin.vertex_count()),
      duals_(basin.vertex_count(), 0),
      pairs_(basin.vertex_count(), nullptr),
      last_id_(std::int64_t{index(destination_)} << kIdBits) {}

Shape& Catalogue::intern(const Group& group, std::span<const int> idle, std::vector<int>& numbers) {
  Fingerprint print = fingerprint(group, idle);
  auto known = by_group_.find(print.key);
  if (known == by_group_.end()) {
    Design design{DesignId{++last_id_},
                  destination_,
                  group,
                  {idle.begin(), idle.end()},
                  links_of(frame_.network, group)};
    design.group.count = 1;
    for (const Link& link : design.links) design.cost += frame_.network.spans[link.span].length;
    Shape shape{std::make_shared<const Design>(std::move(design)),
                {},
                print.ranks,
                own_lengths(frame_.network, group)};
    for (const NodeId source : group.sources) shape.sources.push_back(basin_.vertex(source));
    shape.exits.resize(group.sources.size());
    shapes_.push_back(std::make_unique<Shape>(std::move(shape)));
    known = by_group_.emplace(Key(print.key), shapes_.back().get()).first;
  }
  const std::vector<int>& ranks = known->second->ranks;
  numbers = std::move(print.ranks);
  for (int& number : numbers)
    number = static_cast<int>(std::find(ranks.begin(), ranks.end(), number) - ranks.begin());
  return *known->second;
}

Shape& Catalogue::add(const Group& group) {
  std::vector<int> numbers;
  return intern(group, {}, numbers);
}

Shape& Catalogue::add(const Column& column) {
  Key key;
  key.reserve(2 * column.hops.size());
  for (const pricing::Hop& hop : column.hops) key.insert(key.end(), {index(hop.arc), hop.subgroup});
  if (const auto known = by_column_.find(key); known != by_column_.end()) return *known->second;
  Shape& shape = add(to_group(basin_, column, 1));
  by_column_.emplace(std::move(key), &shape);
  return shape;
}

Shape& Catalogue::with_idle(const Shape& shape, std::span<const int> idle) {
  std::vector<int> numbers;
  return intern(shape.design->group, idle, numbers);
}

void Catalogue::verify(Shape& shape) const {
  if (shape.verified) return;
  if (const std::optional<std::string> fault = find_fault(frame_, destination_, shape.design->group))
    throw InternalError("a group failed verification: " + *fault);
  shape.verified = true;
}

bool Catalogue::survey(Shape& shape) const {
  if (std::exchange(shape.surveyed, true) || !shape.design->idle.empty() ||
      std::ssize(shape.sources) >= most_signals_)
    return false;
  std::optional<Column> column = to_column(basin_, shape.design->group);
  if (!column || !pricing::Grafts::can_take(frame_.scheme, *column)) return true;
  Budget unlimited;
  const pricing::PerVertex<double> least =
      pricing::Grafts(basin_, frame_.scheme, *column).least_costs(unlimited);
  shape.least_graft.assign(basin_.vertex_count(), 0);
  for (const Vertex v : basin_.vertices()) shape.least_graft[v] = static_cast<float>(least[v]);
  shape.column = std::move(column);
  return true;
}

Shape& Catalogue::pair(Vertex source) {
  if (pairs_[source] == nullptr) set_pair(disjoint_pairs(basin_, std::array{source}).front());
  return *pairs_[source];
}

void Catalogue::set_pair(const Column& pair) {
  const Vertex source = pair.sources.front();
  if (pairs_[source] != nullptr) return;
  Shape& shape = add(pair);
  (void)exit(shape, 0);
  pairs_[source] = &shape;
  if (duals_[source] == 0) duals_[source] = pair.cost;
}

void Catalogue::add_entry(Way way) {
  const Vertex source = way.to->sources[way.signal];
  std::vector<Way>& known = entries_[source];
  if (std::any_of(known.begin(), known.end(),
                  [&](const Way& w) { return w.from == way.from && w.to == way.to; }))
    return;
  known.push_back(std::move(way));
  if (const Way& added = known.back(); added.from != nullptr)
    raise_promise(*added.from, duals_[source] - added.cost() + added.to->promise);
}

void Catalogue::raise_promise(Shape& shape, double promise) {
  if (promise < shape.promise || (promise == shape.promise && promise > 0)) return;
  shape.promise = promise;
  for (const std::optional<Way>& exit : shape.exits) {
    if (!exit || exit->kind != Kind::kPrune || !shape.design->idle.empty()) continue;
    const double offered = duals_[shape.sources[exit->signal]] + exit->cost() + promise;
    if (offered > 0) raise_promise(*exit->to, offered);
  }
}

Way Catalogue::toggle(Shape& shape, int signal) {
  std::vector<int> idle = shape.design->idle;
  const bool fills = std::erase(idle, signal) > 0;
  if (!fills) idle.insert(std::upper_bound(idle.begin(), idle.end(), signal), signal);
  std::vector<int> numbers;
  Shape& to = intern(shape.design->group, idle, numbers);
  return {fills ? Kind::kFill : Kind::kVacate, &shape, &to, fills ? numbers[signal] : signal,
          origins_of(numbers, all_signals(shape))};
}

// Taken backwards, a way out for one signal is a way in.
const Way& Catalogue::exit(Shape& shape, int signal) {
  std::optional<Way>& way = shape.exits[signal];
  if (way) return *way;
  std::vector<int> gone = shape.design->idle;
  gone.insert(std::upper_bound(gone.begin(), gone.end(), signal), signal);
  std::vector<int> kept = all_signals(shape);
  std::erase_if(kept, [&](int other) { return std::binary_search(gone.begin(), gone.end(), other); });
  if (kept.empty()) {
    if (gone.size() == 1) add_entry({Kind::kOpen, nullptr, &shape, signal, {-1}});
    return way.emplace(Way{Kind::kClose, &shape, nullptr, signal, {}});
  }
  const std::optional<Group> rest = without_signals(frame_, destination_, shape.design->group, gone);
  if (!rest) return way.emplace(toggle(shape, signal));
  std::vector<int> numbers;
  Shape& to = intern(*rest, {}, numbers);
  if (gone.size() == 1) {
    std::vector<int> origins = numbers;
    origins.insert(origins.begin() + signal, -1);
    add_entry({Kind::kGraft, &to, &shape, signal, std::move(origins)});
  }
  return way.emplace(Way{Kind::kPrune, &shape, &to, signal, origins_of(numbers, kept)});
}

bool Catalogue::find_graft(Shape& shape, Vertex source, double most) {
  Budget unlimited;
  const std::optional<Column> grown =
      pricing::Grafts(basin_, frame_.scheme, shape.column.value()).add(source, most, unlimited);
  shape.least_graft[source] = std::numeric_limits<float>::infinity();
  if (!grown) return false;
  const Group group = to_group(basin_, *grown, 1);
  if (frame_.scheme == Scheme::kCdc && find_fault(frame_, destination_, group)) return false;
  // A column's signals are in order of vertex, and the new one is the last from its source.
  std::vector<int> old = all_signals(shape);
  std::stable_sort(old.begin(), old.end(), [&](int a, int b) { return shape.sources[a] < shape.sources[b]; });
  const auto added =
      std::count_if(shape.sources.begin(), shape.sources.end(), [&](Vertex v) { return v <= source; });
  old.insert(old.begin() + added, -1);
  std::vector<int> numbers;
  Shape& to = intern(group, {}, numbers);
  add_entry({Kind::kGraft, &shape, &to, numbers[added], origins_of(numbers, old)});
  return true;
}

void Catalogue::add_parts(Shape& model) {
  std::vector<Shape*> parts{&model};
  for (std::size_t i = 0; i < parts.size() && parts.size() < kMostParts; ++i) {
    for (int signal = 0; signal < std::ssize(parts[i]->sources); ++signal) {
      if (parts[i]->is_idle(signal)) continue;
      Shape* part = exit(*parts[i], signal).to;
      if (part != nullptr && std::find(parts.begin(), parts.end(), part) == parts.end())
        parts.push_back(part);
    }
  }
  model.has_parts = true;
}

void Catalogue::learn(const pricing::PerVertex<double>& duals, std::span<Shape* const> models,
                      Budget& budget) {
  for (const Vertex v : duals.ids()) duals_[v] = duals[v] > 0 ? duals[v] : duals_[v];
  for (const auto& shape : shapes_) {
    shape->is_model = false;
    shape->promise = 0;
  }
  for (const auto& shape : shapes_) raise_promise(*shape, 0);  // It passes down the known exits.
  for (Shape* model : models) {
    model->is_model = true;
    budget.spend(kWorkPerModel);
    if (!model->has_parts && !budget.exhausted()) add_parts(*model);
  }
}

void Catalogue::sweep() noexcept {
  if (shapes_.size() <= sweep_at_) return;
  for (const auto& shape : shapes_) shape->marked = false;
  for (const auto& shape : shapes_) {
    if (shape->count > 0 || shape->is_model || pairs_[shape->sources[0]] == shape.get()) mark(*shape);
  }
  for (const Vertex source : entries_.ids()) {
    std::erase_if(entries_[source], [&](const Way& way) {
      const bool stays = way.from == nullptr || way.from->marked;
      if (stays && !way.to->marked && way.from != nullptr && way.from->column)
        way.from->least_graft[source] =
            std::min(way.from->least_graft[source], static_cast<float>(way.cost()));
      return !stays || !way.to->marked;
    });
  }
  for (auto* index : {&by_group_, &by_column_})
    std::erase_if(*index, [](const auto& entry) { return !entry.second->marked; });
  std::erase_if(shapes_, [](const auto& shape) { return !shape->marked; });
  sweep_at_ = shapes_.size() + shapes_.size() / kSweepShare + basin_.vertex_count();
}

}  // namespace hitless::live
