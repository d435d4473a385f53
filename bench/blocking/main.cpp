// Offers two-way circuits to an empty network whose spans all have one capacity, and prints as JSON the share
// that is refused: hitless_blocking NETWORK SCHEME CAPACITY ERLANGS ARRIVALS SEED
//
// Circuits arrive as a Poisson process, between pairs drawn by the network's demands, and hold for
// exponential times. The same seed gives every scheme the same circuits.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <map>
#include <random>
#include <vector>

#include <fmt/core.h>

#include "bench/arguments.h"
#include "hitless/hitless.h"

namespace hitless::bench {
namespace {

constexpr double kWarmUp = 4;  // Mean holding times, in which nothing is counted.

// In [0, 1), and the same on every platform.
double uniform(std::mt19937_64& random) { return std::ldexp(static_cast<double>(random() >> 11U), -53); }
double exponential(std::mt19937_64& random) { return -std::log1p(-uniform(random)); }

class Switchboard {
 public:
  Switchboard(Network network, const Options& options, int seed)
      : planner_(std::move(network), options), random_(seed) {}

  void expect(const std::vector<Demand>& traffic) { planner_.expect(traffic); }

  bool connect(NodeId a, NodeId b) {
    const Admission out = planner_.try_admit(a, b);
    if (out.refusal) return false;
    if (!planner_.try_admit(b, a).refusal) return true;
    const Step& step = out.change.steps.front();
    release(a, b, {step.after->id, step.signal});
    return false;
  }

  // Holding times have no memory, so the circuit that ends is as likely to sit in any seat as in another.
  void disconnect(NodeId a, NodeId b) {
    const Seat seat = any_seat(a, b);
    const Step step = release(a, b, seat);
    release(b, a, step.before->tree ? Seat{step.after->id, seat.signal ^ 1} : any_seat(b, a));
  }

 private:
  Step release(NodeId source, NodeId destination, Seat seat) {
    return planner_.release(source, destination, 1, {&seat, 1}).steps.front();
  }

  Seat any_seat(NodeId source, NodeId destination) {
    auto left =
        static_cast<Units>(uniform(random_) * static_cast<double>(planner_.units(source, destination)));
    for (const auto& [design, count] : planner_.running()) {
      const std::vector<NodeId>& sources = design->group.sources;
      for (int signal = 0; signal < std::ssize(sources); ++signal) {
        const NodeId end = design->tree ? sources[signal ^ 1] : design->destination;
        if (sources[signal] != source || end != destination ||
            std::ranges::binary_search(design->idle, signal))
          continue;
        left -= count;
        if (left < 0) return {design->id, signal};
      }
    }
    throw InternalError("a circuit has no seat");
  }

  Planner planner_;
  std::mt19937_64 random_;
};

// What is offered on average, each way.
std::vector<Demand> mean_traffic(const std::vector<Demand>& demands, double scale) {
  std::vector<Demand> traffic;
  traffic.reserve(2 * demands.size());
  for (const auto& [a, b, units] : demands) {
    const auto circuits = static_cast<Units>(std::ceil(scale * static_cast<double>(units)));
    traffic.insert(traffic.end(), {{a, b, circuits}, {b, a, circuits}});
  }
  return traffic;
}

double blocking(Network network, Scheme scheme, int capacity, int erlangs, int arrivals, int seed) {
  std::erase_if(network.demands, [](const Demand& demand) { return demand.source == demand.destination; });
  const auto total = static_cast<double>(network.total_units());
  if (total == 0) throw InputError("the network has no traffic");
  const std::vector<Demand> demands = std::exchange(network.demands, {});
  std::vector<double> sums;
  sums.reserve(demands.size());
  for (const Demand& demand : demands)
    sums.push_back((sums.empty() ? 0 : sums.back()) + static_cast<double>(demand.units));
  for (const SpanId span : network.spans.ids()) network.set_details(span, {.capacity = capacity});
  Switchboard board(std::move(network), {.scheme = scheme, .strict = true, .limits = {.capacity = true}},
                    seed + 1);
  if (scheme != Scheme::kCpp) board.expect(mean_traffic(demands, erlangs / total));

  std::mt19937_64 random(seed);
  std::multimap<double, const Demand*> ends;
  int refused = 0;
  double now = 0;
  for (int counted = 0; counted < arrivals;) {
    now += exponential(random) / erlangs;
    for (; !ends.empty() && ends.begin()->first <= now; ends.erase(ends.begin()))
      board.disconnect(ends.begin()->second->source, ends.begin()->second->destination);
    const Demand& pair = demands[std::ranges::upper_bound(sums, uniform(random) * total) - sums.begin()];
    const double end = now + exponential(random);
    const bool connects = board.connect(pair.source, pair.destination);
    if (connects) ends.emplace(end, &pair);
    if (now < kWarmUp) continue;
    ++counted;
    refused += connects ? 0 : 1;
  }
  return static_cast<double>(refused) / arrivals;
}

}  // namespace
}  // namespace hitless::bench

int main(int count, char** words) {
  using namespace hitless::bench;
  return exit_code_of([&] {
    if (count != 7)
      throw hitless::InputError("usage: hitless_blocking NETWORK SCHEME CAPACITY ERLANGS ARRIVALS SEED");
    fmt::print("{{\"blocking\": {}}}\n",
               blocking(hitless::load_network(words[1]), scheme_called(words[2]), positive(words[3]),
                        positive(words[4]), positive(words[5]), positive(words[6])));
  });
}
