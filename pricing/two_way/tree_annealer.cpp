#include "pricing/two_way/tree_annealer.h"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

namespace hitless::pricing {
namespace {

constexpr double kTemperature = 0.02;  // The most that a step may lose, of the group's price.
// Prices rise at random by up to these shares, to vary the routes and the trees.
constexpr double kRouteNoise = 0.1;
constexpr double kTreeNoise = 0.2;
// The shares of the kinds of step. The rest let the tree push routes aside.
constexpr double kDropShare = 0.4;
constexpr double kPairShare = 0.2;
constexpr double kAcrossShare = 0.25;
constexpr int kMaxDropped = 3;
// Each step draws its own, up to these.
constexpr double kTreeDiscount = 0.6;    // Of an edge's price, for a new tree that keeps it.
constexpr double kTreeSurcharge = 0.6;   // Of an edge's price, for a route that takes it from the tree.
constexpr double kRouteSurcharge = 0.3;  // Of its dual, for a route that takes an edge from another.
constexpr double kPushSurcharge = 0.5;   // Of a connection's share of the tree, for a tree that does.
constexpr double kDelayWeight = 2;       // Of the mean price, for an edge of the mean delay, under limits.
constexpr int kMaxMisses = 4;            // Candidates that turn out not to pay, before the rest are given up.
constexpr std::size_t kKeptGroups = 2;
constexpr std::size_t kNoiseOffsets = 1024;

}  // namespace

TreeAnnealer::TreeAnnealer(const TwoWayGraph& network, const PerEdge<double>& prices, const PairDuals& duals)
    : network_(network),
      graph_(network.graph),
      prices_(prices),
      duals_(duals),
      editor_(network, prices),
      table_(network.graph, duals),
      weights_(graph_.edge_count()),
      is_closed_(graph_.vertex_count(), 0),
      noise_(graph_.edge_count() + kNoiseOffsets) {
  for (double& value : noise_) value = chance();
  if (network.longest.empty()) return;
  double price = 0;
  double delay = 0;
  for (const Arc arc : graph_.arcs())
    std::tie(price, delay) = std::pair(price + graph_.length(arc), delay + graph_.delay(arc));
  price_of_delay_ = delay > 0 ? kDelayWeight * 2 * price / delay : 0;
  least_delays_.reserve(graph_.vertex_count());
  for (const Vertex v : graph_.vertices()) {
    editor_.paths().start_at(v);
    editor_.paths().run_to_all([&](Arc arc, Vertex /*head*/) { return graph_.delay(arc); });
    least_delays_.push_back(editor_.paths().distances());
  }
  (void)editor_.paths().take_work();  // Or the work would depend on the number of threads.
}

// SplitMix64 (Steele, Lea and Flood, 2014), which needs no warming up after a seed.
std::uint32_t TreeAnnealer::draw() {
  std::uint64_t bits = random_ += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  return static_cast<std::uint32_t>(((bits ^ (bits >> 27U)) * 0x94D049BB133111EBU) >> 32U);
}

int TreeAnnealer::below(int count) { return static_cast<int>((std::uint64_t{draw()} * count) >> 32U); }
double TreeAnnealer::chance() { return draw() * 0x1p-32; }
Vertex TreeAnnealer::some_end() {
  const Row row = group_.rows[below(group_.size())];
  return network_.ends[row][below(2)];
}

double TreeAnnealer::profit(const PricedTree& group) const {
  double earnings = 0;
  for (const Row row : group.rows) earnings += query_->duals[row];
  return earnings * (1 - kTolerance) - group.price();
}

bool TreeAnnealer::has_room(Row row) const {
  return std::count(group_.rows.begin(), group_.rows.end(), row) < query_->limits.max_per_row[row];
}

bool TreeAnnealer::could_join(Row row) const {
  const auto can_wait = [&](Row own, Row other) {
    const auto [a, b] = network_.ends[other];
    const auto is_near = [&, a = a, b = b](std::size_t side) {
      const PerVertex<double>& away = least_delays_[index(network_.ends[own].at(side))];
      return least_delays_[index(a)][b] + std::max(away[a], away[b]) <= network_.longest[own].at(side);
    };
    return is_near(0) && is_near(1);
  };
  return network_.longest.empty() || (can_wait(row, row) && std::ranges::all_of(group_.rows, [&](Row other) {
                                        return can_wait(row, other) && can_wait(other, row);
                                      }));
}

void TreeAnnealer::weigh(double noise) {
  const double* const random = &noise_[below(kNoiseOffsets)];
  for (const Edge edge : graph_.edges()) weights_[edge] = prices_[edge] * (1 + noise * random[index(edge)]);
  if (price_of_delay_ == 0) return;
  const double haste = chance() * price_of_delay_;
  for (const Edge edge : graph_.edges()) weights_[edge] += haste * graph_.delay(inward_arc(edge));
}

// For the table, which serves every pair. A failure that cuts some vertices off does not matter to a pair
// with an end among them, so there it only bars paths from passing through.
void TreeAnnealer::close_for_routes() {
  if (network_.failures.empty()) return;
  std::fill(is_closed_.begin(), is_closed_.end(), 0);
  for (const PairFailure& failure : network_.failures.all()) {
    if (std::ranges::all_of(failure.edges, [&](Edge edge) { return group_.roles[edge] == kFreeEdge; }))
      continue;
    for (const Edge edge : failure.edges) {
      const std::array ends = graph_.ends(edge);
      if (failure.part[ends[0]] == 0 && failure.part[ends[1]] == 0) weights_[edge] = kInfinity;
      for (const Vertex end : ends) is_closed_[end] = failure.part[end] != 0 ? 1 : is_closed_[end];
    }
  }
}

void TreeAnnealer::close_for_route(Row row) {
  for (const PairFailure& failure : network_.failures.all()) {
    if (failure.separates(network_.ends[row][0], network_.ends[row][1]) ||
        std::ranges::all_of(failure.edges, [&](Edge edge) { return group_.roles[edge] == kFreeEdge; }))
      continue;
    for (const Edge edge : failure.edges) weights_[edge] = kInfinity;
  }
}

void TreeAnnealer::close_for_tree() {
  for (const PairFailure& failure : network_.failures.all()) {
    const auto needs_tree = [&](Edge edge) {
      if (group_.roles[edge] <= kTreeEdge) return false;
      const auto [a, b] = network_.ends[group_.rows[connection_of(group_.roles[edge])]];
      return !failure.separates(a, b);
    };
    if (std::ranges::none_of(failure.edges, needs_tree)) continue;
    for (const Edge edge : failure.edges) weights_[edge] = kInfinity;
  }
}

void TreeAnnealer::evict(const std::vector<Edge>& edges) {
  for (const Edge edge : edges) {
    if (group_.roles[edge] <= kTreeEdge) continue;
    dropped_.push_back(group_.rows[connection_of(group_.roles[edge])]);
    editor_.remove_route(group_, connection_of(group_.roles[edge]));
  }
}

// Those that a failure would take together with the route in `route_`.
void TreeAnnealer::evict_rivals() {
  edges_.clear();
  for (const Arc arc : route_) {
    edges_.push_back(edge_of(arc));
    for (const int number : network_.failures.taking(edge_of(arc))) {
      const PairFailure& failure = network_.failures.all()[number];
      if (!failure.separates(graph_.tail(route_.front()), graph_.head(route_.back())))
        edges_.insert(edges_.end(), failure.edges.begin(), failure.edges.end());
    }
  }
  evict(edges_);
}

// A new tree that leans towards the old one. With a finite surcharge it may take the edges of routes.
bool TreeAnnealer::redraw(double tree_discount, double route_surcharge, double noise) {
  if (group_.size() == 0) return false;
  weigh(noise);
  for (const Edge edge : graph_.edges()) {
    const Role role = group_.roles[edge];
    weights_[edge] = weights_[edge] * (role == kTreeEdge ? 1 - tree_discount : 1) +
                     (role > kTreeEdge ? route_surcharge : 0);
  }
  close_for_tree();
  if (!editor_.draw_tree(group_, some_end(), weights_, edges_)) return false;
  const std::size_t before = dropped_.size();
  evict(edges_);
  editor_.set_tree(group_, edges_);
  for (std::size_t i = before; i < dropped_.size(); ++i) {
    for (const Vertex end : network_.ends[dropped_[i]]) editor_.prune(group_, end);
  }
  return group_.size() > 0;
}

// Makes way for a connection: the routes that it meets go, and the tree is drawn round it.
bool TreeAnnealer::insert(Row row, double tree_surcharge, double route_surcharge) {
  if (!has_room(row)) return false;
  weigh(kTreeNoise);
  const auto weight = [&](Arc arc, Vertex /*head*/) {
    const Role role = group_.roles[edge_of(arc)];
    return weights_[edge_of(arc)] * (role == kTreeEdge ? 1 + tree_surcharge : 1) +
           (role > kTreeEdge ? route_surcharge : 0);
  };
  const auto [from, to] = network_.ends[row];
  if (!editor_.paths().connects(from, to, weight)) return false;
  route_.clear();
  editor_.paths().trace_back(to, [&](Arc arc) { route_.push_back(reverse(arc)); });
  evict_rivals();
  if (group_.size() >= query_->limits.max_size) editor_.remove_route(group_, below(group_.size()));
  editor_.add_route(group_, row, route_);
  return redraw(chance() * kTreeDiscount, duals_.unit(), kTreeNoise);
}

void TreeAnnealer::drop_at_random(int count) {
  for (; count > 0 && group_.size() > 1; --count) {
    const int connection = below(group_.size());
    dropped_.push_back(group_.rows[connection]);
    editor_.drop(group_, connection);
  }
}

// Between two ends, or their neighbours.
bool TreeAnnealer::insert_some_pair() {
  const auto nearby = [&] {
    const Vertex end = some_end();
    return below(2) == 0 ? end : graph_.exits(end)[below(graph_.degree(end))].head;
  };
  constexpr int kPairTries = 8;
  for (int attempt = 0; attempt < kPairTries; ++attempt) {
    const Vertex from = nearby();
    const Row row = duals_.row(from, nearby());
    if (index(row) >= 0 && has_room(row)) {
      const double surcharge = chance();
      return insert(row, surcharge, chance() * kRouteSurcharge * query_->duals[row]);
    }
  }
  return false;
}

// The pair that would gain most, by chance, if routes could take the tree's edges at a surcharge.
bool TreeAnnealer::insert_across_tree() {
  drop_at_random(below(kMaxDropped));
  const double surcharge = chance() * kTreeSurcharge;
  weigh(kRouteNoise);
  for (const Edge edge : graph_.edges()) {
    const Role role = group_.roles[edge];
    weights_[edge] = role > kTreeEdge ? kInfinity : weights_[edge] * (role == kTreeEdge ? 1 + surcharge : 1);
  }
  std::fill(is_closed_.begin(), is_closed_.end(), 0);
  Row best{-1};
  double most = 0;
  for (const auto& [gain, from, to] : table_.find(group_, weights_, is_closed_, some_end(), *budget_)) {
    const Row row = duals_.row(from, to);
    if (const double score = gain * chance();
        score > most && has_room(row) && std::ranges::count(dropped_, row) == 0 && could_join(row))
      std::tie(best, most) = std::pair(row, score);
  }
  return most == 0 || insert(best, surcharge, kInfinity);
}

bool TreeAnnealer::disturb() {
  dropped_.clear();
  const double kind = chance();
  if (kind < kDropShare) {
    drop_at_random(1 + below(kMaxDropped));
    return below(2) == 0 || redraw(0, kInfinity, kTreeNoise);
  }
  if (kind < kDropShare + kPairShare) return insert_some_pair();
  if (kind < kDropShare + kPairShare + kAcrossShare) return insert_across_tree();
  return redraw(0, chance() * kPushSurcharge * group_.tree_price / group_.size(), 2 * kTreeNoise);
}

// The table's distances guide the search for the route, as in A*.
bool TreeAnnealer::try_to_add(Vertex from, Vertex to, bool tree_first) {
  const Row row = duals_.row(from, to);
  const double most = group_.price() + query_->duals[row];
  const double least_route = table_.distance(from, to);
  const auto join_ends = [&](double route_price) {
    if (group_.reaches(from) && group_.reaches(to)) return true;
    weights_ = prices_;
    close_for_tree();
    return editor_.extend(group_, from, weights_, most - group_.price() - route_price) &&
           editor_.extend(group_, to, weights_, most - group_.price() - route_price);
  };
  const auto add_route = [&] {
    if (!network_.failures.empty()) {
      weights_ = prices_;
      close_for_route(row);
    }
    const PerEdge<double>& weights = network_.failures.empty() ? prices_ : weights_;
    const auto weight = [&](Arc arc, Vertex head) {
      if (group_.roles[edge_of(arc)] != kFreeEdge) return kInfinity;
      const double progress = table_.distance(graph_.tail(arc), to) - table_.distance(head, to);
      return std::max(weights[edge_of(arc)] - progress, 0.0);
    };
    if (!editor_.paths().connects(from, to, weight, most - group_.price() - least_route)) return false;
    route_.clear();
    editor_.paths().trace_back(to, [&](Arc arc) { route_.push_back(arc); });
    editor_.add_route(group_, row, route_);
    return true;
  };
  const int before = group_.size();
  if ((!tree_first || join_ends(least_route)) && add_route() && join_ends(0) && group_.price() < most &&
      survives(network_, group_))
    return true;
  if (group_.size() > before) editor_.remove_route(group_, before);
  for (const Vertex end : {from, to}) editor_.prune(group_, end);
  return false;
}

// The largest gain first, give or take the noise.
void TreeAnnealer::add_profitable(double noise) {
  if (group_.size() >= query_->limits.max_size) return;
  for (const Edge edge : graph_.edges())
    weights_[edge] = group_.roles[edge] == kFreeEdge ? prices_[edge] : kInfinity;
  close_for_routes();
  std::vector<RouteTable::Candidate>& candidates =
      table_.find(group_, weights_, is_closed_, some_end(), *budget_);
  for (RouteTable::Candidate& candidate : candidates)
    candidate.gain *= static_cast<float>(1 + noise * chance());
  for (int misses = 0;
       misses < kMaxMisses && !candidates.empty() && group_.size() < query_->limits.max_size;) {
    std::iter_swap(std::ranges::max_element(candidates, {}, &RouteTable::Candidate::gain),
                   candidates.end() - 1);
    const auto [gain, from, to] = candidates.back();
    candidates.pop_back();
    const Row row = duals_.row(from, to);
    if (!has_room(row) || std::ranges::count(dropped_, row) > 0 || !could_join(row)) continue;
    const bool is_on_tree = group_.reaches(from) && group_.reaches(to);
    if (!try_to_add(from, to, false) && (is_on_tree || !try_to_add(from, to, true))) ++misses;
  }
}

void TreeAnnealer::drop_unprofitable() {
  for (int i = group_.size() - 1; i >= 0 && group_.size() > 1; --i) {
    const auto [a, b] = network_.ends[group_.rows[i]];
    if (group_.route_prices[i] + editor_.branch_price(group_, a) + editor_.branch_price(group_, b) >
        query_->duals[group_.rows[i]])
      editor_.drop(group_, i);
  }
}

void TreeAnnealer::drop_late() {
  while (group_.size() > 1) {
    const std::optional<int> late = find_late(network_, group_);
    if (!late) return;
    dropped_.push_back(group_.rows[*late]);
    editor_.drop(group_, *late);
  }
}

void TreeAnnealer::shorten_tree() {
  for (const Edge edge : graph_.edges())
    weights_[edge] = group_.roles[edge] > kTreeEdge ? kInfinity : prices_[edge];
  close_for_tree();
  if (!editor_.draw_tree(group_, some_end(), weights_, edges_)) return;
  double price = 0;
  for (const Edge edge : edges_) price += prices_[edge];
  if (price >= group_.tree_price * (1 - kTolerance)) return;
  if (network_.longest.empty()) return editor_.set_tree(group_, edges_);
  PricedTree shorter = group_;
  editor_.set_tree(shorter, edges_);
  if (!find_late(network_, shorter)) group_ = std::move(shorter);
}

void TreeAnnealer::recreate() {
  drop_late();
  add_profitable(1);
  drop_unprofitable();
  shorten_tree();
  dropped_.clear();
  add_profitable(0);
}

std::vector<ColumnPtr> TreeAnnealer::search(const Query& query, const Column& start, std::uint64_t seed,
                                            int steps, Budget& budget) {
  query_ = &query;
  budget_ = &budget;
  random_ = seed;
  std::vector<std::pair<double, ColumnPtr>> found;  // By falling profit.
  const auto offer = [&](double gained) {
    const auto is_known = [&](const auto& other) {
      return std::abs(other.first - gained) <= kTolerance * group_.price();
    };
    if (gained <= (found.size() < kKeptGroups ? 0 : found.back().first) ||
        std::ranges::any_of(found, is_known))
      return;
    if (found.size() == kKeptGroups) found.pop_back();
    found.emplace(std::ranges::find_if(found, [&](const auto& other) { return other.first < gained; }),
                  gained, std::make_shared<const TreeColumn>(network_, group_));
  };
  const auto* tree = dynamic_cast<const TreeColumn*>(&start);
  if (tree != nullptr) {
    editor_.load(current_, *tree);
  } else {
    editor_.clear(current_);
  }
  const double at_start = tree != nullptr ? profit(current_) : -kInfinity;
  double level = at_start;
  for (int step = 0; step < steps; ++step) {
    group_ = current_;
    budget.spend(work::kTreeMoveEdge * (network_.longest.empty() ? 1 : 2) *
                 (graph_.edge_count() + std::ssize(network_.failures.all())));
    if (group_.size() == 0 ? !insert(start.rows.front(), 0, 0) : !disturb()) continue;
    recreate();
    const double gained = profit(group_);
    if (gained < level - kTemperature * chance() * group_.price() || !survives(network_, group_)) continue;
    if (std::abs(gained - at_start) > kTolerance * group_.price()) offer(gained);
    level = gained;
    std::swap(current_, group_);
  }
  budget.spend(editor_.paths().take_work());
  std::vector<ColumnPtr> columns;
  columns.reserve(found.size());
  for (auto& [gained, column] : found) columns.push_back(std::move(column));
  return columns;
}

}  // namespace hitless::pricing
