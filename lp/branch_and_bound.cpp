#include "lp/branch_and_bound.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "lp/pseudocosts.h"
#include "lp/root.h"
#include "model/work.h"

namespace hitless::lp {
namespace {

constexpr double kIntegrality = 1e-6;
constexpr double kFeasibility = 1e-6;    // For a solution rechecked against the unscaled problem.
constexpr double kNoise = 1e-9;          // Relative error of an LP value.
constexpr int kProbesPerNode = 4;        // Unknown pseudocosts measured before choosing a branch.
constexpr int kLongestDive = 200;        // Unbounded integers could otherwise dive for ever.
constexpr double kDiveUpFrom = 1.0 / 3;  // Below a half, since rounding up keeps covering rows feasible.

struct Restriction {
  ColumnId column{};
  Bounds bounds;
};

// What a solved node hands to both its children.
struct Parent {
  std::vector<Restriction> restrictions;  // From the root down; later ones override.
  Simplex::Basis basis;
};

struct Node {
  double bound = 0;
  std::int64_t number = 0;
  std::shared_ptr<const Parent> parent;  // Null at the root.
  ColumnId column{};
  double value = 0;  // The column's, in the parent.
  bool up = false;

  [[nodiscard]] double distance() const { return up ? std::ceil(value) - value : value - std::floor(value); }
};

// Heap order: least bound first, and the newest among equals.
bool comes_later(const Node& a, const Node& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.number < b.number;
}

Bounds branch_bounds(Bounds bounds, double value, bool up) {
  return up ? Bounds{std::ceil(value), bounds.upper} : Bounds{bounds.lower, std::floor(value)};
}

// The common divisor of the costs, if they are whole and all on integer columns; else 0.
double whole_objective_step(const Problem& problem) {
  std::int64_t step = 0;
  for (const Column& column : problem.columns) {
    if (column.cost == 0) continue;
    if (!column.integer || column.cost != std::floor(column.cost) || std::abs(column.cost) > 1e15) return 0;
    step = std::gcd(step, static_cast<std::int64_t>(column.cost));
  }
  return static_cast<double>(step);
}

// The least magnitude of a cost that is not 0, but at most 1.
double min_cost(const Problem& problem) {
  double least = 1;
  for (const Column& column : problem.columns) {
    if (column.cost != 0) least = std::min(least, std::abs(column.cost));
  }
  return least;
}

class Tree {
 public:
  Tree(const Problem& problem, const MipOptions& options)
      : problem_(problem),
        options_(options),
        step_(options.objective_step > 0 ? options.objective_step : whole_objective_step(problem)),
        cost_scale_(min_cost(problem)),
        incumbent_(options.cutoff),
        root_(solve_root(problem, enough(), options.cut_patience, options.limits)),
        pseudocosts_(problem.column_count()) {}

  MipResult search() {
    if (root_.status != Status::kOptimal) {
      result_.status = root_.status;
      result_.bound = root_.status == Status::kInfeasible ? kInfinity : root_.bound;
      result_.work = root_.work();
      return result_;
    }
    heap_.push_back({.bound = root_.bound, .parent = nullptr});
    while (!stopped_ && !(heap_.empty() && stack_.empty())) dive(take_open_node());

    double unexplored = abandoned_;
    for (const auto* open : {&heap_, &stack_}) {
      for (const Node& node : *open) unexplored = std::min(unexplored, node.bound);
    }
    result_.bound = std::min({round_up(unexplored), round_up(pruned_), result_.objective});
    if (unexplored >= enough()) result_.status = result_.values ? Status::kOptimal : Status::kInfeasible;
    result_.work = root_.work();
    return std::move(result_);
  }

 private:
  [[nodiscard]] double noise(double value) const {
    return kNoise * (cost_scale_ + std::abs(value) + std::abs(problem_.offset));
  }

  // The next value that an integer point can have.
  [[nodiscard]] double round_up(double bound) const {
    if (step_ == 0 || std::isinf(bound)) return bound;
    const double steps = std::ceil((bound - problem_.offset - noise(bound)) / step_ - kIntegrality);
    return std::max(bound, problem_.offset + step_ * steps);
  }

  // A node whose bound reaches this holds nothing that is wanted.
  [[nodiscard]] double enough() const {
    if (incumbent_ == kInfinity) return kInfinity;
    const double wanted = incumbent_ - options_.absolute_gap - noise(incumbent_);
    if (step_ == 0) return wanted;
    const double below = std::ceil((wanted - problem_.offset) / step_) - 1;
    return std::min(wanted, problem_.offset + step_ * (below + 2 * kIntegrality) + 2 * noise(incumbent_));
  }

  bool prune(double bound) {
    if (bound < enough()) return false;
    pruned_ = std::min(pruned_, bound);
    return true;
  }

  Node take_open_node() {
    if (stack_.empty()) std::pop_heap(heap_.begin(), heap_.end(), comes_later);
    std::vector<Node>& from = stack_.empty() ? heap_ : stack_;
    Node node = std::move(from.back());
    from.pop_back();
    return node;
  }

  void leave_open(Node node) {
    const std::size_t bytes = sizeof(Node) + sizeof(Parent) + sizeof(int) * node.parent->basis.basic.size() +
                              sizeof(Restriction) * node.parent->restrictions.size();
    if (heap_.size() * bytes > options_.node_memory) return stack_.push_back(std::move(node));
    heap_.push_back(std::move(node));
    std::push_heap(heap_.begin(), heap_.end(), comes_later);
  }

  void restrict(ColumnId column, Bounds bounds) {
    root_.simplex.set_bounds(column, bounds);
    const auto old = std::find_if(restrictions_.rbegin(), restrictions_.rend(),
                                  [&](const Restriction& r) { return r.column == column; });
    if (old != restrictions_.rend()) {
      old->bounds = bounds;
    } else {
      restrictions_.push_back({column, bounds});
    }
  }

  void return_to(const Parent& parent) {
    for (const Restriction& r : restrictions_)
      root_.simplex.set_bounds(r.column, root_bounds_[index(r.column)]);
    restrictions_ = parent.restrictions;
    for (const Restriction& r : restrictions_) root_.simplex.set_bounds(r.column, r.bounds);
    root_.simplex.set_basis(parent.basis);
    root_.other_work += work::kRestoreBound * std::ssize(restrictions_);
  }

  void dive(Node node) {
    if (prune(node.bound)) return;
    if (node.parent) return_to(*node.parent);
    for (int depth = 0; depth < kLongestDive; ++depth) {
      std::optional<Node> child = expand(node);
      if (!child) return;
      node = std::move(*child);
    }
    leave_open(std::move(node));
  }

  // Solves the node and, unless that closes it, leaves one child open and returns the other.
  std::optional<Node> expand(const Node& node) {
    Simplex& simplex = root_.simplex;
    if (node.parent) restrict(node.column, branch_bounds(simplex.bounds(node.column), node.value, node.up));
    ++result_.nodes;
    root_.other_work += work::kBranchNode + work::kBranchNodeColumn * problem_.column_count();
    const Status status = root_.solve(options_.limits);
    if (status == Status::kInfeasible) return std::nullopt;
    const Limits& limits = options_.limits;
    stopped_ = root_.work() >= limits.work || (limits.interrupted && limits.interrupted());
    if (status != Status::kOptimal) return abandon(node.bound);
    const double objective = simplex.objective();
    if (node.parent) pseudocosts_.record(node.column, node.up, node.distance(), objective - node.bound);
    if (prune(objective)) return std::nullopt;

    const std::vector<double> values = simplex.values();
    std::vector<ColumnId> fractional = fractional_columns(values, kIntegrality);
    if (fractional.empty()) {
      if (accept(values) &&
          (prune(objective) || incumbent_ <= objective + kIntegrality * noise(objective) / kNoise)) {
        return std::nullopt;
      }
      // Rounding spoilt it, as with a tiny value times a huge one.
      fractional = fractional_columns(values, 0);
      if (fractional.empty()) return abandon(objective);
    }
    if (stopped_) return abandon(objective);
    tighten_by_reduced_cost(objective, !node.parent);
    const auto parent = std::make_shared<const Parent>(Parent{restrictions_, simplex.basis()});
    const ColumnId column = choose_branch(fractional, values, objective, parent->basis);
    const double value = values[index(column)];
    const bool up = value - std::floor(value) >= kDiveUpFrom;
    leave_open({objective, 2 * result_.nodes, parent, column, value, !up});
    return Node{objective, 2 * result_.nodes + 1, parent, column, value, up};
  }

  std::nullopt_t abandon(double bound) {
    abandoned_ = std::min(abandoned_, bound);
    return std::nullopt;
  }

  [[nodiscard]] std::vector<ColumnId> fractional_columns(const std::vector<double>& values,
                                                         double tolerance) const {
    std::vector<ColumnId> found;
    for (int j = 0; j < problem_.column_count(); ++j) {
      if (values[j] == 0 || !problem_.columns[j].integer) continue;
      if (std::abs(values[j] - std::round(values[j])) <= tolerance) continue;
      const Bounds bounds = root_.simplex.bounds(ColumnId{j});
      if (bounds.lower < values[j] && values[j] < bounds.upper) found.push_back(ColumnId{j});
    }
    return found;
  }

  // Rounds a nearly integer point, and keeps it if it is the best yet. False if it is not feasible.
  bool accept(std::vector<double> values) {
    for (int j = 0; j < problem_.column_count(); ++j) {
      if (problem_.columns[j].integer) values[j] = std::round(values[j]);
    }
    if (problem_.violation(values) > kFeasibility) return false;
    if (const double objective = problem_.objective(values); objective < incumbent_) {
      incumbent_ = result_.objective = objective;
      result_.values = std::move(values);
    }
    return true;
  }

  // Moving a nonbasic column by k raises the bound by at least k times its reduced cost.
  void tighten_by_reduced_cost(double objective, bool at_root) {
    Simplex& simplex = root_.simplex;
    const double room = enough() - objective;
    for (int j = 0; j < problem_.column_count() && room < kInfinity; ++j) {
      const ColumnId column{j};
      const double rate = std::abs(simplex.reduced_cost(column));
      const Bounds bounds = simplex.bounds(column);
      if (bounds.lower == bounds.upper || !problem_.columns[j].integer || rate <= room) continue;
      const BasisStatus basis_status = simplex.basis_status(column);
      if (basis_status != BasisStatus::kAtLower && basis_status != BasisStatus::kAtUpper) continue;
      const double fixed = basis_status == BasisStatus::kAtLower ? bounds.lower : bounds.upper;
      pruned_ = std::min(pruned_, objective + rate);
      simplex.set_bounds(column, {fixed, fixed});
      if (!at_root) restrictions_.push_back({column, {fixed, fixed}});
    }
    if (!at_root) return;
    for (int j = 0; j < problem_.column_count(); ++j) root_bounds_.push_back(simplex.bounds(ColumnId{j}));
  }

  ColumnId choose_branch(std::vector<ColumnId>& candidates, const std::vector<double>& values,
                         double objective, const Simplex::Basis& basis) {
    const auto by_score = [&](ColumnId a, ColumnId b) {
      const auto score = [&](ColumnId j) {
        return pseudocosts_.score(j, values[index(j)] - std::floor(values[index(j)]));
      };
      return score(a) > score(b);
    };
    std::stable_sort(candidates.begin(), candidates.end(), by_score);
    int probes = 0;
    for (const ColumnId column : candidates) {
      if (pseudocosts_.is_known(column) || candidates.size() == 1) continue;
      if (probes++ == kProbesPerNode) break;
      for (const bool up : {false, true}) {
        if (!probe({objective, 0, nullptr, column, values[index(column)], up}, basis)) return column;
      }
    }
    return *std::min_element(candidates.begin(), candidates.end(), by_score);
  }

  // Solves a child only to learn its pseudocost. False if the child is closed, which makes the best branch.
  bool probe(const Node& child, const Simplex::Basis& basis) {
    Simplex& simplex = root_.simplex;
    const Bounds bounds = simplex.bounds(child.column);
    simplex.set_bounds(child.column, branch_bounds(bounds, child.value, child.up));
    const Status status = root_.solve(options_.limits);
    const double objective = status == Status::kOptimal ? simplex.objective() : kInfinity;
    if (objective < kInfinity)
      pseudocosts_.record(child.column, child.up, child.distance(), objective - child.bound);
    simplex.set_bounds(child.column, bounds);
    simplex.set_basis(basis);
    return objective < enough();
  }

  const Problem& problem_;
  const MipOptions& options_;
  double step_;
  double cost_scale_;  // What an objective near 0 is compared with.
  double incumbent_;   // The best objective known, the cutoff included.
  Root root_;
  Pseudocosts pseudocosts_;
  std::vector<Bounds> root_bounds_;
  std::vector<Restriction> restrictions_;  // Those in force.
  std::vector<Node> heap_, stack_;
  double pruned_ = kInfinity;     // The least bound of anything cut off.
  double abandoned_ = kInfinity;  // The least bound of a node that was neither closed nor branched on.
  bool stopped_ = false;
  MipResult result_;
};

}  // namespace

MipResult branch_and_bound(const Problem& problem, const MipOptions& options) {
  Problem rounded = problem;
  for (Column& column : rounded.columns) {
    if (!column.integer) continue;
    column.bounds = {std::ceil(column.bounds.lower - kNoise), std::floor(column.bounds.upper + kNoise)};
  }
  MipResult result = Tree(rounded, options).search();
  if (result.status != Status::kUnbounded) return result;

  // An unbounded relaxation makes the problem unbounded only if it has an integer point at all.
  for (Column& column : rounded.columns) column.cost = 0;
  const MipOptions any_point{.limits = {options.limits.work - result.work, options.limits.interrupted}};
  const MipResult witness = Tree(rounded, any_point).search();
  if (!witness.values) result.status = witness.status;
  result.work += witness.work;
  return result;
}

}  // namespace hitless::lp
