#include "engine/backups/link_tolls.h"

#include <algorithm>

namespace hitless::engine {
namespace {

constexpr double kTollStiffness = 0.4;  // The share of a price that twice the load adds to a toll.
constexpr double kTollCentreStep = 0.1;

}  // namespace

LinkTolls::LinkTolls(const NetworkPart& part, bool is_two_way, bool counts_overflow)
    : part_(&part),
      links_per_edge_(is_two_way ? 1 : 2),
      is_split_(part.limits.duplex && !is_two_way && !counts_overflow),
      scale_(counts_overflow ? 0 : 1),
      centres_(static_cast<std::size_t>(part.graph.edge_count()) * links_per_edge_),
      penalties_(part.graph.edge_count(), 0) {
  if (!counts_overflow) {
    ceiling_ = part.overflow_price();
    typical_ = 2 * part.mean_price() / links_per_edge_;
  }
  for (int link = 0; link < std::ssize(centres_); ++link)
    centres_[link] = is_split_ ? span_price(edge(link)) / 2 : 0;
  raw_ = tolls_ = centres_;
}

void LinkTolls::project(pricing::Edge edge) {
  const int a = first(edge);
  const int b = last(edge);
  const double least = is_split_ ? span_price(edge) : 0;
  const double most = least + (part_->capacities[edge] < pricing::kInfinity ? ceiling_ : 0);
  const double wanted = std::max(0.0, raw_[a]) + (a == b ? 0 : std::max(0.0, raw_[b]));
  const double sum = std::clamp(wanted, least, most);
  tolls_[a] = a == b ? sum : std::clamp((sum + raw_[a] - raw_[b]) / 2, 0.0, sum);
  if (a != b) tolls_[b] = sum - tolls_[a];
}

void LinkTolls::follow(const std::vector<double>& loads) {
  double mean = 0;
  for (const double load : loads) mean += load / static_cast<double>(loads.size());
  for (const pricing::Edge edge : penalties_.ids()) {
    const double capacity = part_->capacities[edge];
    if (!is_split_ && capacity == pricing::kInfinity) continue;
    const double load = std::max(loads[first(edge)], loads[last(edge)]);
    const double level = floor(first(edge)) + (centres_[first(edge)] + centres_[last(edge)]) / 2;
    penalties_[edge] = kTollStiffness * (typical_ + level) / (1 + mean + load);
    for (int link = first(edge); link <= last(edge); ++link)
      raw_[link] =
          centres_[link] + penalties_[edge] * (loads[link] - std::min(capacity, 2 * load + mean + 1));
    project(edge);
    for (int link = first(edge); link <= last(edge); ++link)
      centres_[link] += kTollCentreStep * (tolls_[link] - centres_[link]);
  }
}

void LinkTolls::add_load(int link, double units) {
  raw_[link] += penalty(link) * units;
  project(edge(link));
}

double LinkTolls::worth(pricing::Edge edge) const {
  if (part_->capacities[edge] == pricing::kInfinity) return 0;
  const double sum = tolls_[first(edge)] + (links_per_edge_ == 2 ? tolls_[last(edge)] : 0);
  const double beyond = sum - (is_split_ ? span_price(edge) : 0);
  return beyond > pricing::kSameCost * sum ? beyond : 0;
}

double LinkTolls::worth_of_capacity() const {
  double sum = 0;
  for (const pricing::Edge edge : penalties_.ids())
    sum += worth(edge) > 0 ? worth(edge) * part_->capacities[edge] : 0;
  return sum;
}

double LinkTolls::cost(const std::vector<double>& loads) const {
  double sum = 0;
  for (const pricing::Edge edge : penalties_.ids()) {
    const auto [less, more] = std::minmax(loads[first(edge)], loads[last(edge)]);
    sum += span_price(edge) * (is_split_ ? more : (less + more) / 2);
  }
  return sum;
}

double LinkTolls::overflow(const std::vector<double>& loads) const {
  double sum = 0;
  for (const pricing::Edge edge : penalties_.ids())
    sum += std::max(0.0, std::max(loads[first(edge)], loads[last(edge)]) - part_->capacities[edge]);
  return sum;
}

}  // namespace hitless::engine
