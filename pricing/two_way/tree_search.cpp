#include "pricing/two_way/tree_search.h"

#include <algorithm>
#include <array>
#include <bit>
#include <deque>
#include <map>
#include <memory>

#include "model/parallel.h"

namespace hitless::pricing {
namespace {

using BitSet = std::uint64_t;  // Of edges, or of vertices, which are no more.

constexpr int kMaxSearchEdges = 64;
constexpr std::size_t kMaxListedRoutes = 1 << 20;
constexpr int kTaskEdges = 4;                // Each tree of this size, with all that grow from it, is a task.
constexpr std::size_t kTasksPerBatch = 128;  // Pricing stops after a batch that has found enough.
constexpr Work kChargeRoute = 6;
constexpr std::size_t kTreesPerTask = 4;
constexpr double kLongestForecast = 1e18;
constexpr double kWorkPerSpanningTree = 3000;  // With its share of the smaller trees.

template <class Id>
constexpr BitSet bit_of(Id id) {
  return BitSet{1} << index(id);
}

struct ListedRoute {
  BitSet edges = 0;
  BitSet ends = 0;
  double profit = 0;
  double per_edge = 0;  // At least 0.
  Row row{};
  double delay = 0;
  Edge busiest{};  // Its edge that most profit crosses, where a charge pays for most other routes.
};
using RouteList = std::vector<const ListedRoute*>;  // By falling profit per edge.
using RouteSpan = std::span<const ListedRoute* const>;

// A tree, and those that grow from it by edges that are not `barred`.
struct Subtree {
  BitSet edges = 0;
  BitSet vertices = 0;
  BitSet leaves = 0;
  BitSet frontier = 0;  // The edges with one end in it.
  BitSet barred = 0;
  double price = 0;
};

// Charges on the edges, such that each route pays at least its profit. No edge-disjoint routes can have more
// profit than the charges' sum, less what those routes pay beyond their profits.
class EdgeCharges {
 public:
  EdgeCharges(RouteSpan routes, double needed) : slack_(-needed) {
    for (const ListedRoute* route : routes) {
      const double unpaid = route->profit - on(route->edges);
      if (unpaid <= 0) continue;
      const BitSet fresh = route->edges & ~charged_;
      const bool takes_busiest = fresh == 0 || (fresh & bit_of(route->busiest)) != 0;
      const int edge = takes_busiest ? index(route->busiest) : std::countr_zero(fresh);
      charges_[edge] = unpaid + (fresh != 0 ? 0 : charges_[edge]);
      charged_ |= BitSet{1} << edge;
      slack_ += unpaid;
    }
  }

  // The most that the routes can have beyond what is needed.
  [[nodiscard]] double slack() const { return slack_; }
  [[nodiscard]] double on(BitSet edges) const {
    double sum = 0;
    for (edges &= charged_; edges != 0; edges &= edges - 1) sum += charges_[std::countr_zero(edges)];
    return sum;
  }
  [[nodiscard]] bool allows(const ListedRoute& route) const {
    return on(route.edges) - route.profit < slack_;
  }

 private:
  std::array<double, kMaxSearchEdges> charges_;  // Set only for the edges that are charged.
  BitSet charged_ = 0;
  double slack_;
};

// What all the tasks of one search share.
class TreeSpace {
 public:
  TreeSpace(const TwoWayGraph& own_network, const PerEdge<double>& own_prices, const Query& own_query,
            const Listing* own_listing)
      : network(own_network),
        prices(own_prices),
        query(own_query),
        listing(own_listing),
        least_profit(listing != nullptr ? -listing->threshold : 0),
        edges_at_(network.graph.vertex_count(), 0) {
    for (const Arc arc : network.graph.arcs()) edges_at_[network.graph.tail(arc)] |= bit_of(edge_of(arc));
  }

  // Without a route, a group is still a group, and at proved duals has no profit. So no route can lose more
  // than the threshold. False if there are too many.
  bool list_routes(Budget& budget) {
    Dijkstra to_goal(network.graph);
    for (const Row row : network.ends.ids()) {
      if (query.limits.max_per_row[row] == 0) continue;
      const auto [from, to] = network.ends[row];
      to_goal.start_at(to);
      to_goal.run_to_all([&](Arc arc, Vertex /*head*/) { return prices[edge_of(arc)]; });
      const double dual = query.duals[row] * (listing != nullptr ? 1 : 1 - kTolerance);
      extend_route({0, bit_of(from) | bit_of(to), dual, 0, row}, from, bit_of(from), to_goal, budget);
    }
    std::ranges::stable_sort(routes, std::greater<>(), &ListedRoute::per_edge);
    find_busiest_edges();
    return routes.size() < kMaxListedRoutes && !budget.exhausted();
  }

  // A tree is grown from its lowest vertex, so that it is met once.
  [[nodiscard]] Subtree root(Vertex v) const {
    Subtree tree{.vertices = bit_of(v), .frontier = edges_at_[v]};
    for (int lower = 0; lower < index(v); ++lower) tree.barred |= edges_at_[Vertex{lower}];
    return tree;
  }

  template <class Visit>
  void for_each_child(Subtree tree, const Visit& visit) const {
    while (const BitSet open = tree.frontier & ~tree.barred) {
      const Edge edge{std::countr_zero(open)};
      Arc arc = inward_arc(edge);
      if ((tree.vertices & bit_of(network.graph.head(arc))) != 0) arc = reverse(arc);
      const Vertex added = network.graph.head(arc);
      const BitSet leaves = tree.edges == 0 ? tree.vertices : tree.leaves & ~bit_of(network.graph.tail(arc));
      visit(Subtree{tree.edges | bit_of(edge), tree.vertices | bit_of(added), leaves | bit_of(added),
                    tree.frontier ^ edges_at_[added], tree.barred, tree.price + prices[edge]});
      tree.barred |= bit_of(edge);
    }
  }

  // Whether disjoint routes and a tree over their ends may still be no group.
  [[nodiscard]] bool has_rules() const { return !network.failures.empty() || !network.longest.empty(); }

  const TwoWayGraph& network;
  const PerEdge<double>& prices;
  const Query& query;
  const Listing* listing;
  double least_profit;
  std::vector<ListedRoute> routes;

 private:
  void find_busiest_edges() {
    PerEdge<double> crossing(network.graph.edge_count(), 0);
    for (const ListedRoute& route : routes) {
      for (BitSet edges = route.edges; edges != 0; edges &= edges - 1)
        crossing[Edge{std::countr_zero(edges)}] += route.per_edge;
    }
    for (ListedRoute& route : routes) {
      route.busiest = Edge{std::countr_zero(route.edges)};
      for (BitSet edges = route.edges; edges != 0; edges &= edges - 1) {
        if (const Edge edge{std::countr_zero(edges)}; crossing[edge] > crossing[route.busiest])
          route.busiest = edge;
      }
    }
  }

  void extend_route(ListedRoute route, Vertex at, BitSet visited, const Dijkstra& to_goal, Budget& budget) {
    budget.spend(work::kTreeVisit);
    if (route.delay > network.longest_route(route.row) ||
        route.profit - to_goal.distance(at) <= least_profit || routes.size() >= kMaxListedRoutes ||
        budget.exhausted())
      return;
    if (at == network.ends[route.row][1]) {
      route.per_edge = std::max(0.0, route.profit) / std::popcount(route.edges);
      return routes.push_back(route);
    }
    for (const auto& [arc, head] : network.graph.exits(at)) {
      if ((visited & bit_of(head)) != 0) continue;
      extend_route({route.edges | bit_of(edge_of(arc)), route.ends, route.profit - prices[edge_of(arc)], 0,
                    route.row, route.delay + network.graph.delay(arc)},
                   head, visited | bit_of(head), to_goal, budget);
    }
  }

  PerVertex<BitSet> edges_at_;
};

using FoundGroups = std::map<Rows, ColumnPtr>;

void keep_cheapest(FoundGroups& found, const Query& query, ColumnPtr column) {
  ColumnPtr& kept = found[column->rows];
  if (!kept || query.cost(*column) < query.cost(*kept)) kept = std::move(column);
}

class TreeTask {
 public:
  TreeTask(const TreeSpace& space, Budget own) : budget(std::move(own)), space_(space) {}

  void run(const Subtree& tree) {
    const BitSet below_root = (tree.vertices & -tree.vertices) - 1;
    RouteList routes;
    for (const ListedRoute& route : space_.routes) {
      if ((route.ends & below_root) == 0) routes.push_back(&route);
    }
    visit(tree, routes, std::popcount(tree.edges) >= kTaskEdges);
  }

  [[nodiscard]] bool is_full() const {
    return found.size() > (space_.listing != nullptr ? space_.listing->max_columns : kTreesPerTask);
  }

  Budget budget;
  FoundGroups found;

 private:
  // Each level of the recursion has a list of its own, which is kept for the next time.
  template <class Keep>
  RouteSpan push_list(RouteSpan routes, const Keep& keep) {
    if (depth_ == lists_.size()) lists_.emplace_back();
    RouteList& kept = lists_[depth_++];
    if (kept.size() < routes.size()) kept.resize(routes.size());
    std::size_t count = 0;
    for (const ListedRoute* route : routes) {
      kept[count] = route;
      count += keep(*route) ? 1 : 0;
    }
    budget.spend(work::kTreeVisit + work::kTreeRoute * std::ssize(routes));
    return {kept.data(), count};
  }

  void visit(const Subtree& tree, RouteSpan before, bool grows) {
    if (is_full() || budget.exhausted()) return;
    const RouteSpan routes =
        push_list(before, [&](const ListedRoute& r) { return (r.edges & tree.edges) == 0; });
    budget.spend(kChargeRoute * std::ssize(routes));
    if (const EdgeCharges charges(routes, tree.price + space_.least_profit); charges.slack() > 0) {
      pack(tree, push_list(routes, [&](const ListedRoute& r) { return (r.ends & ~tree.vertices) == 0; }),
           tree.leaves, -tree.price);
      --depth_;
      const auto visit_if_it_pays = [&](const Subtree& child) {
        if (child.price - tree.price + charges.on(child.edges) < charges.slack()) visit(child, routes, true);
      };
      if (grows) space_.for_each_child(tree, visit_if_it_pays);
    }
    --depth_;
  }

  // It is slow, so it is asked only after the bounds.
  bool keeps_rules(const Subtree& tree) {
    if (chosen_.empty() || !space_.has_rules()) return true;
    const TwoWayGraph& network = space_.network;
    const Work walks = network.longest.empty() ? 0 : 2 * std::ssize(chosen_);
    budget.spend(work::kTreeMoveEdge *
                 (walks * std::popcount(tree.edges) + 2 * std::ssize(network.failures.all())));
    return survives(network, roles_of(tree));
  }

  // Every leaf must be an end, or a smaller tree would do. So while there is a `bare` one, the next route is
  // one that ends there.
  void pack(const Subtree& tree, RouteSpan routes, BitSet bare, double profit) {
    const bool is_group = bare == 0 && profit > space_.least_profit;
    if (is_group && !keeps_rules(tree)) return;
    if (is_group) offer(tree);
    if (std::ssize(chosen_) == space_.query.limits.max_size) return;
    BitSet reached = 0;
    for (const ListedRoute* route : routes) reached |= route->ends;
    if ((bare & ~reached) != 0) return;
    budget.spend(kChargeRoute * std::ssize(routes));
    const EdgeCharges charges(routes, space_.least_profit - profit);
    if (charges.slack() <= 0 || (!is_group && !keeps_rules(tree))) return;
    const BitSet wanted = bare != 0 ? bare & -bare : reached;
    for (const ListedRoute* next : routes) {
      if ((next->ends & wanted) == 0 || !charges.allows(*next)) continue;
      if (is_full() || budget.exhausted()) return;
      chosen_.push_back(next);
      const auto copies = std::ranges::count(chosen_, next->row, &ListedRoute::row);
      const Row full = copies == space_.query.limits.max_per_row[next->row] ? next->row : Row{-1};
      const auto fits = [&](const ListedRoute& r) {
        return (r.edges & next->edges) == 0 && r.row != full && (&r > next || (r.ends & wanted) == 0);
      };
      pack(tree, push_list(routes, fits), bare & ~next->ends, profit + next->profit);
      --depth_;
      chosen_.pop_back();
    }
  }

  const TreeRoles& roles_of(const Subtree& tree) {
    const auto give = [&](BitSet edges, Role role) {
      for (; edges != 0; edges &= edges - 1) roles_.roles[Edge{std::countr_zero(edges)}] = role;
    };
    roles_.rows.clear();
    roles_.roles.assign(space_.network.graph.edge_count(), kFreeEdge);
    give(tree.edges, kTreeEdge);
    for (const ListedRoute* route : chosen_) {
      give(route->edges, route_role(roles_.size()));
      roles_.rows.push_back(route->row);
    }
    budget.spend(work::kTreeMoveEdge * roles_.roles.size());
    return roles_;
  }

  void offer(const Subtree& tree) {
    auto column = std::make_shared<const TreeColumn>(space_.network, roles_of(tree));
    if (space_.listing == nullptr ||
        column->cost < space_.listing->known_cost(column->rows) * (1 - kSameCost))
      keep_cheapest(found, space_.query, std::move(column));
  }

  const TreeSpace& space_;
  std::deque<RouteList> lists_;
  std::size_t depth_ = 0;
  RouteList chosen_;
  TreeRoles roles_;
};

void list_tasks(const TreeSpace& space, const Subtree& tree, std::vector<Subtree>& tasks) {
  if (tree.edges != 0) tasks.push_back(tree);
  if (std::popcount(tree.edges) < kTaskEdges)
    space.for_each_child(tree, [&](const Subtree& child) { list_tasks(space, child, tasks); });
}

// The tasks share the budget evenly. Those that run out start again, if what is left gives each much more.
// False if any did not end.
bool run_batch(const TreeSpace& space, std::vector<Subtree> trees, FoundGroups& found, Budget& budget) {
  bool is_whole = true;
  for (Work each = 0; !trees.empty();) {
    if (budget.exhausted() || budget.left() / std::ssize(trees) <= 2 * each) return false;
    each = budget.left() / std::ssize(trees);
    std::vector<TreeTask> tasks(trees.size(), {space, budget.part(each)});
    for_each_index(tasks.size(), 1, [&](std::size_t i) { tasks[i].run(trees[i]); });
    std::vector<Subtree> unfinished;
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      is_whole = is_whole && !tasks[i].is_full();
      if (!tasks[i].is_full() && tasks[i].budget.exhausted()) unfinished.push_back(trees[i]);
      budget.spend(tasks[i].budget.spent());
      for (auto& [rows, column] : tasks[i].found) keep_cheapest(found, space.query, std::move(column));
    }
    trees = std::move(unfinished);
  }
  return is_whole;
}

// By Kirchhoff's theorem: the determinant of the Laplacian, less one vertex.
double spanning_trees(const DestinationGraph& graph) {
  const int size = graph.vertex_count();
  std::vector<std::vector<double>> laplacian(size, std::vector<double>(size));
  for (const Arc arc : graph.arcs()) {
    ++laplacian[index(graph.tail(arc))][index(graph.tail(arc))];
    --laplacian[index(graph.tail(arc))][index(graph.head(arc))];
  }
  double determinant = 1;
  for (int pivot = 1; pivot < size; ++pivot) {
    determinant *= laplacian[pivot][pivot];
    for (int row = pivot + 1; row < size; ++row) {
      const double factor = laplacian[row][pivot] / laplacian[pivot][pivot];
      for (int column = pivot; column < size; ++column)
        laplacian[row][column] -= factor * laplacian[pivot][column];
    }
  }
  return determinant;
}

}  // namespace

Work estimate_tree_search(const DestinationGraph& graph) {
  if (graph.edge_count() > kMaxSearchEdges) return kUnlimited;
  return static_cast<Work>(std::min(kWorkPerSpanningTree * spanning_trees(graph), kLongestForecast));
}

Answer search_trees(const TwoWayGraph& network, const PerEdge<double>& prices, const Query& query,
                    const Listing* listing, Budget& budget) {
  if (network.graph.edge_count() > kMaxSearchEdges) return {};
  TreeSpace space(network, prices, query, listing);
  if (!space.list_routes(budget)) return {budget.exhausted() ? Outcome::kIncomplete : Outcome::kOutOfMemory};
  std::vector<Subtree> trees;
  for (const Vertex v : network.graph.vertices()) list_tasks(space, space.root(v), trees);
  const std::size_t enough = listing != nullptr ? listing->max_columns : network.ends.size();
  FoundGroups found;
  bool is_whole = true;
  std::size_t next = 0;
  while (next < trees.size() && found.size() <= enough && !budget.exhausted()) {
    const std::span batch = std::span(trees).subspan(next, std::min(kTasksPerBatch, trees.size() - next));
    is_whole = run_batch(space, {batch.begin(), batch.end()}, found, budget) && is_whole;
    next += batch.size();
  }
  Answer answer;
  if (listing != nullptr && found.size() > enough) {
    answer.outcome = Outcome::kOutOfMemory;
  } else if (is_whole && next == trees.size() && (listing != nullptr || found.empty())) {
    answer.outcome = Outcome::kComplete;
  }
  answer.columns.reserve(found.size());
  for (auto& [rows, column] : found) answer.columns.push_back(std::move(column));
  return answer;
}

}  // namespace hitless::pricing
