#include "pricing/xor/search/steiner_network_search.h"

#include <algorithm>
#include <array>
#include <bit>

#include "model/work.h"

namespace hitless::pricing {
namespace {

constexpr std::size_t kMaxLabels = 1 << 18;  // About 16 MiB for each thread.
constexpr std::size_t kFirstSlots = 1 << 8;  // Most searches need no more.
constexpr int kNoLabel = -1;
constexpr double kRounding = 1e-14;  // The same prices, summed in another order.
constexpr double kNoise = 1e-15;     // Of the whole cost: the rounding in one reduced cost.

}  // namespace

int& SteinerNetworkSearch::slot_of(State state) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  std::size_t slot = state * kGoldenRatio >> (std::countl_zero(slots_.size()) + 1);
  while (slots_[slot] != kNoLabel && labels_[slots_[slot]].state != state)
    slot = (slot + 1) & (slots_.size() - 1);
  return slots_[slot];
}

void SteinerNetworkSearch::reach(const Label& label, bool is_tied) {
  work_ += work::kAStarLookUp;
  int& slot = slot_of(label.state);
  if (slot == kNoLabel) {
    slot = static_cast<int>(labels_.size());
    labels_.push_back(label);
  } else if (label.estimate < labels_[slot].estimate) {
    labels_[slot] = label;
  } else {
    return;
  }
  work_ += is_tied ? work::kAStarPushTied : work::kAStarPushHeap;
  if (is_tied) {
    tied_.push_back(slot);
  } else {
    open_.push_back({label.estimate, slot});
    std::push_heap(open_.begin(), open_.end());
  }
  if (4 * labels_.size() < slots_.size()) return;
  slots_.assign(4 * slots_.size(), kNoLabel);
  for (int i = 0; i < std::ssize(labels_); ++i) slot_of(labels_[i].state) = i;
}

// The moves of a set from a vertex. They are listed on first use, since most are never needed.
std::span<const SteinerNetworkSearch::MoveOption> SteinerNetworkSearch::options_of(
    const SteinerNetworkProblem& problem, SignalSet set, int vertex) {
  auto& [first, last] = listed_[set * problem.subgraph.vertex_count + vertex];
  if (first != kNoLabel) return {options_.data() + first, options_.data() + last};
  first = static_cast<int>(options_.size());
  for (const int arc : arcs_from_[vertex]) {
    const int to = problem.subgraph.arcs[arc].to;
    MoveOption option{problem.price(set, arc), 0, arc};
    for (SignalSet rest = set; rest != 0; rest &= rest - 1) {
      const int signal = std::countr_zero(rest);
      option.reduced_cost += remaining_.to_go(signal, to) - remaining_.to_go(signal, vertex);
      option.change |= static_cast<State>(vertex ^ to) << (kVertexBits * signal);
    }
    if (option.reduced_cost < noise_) option.reduced_cost = 0;
    if (option.reduced_cost < max_reduced_cost_) options_.push_back(option);
  }
  work_ += work::kAStarListMove * std::ssize(arcs_from_[vertex]);
  last = static_cast<int>(options_.size());
  return {options_.data() + first, options_.data() + last};
}

void SteinerNetworkSearch::expand(const SteinerNetworkProblem& problem, int parent, double cutoff) {
  const Label from = labels_[parent];
  std::array<int, kMaxRoutedSignals> vertices{};
  for (int i = 0; i < problem.signal_count(); ++i)
    vertices[i] = static_cast<int>(from.state >> (kVertexBits * i) & ((1U << kVertexBits) - 1));
  // Each set of signals at one vertex is tried once, from its first signal.
  for (int first = 0; first < problem.signal_count(); ++first) {
    const int vertex = vertices[first];
    if (vertex == 0) continue;
    SignalSet together = 0;
    for (int i = first + 1; i < problem.signal_count(); ++i)
      together |= vertices[i] == vertex ? SignalSet{1} << i : 0;
    SignalSet others = 0;
    do {
      const SignalSet set = others | SignalSet{1} << first;
      for (const auto& [reduced_cost, change, arc] : options_of(problem, set, vertex)) {
        if (from.estimate + reduced_cost < cutoff)
          reach({from.state ^ change, from.estimate + reduced_cost, parent, {arc, set}}, reduced_cost == 0);
      }
      work_ += work::kAStarSignalSet;
      others = (others - together) & together;
    } while (others != 0);
  }
}

// The open label with the least estimate, or kNoLabel.
int SteinerNetworkSearch::take_next() {
  if (!tied_.empty()) {
    const int number = tied_.back();
    tied_.pop_back();
    return number;
  }
  while (!open_.empty()) {
    std::pop_heap(open_.begin(), open_.end());
    const auto [estimate, number] = open_.back();
    open_.pop_back();
    if (estimate == labels_[number].estimate) return number;
  }
  return kNoLabel;
}

void SteinerNetworkSearch::start(const SteinerNetworkProblem& problem, double bound) {
  arcs_from_.resize(std::max<std::size_t>(arcs_from_.size(), problem.subgraph.vertex_count));
  for (std::vector<int>& arcs : arcs_from_) arcs.clear();
  for (int arc = 0; arc < std::ssize(problem.subgraph.arcs); ++arc)
    arcs_from_[problem.subgraph.arcs[arc].from].push_back(arc);
  listed_.assign(problem.subgraph.vertex_count << problem.signal_count(), {kNoLabel, kNoLabel});
  options_.clear();
  labels_.clear();
  tied_.clear();
  open_.clear();
  slots_.assign(kFirstSlots, kNoLabel);
  State state = 0;
  for (int i = 0; i < problem.signal_count(); ++i)
    state |= static_cast<State>(problem.starts[i]) << (kVertexBits * i);
  reach({state, bound, 0, {}}, true);
}

double SteinerNetworkSearch::solve(const SteinerNetworkProblem& problem, double cutoff,
                                   std::vector<StreamMove>& moves, Budget& budget) {
  const double enough = cutoff * (1 - kRounding);
  const double bound = remaining_.set(problem, enough, budget);
  if (bound >= enough) return std::max(bound, cutoff);
  noise_ = bound * kNoise;
  max_reduced_cost_ = enough - bound;
  start(problem, bound);
  for (int number = take_next(); number != kNoLabel; number = take_next()) {
    budget.spend(std::exchange(work_, 0));
    if (labels_[number].state == 0) {
      moves.clear();
      for (int i = number; i != 0; i = labels_[i].parent) moves.push_back(labels_[i].move);
      std::reverse(moves.begin(), moves.end());
    }
    if (labels_[number].state == 0 || labels_.size() > kMaxLabels || budget.exhausted())
      return labels_[number].estimate;
    expand(problem, number, enough);
  }
  budget.spend(std::exchange(work_, 0));
  return cutoff;
}

}  // namespace hitless::pricing
