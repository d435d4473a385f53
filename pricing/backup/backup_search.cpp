#include "pricing/backup/backup_search.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include <boost/container/small_vector.hpp>

#include "model/vector_code.h"

namespace hitless::pricing {
namespace {

// Most duals are 0, so many backups tie, and this share of a link's price picks a short one. It is capped by
// the cutoff, so that in all it stays far below the tolerance of a proof.
constexpr double kTieBreak = 1e-12;

// False if none got shorter.
HITLESS_VECTOR_CODE bool shorten_all(double* distances, const double* onward, const double* weights,
                                     std::size_t count) {
  std::int64_t changed = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double least = std::min(distances[i], onward[i] + weights[i]);
    changed |= std::bit_cast<std::int64_t>(least) ^ std::bit_cast<std::int64_t>(distances[i]);
    distances[i] = least;
  }
  return changed != 0;
}

}  // namespace

std::vector<int> BackupGraph::failures_moving(const Path& route) const {
  std::vector<int> moving;
  for (const Arc arc : route) {
    moving.push_back(index(edge_of(arc)));
    for (const int number : failures.taking(edge_of(arc))) {
      if (!failures.all()[number].separates(graph.tail(route.front()), graph.head(route.back())))
        moving.push_back(graph.edge_count() + number);
    }
  }
  std::sort(moving.begin(), moving.end());
  moving.erase(std::unique(moving.begin(), moving.end()), moving.end());
  return moving;
}

BackupDuals::BackupDuals(const BackupGraph& network, std::vector<double> link_prices)
    : failure_count_(network.failure_count()),
      prices_(std::move(link_prices)),
      duals_(failure_count_ * prices_.size(), 0),
      by_link_(duals_) {
  for (const Arc arc : network.graph.arcs()) {
    set(index(edge_of(arc)), network.link_of(arc), kInfinity);
    for (const int number : network.failures.taking(edge_of(arc)))
      set(network.graph.edge_count() + number, network.link_of(arc), kInfinity);
  }
}

BackupSearch::BackupSearch(const BackupGraph& network, const BackupDuals& duals)
    : network_(network),
      graph_(network.graph),
      duals_(duals),
      paths_(graph_),
      weights_(graph_.vertex_count() + 1),
      is_visited_(graph_.vertex_count(), 0),
      hits_(network.failures.all().size(), 0) {}

void BackupSearch::start(Vertex source, Vertex destination, double cutoff) {
  source_ = source;
  destination_ = destination;
  cutoff_ = cutoff;
  answer_ = {std::nullopt, cutoff};
  weights_[0].resize(network_.link_count());
  for (int link = 0; link < network_.link_count(); ++link)
    weights_[0][link] = is_dedicated_ ? duals_.price(link) : kTieBreak * std::min(duals_.price(link), cutoff);
  if (longest_ == kInfinity || std::exchange(timed_, destination) == destination) return;
  paths_.start_at(destination);
  paths_.run_to_all([&](Arc arc, Vertex /*head*/) { return graph_.delay(arc); });
  delay_to_go_ = paths_.distances();
}

double BackupSearch::delay_of(const Path& path) const {
  double delay = 0;
  for (const Arc arc : path) delay += graph_.delay(arc);
  return delay;
}

// The caller takes the edge out of `hits_` again.
void BackupSearch::add_failures(Edge edge, std::span<const double> before, std::vector<double>& after) {
  after.resize(before.size());
  std::transform(before.begin(), before.end(), duals_.of(index(edge)), after.begin(), std::plus<>());
  for (const int number : network_.failures.taking(edge)) {
    if (hits_[number]++ > 0 || network_.failures.all()[number].separates(source_, destination_)) continue;
    std::transform(after.begin(), after.end(), duals_.of(graph_.edge_count() + number), after.begin(),
                   std::plus<>());
  }
}

bool BackupSearch::find_backup(const std::vector<double>& weights, double limit) {
  const auto weight = [&](Arc arc, Vertex /*head*/) { return weights[network_.link_of(arc)]; };
  quick_backup_.clear();
  if (!paths_.connects(source_, destination_, weight, limit)) return false;
  backup_cost_ = paths_.distance(destination_);
  return longest_ == kInfinity || delay_of(backup()) <= longest_ || find_quick_backup(weights, limit);
}

// Labels are taken by rising cost, so one is of use only if it is the quickest yet at its vertex.
bool BackupSearch::find_quick_backup(const std::vector<double>& weights, double limit) {
  std::vector<std::pair<Arc, std::size_t>> steps{{kNoArc, 0}};  // Each with the one before it.
  using Label = std::tuple<double, double, std::size_t>;        // Cost, delay and last step.
  std::priority_queue<Label, std::vector<Label>, std::greater<>> open;
  PerVertex<double> quickest(graph_.vertex_count(), kInfinity);
  for (open.emplace(0, 0, 0); !open.empty();) {
    const auto [cost, delay, step] = open.top();
    open.pop();
    label_work_ += 2 * work::kDijkstraVertex;
    const Vertex at = step == 0 ? source_ : graph_.head(steps[step].first);
    if (delay >= quickest[at]) continue;
    quickest[at] = delay;
    if (at == destination_) {
      for (std::size_t i = step; i != 0; i = steps[i].second) quick_backup_.push_back(steps[i].first);
      std::reverse(quick_backup_.begin(), quick_backup_.end());
      backup_cost_ = cost;
      return true;
    }
    for (const auto& [arc, head] : graph_.exits(at)) {
      const double dearer = cost + weights[network_.link_of(arc)];
      const double later = delay + graph_.delay(arc);
      if (dearer >= limit || later >= quickest[head] || later + delay_to_go_[head] > longest_) continue;
      open.emplace(dearer, later, steps.size());
      steps.emplace_back(arc, step);
    }
  }
  return false;
}

void BackupSearch::try_route(const Path& route) {
  if (longest_ < kInfinity && delay_of(route) > longest_) return;
  double price = 0;
  weights_[1] = weights_[0];
  for (const Arc arc : route) {
    price += duals_.price(network_.link_of(arc));
    add_failures(edge_of(arc), weights_[1], weights_[1]);
  }
  std::fill(hits_.begin(), hits_.end(), 0);
  if (!find_backup(weights_[1], cutoff_ - price)) return;
  cutoff_ = price + backup_cost_;
  answer_.pair = BackupPair{route, backup()};
}

// A failure of several edges is charged to each of them, which may overstate it.
std::optional<BackupPair> BackupSearch::improve(const BackupPair& known, double cutoff, Budget& budget) {
  start(graph_.tail(known.route.front()), graph_.head(known.route.back()), cutoff);
  try_route(known.route);
  const Path spare = answer_.pair ? answer_.pair->backup : known.backup;
  const auto charge = [&](int failure) {
    double sum = 0;
    for (const Arc arc : spare) sum += duals_.of(failure)[network_.link_of(arc)];
    return sum;
  };
  const auto weight = [&](Arc arc, Vertex /*head*/) {
    double sum = duals_.price(network_.link_of(arc)) + charge(index(edge_of(arc)));
    for (const int number : network_.failures.taking(edge_of(arc))) {
      if (!network_.failures.all()[number].separates(source_, destination_))
        sum += charge(graph_.edge_count() + number);
    }
    return sum;
  };
  if (paths_.connects(source_, destination_, weight)) {
    if (const Path route = paths_.path_to(destination_); route != known.route) try_route(route);
  }
  try_route(known.backup);
  budget.spend(2 * paths_.take_work() + std::exchange(label_work_, 0) +
               std::ssize(known.route) * network_.link_count());
  return std::move(answer_.pair);
}

// By Bellman and Ford's method, for all the edges at once.
void BackupSearch::set_destination(Vertex destination, Budget& budget) {
  destination_ = destination;
  const std::size_t edges = graph_.edge_count();
  alone_.assign(edges * graph_.vertex_count(), kInfinity);
  std::fill_n(&alone_[index(destination) * edges], edges, 0);
  PerVertex<int> is_waiting(graph_.vertex_count(), 0);
  for (std::queue<Vertex> waiting({destination}); !waiting.empty(); waiting.pop()) {
    const Vertex v = waiting.front();
    is_waiting[v] = 0;
    for (const auto& [arc, head] : graph_.exits(v)) {
      if (shorten_all(&alone_[index(head) * edges], &alone_[index(v) * edges],
                      duals_.at(network_.link_of(reverse(arc))), edges) &&
          std::exchange(is_waiting[head], 1) == 0)
        waiting.push(head);
    }
    budget.spend(work::kDijkstraVertex + graph_.degree(v) * graph_.edge_count() / 3);
  }
}

double BackupSearch::least_added(Arc arc) const {
  return duals_.price(network_.link_of(arc)) +
         alone_[static_cast<std::size_t>(index(source_)) * graph_.edge_count() + index(edge_of(arc))];
}

void BackupSearch::extend(Vertex at, double price, double backup_cost, Budget& budget) {
  boost::container::small_vector<std::pair<double, Arc>, 8> steps;
  const double delay_left = longest_ < kInfinity ? longest_ - delay_of(route_) : kInfinity;
  for (const auto& [arc, head] : graph_.exits(at)) {
    if (delay_left < kInfinity && graph_.delay(arc) + delay_to_go_[head] > delay_left) continue;
    if (is_visited_[head] == 0)
      steps.emplace_back(price + backup_cost + least_added(arc) + to_go_[head], arc);
  }
  std::sort(steps.begin(), steps.end());
  is_visited_[at] = 1;
  for (const auto& [least, arc] : steps) {
    if (least >= cutoff_) break;
    if (--nodes_left_ < 0 || budget.exhausted()) {
      answer_.bound = std::min(answer_.bound, least);
      answer_.is_complete = false;
      break;
    }
    const Vertex head = graph_.head(arc);
    const double longer = price + duals_.price(network_.link_of(arc));
    route_.push_back(arc);
    add_failures(edge_of(arc), weights_[route_.size() - 1], weights_[route_.size()]);
    const bool has_backup = find_backup(weights_[route_.size()], cutoff_ - longer - to_go_[head]);
    budget.spend(paths_.take_work() + std::exchange(label_work_, 0) + network_.link_count() / 2);
    if (has_backup && head == destination_) {
      cutoff_ = longer + backup_cost_;
      answer_.pair = BackupPair{route_, backup()};
    } else if (has_backup) {
      extend(head, longer, backup_cost_, budget);
    }
    for (const int number : network_.failures.taking(edge_of(arc))) --hits_[number];
    route_.pop_back();
  }
  is_visited_[at] = 0;
}

BackupAnswer BackupSearch::search(Vertex source, double cutoff, Work max_nodes, Budget& budget) {
  start(source, destination_, cutoff);
  nodes_left_ = max_nodes;
  paths_.start_at(destination_);
  paths_.run_to_all([&](Arc arc, Vertex /*head*/) { return least_added(reverse(arc)); });
  to_go_ = paths_.distances();
  budget.spend(paths_.take_work());
  extend(source, 0, 0, budget);
  answer_.bound =
      std::max(0.0, std::min(answer_.bound, cutoff_) - kTieBreak * graph_.vertex_count() * cutoff_);
  return std::move(answer_);
}

double least_disjoint_weight(const BackupGraph& network, const std::vector<double>& link_weights, Vertex from,
                             Vertex to, Budget& budget) {
  const auto weight = [&](Arc arc, Vertex /*head*/) { return link_weights[network.link_of(arc)]; };
  Dijkstra paths(network.graph);
  paths.start_at(from);
  paths.run_to_all(weight);
  const PerVertex<double> distances = paths.distances();
  const Path first = paths.path_to(to);
  const auto reduced = [&](Arc arc, Vertex head) {
    if (std::ranges::count(first, arc) > 0) return kInfinity;
    if (std::ranges::count(first, reverse(arc)) > 0) return 0.0;
    return std::max(0.0, weight(arc, head) + distances[network.graph.tail(arc)] - distances[head]);
  };
  const double detour = paths.connects(from, to, reduced) ? paths.distance(to) : 0;
  budget.spend(2 * paths.take_work());
  return 2 * distances[to] + detour;
}

}  // namespace hitless::pricing
