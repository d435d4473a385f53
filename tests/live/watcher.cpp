#include "tests/live/watcher.h"

#include <algorithm>
#include <set>

#include <gmock/gmock.h>

#include "model/schemes.h"

namespace hitless::test {
namespace {

std::vector<Link> links_along(const Network& network, const Stream& stream) {
  std::vector<Link> links;
  NodeId at = stream.from;
  for (const SpanId span : stream.spans)
    links.push_back({span, std::exchange(at, network.spans[span].far_end(at))});
  return links;
}

std::set<Link> route_of(const Network& network, const Group& group, int signal) {
  std::set<Link> route;
  std::vector<bool> holds;
  for (const Stream& stream : group.streams) {
    holds.push_back(std::ranges::count(stream.signals, signal) > 0 ||
                    std::ranges::any_of(stream.merges, [&](int input) -> bool { return holds[input]; }));
    for (const Link& link : holds.back() ? links_along(network, stream) : std::vector<Link>())
      route.insert(link);
  }
  return route;
}

std::map<Link, Units> loads_of(const Plan& plan) {
  std::map<Link, Units> loads;
  for (const BridgeLoad& load : plan.bridges) loads[{load.span, load.from}] += load.units;
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) {
      for (const Stream& stream : group.streams) {
        for (const Link& link : links_along(plan.network, stream)) loads[link] += group.count;
      }
    }
  }
  return loads;
}

bool is_busy(const Design& design, int signal) { return std::ranges::count(design.idle, signal) == 0; }
bool is_linear(const Design* design) { return design != nullptr && design->group.is_linear(); }

}  // namespace

Watcher::Watcher(const Planner& planner)
    : planner_(planner),
      scheme_(planner.plan().scheme),
      loads_(loads_of(planner.plan())),
      cost_(planner.cost()) {
  for (const Copies& copies : planner.running()) running_[copies.design->id] = copies;
  check_plan();
}

void Watcher::follow(const Change& change, bool in_place) {
  for (const Step& step : change.steps) {
    ++kinds[step.kind];
    if (is_linear(step.before.get()) || is_linear(step.after.get())) ++linear_kinds[step.kind];
    apply(step);
    if (step.before && step.after) check_routes(step);
    if (in_place && step.kind == Step::Kind::kClose) {
      EXPECT_EQ(step.before->idle.size() + (step.signal >= 0 ? 1 : 0), step.before->group.sources.size());
    }
  }
  for (const BridgeLoad& load : change.bridges) loads_[{load.span, load.from}] += load.units;
  std::erase_if(loads_, [](const auto& load) { return load.second == 0; });
  cost_ += change.cost;
  check_plan();
}

void Watcher::apply(const Step& step) {
  ASSERT_GT(step.copies, 0);
  if (step.before) {
    ASSERT_GE(running_[step.before->id].count, step.copies);
    if ((running_[step.before->id].count -= step.copies) == 0) running_.erase(step.before->id);
  }
  if (step.after)
    running_.try_emplace(step.after->id, Copies{step.after, 0}).first->second.count += step.copies;
  for (const Link& link : step.added) loads_[link] += step.copies;
  for (const Link& link : step.freed) loads_[link] -= step.copies;
}

// Under cdc and ldc a stream may gain or lose a copy, which takes its signals along further links.
void Watcher::check_routes(const Step& step) const {
  const bool admits = step.kind == Step::Kind::kFill || step.kind == Step::Kind::kGraft;
  EXPECT_THAT(admits ? step.freed : step.added, testing::IsEmpty());
  ASSERT_EQ(step.origins.size(), step.after->group.sources.size());
  std::set<int> kept;
  for (int signal = 0; signal < std::ssize(step.origins); ++signal) {
    const int old = step.origins[signal];
    EXPECT_EQ(old < 0, step.kind == Step::Kind::kGraft && signal == step.signal);
    if (old < 0) continue;
    kept.insert(old);
    EXPECT_EQ(step.after->group.sources[signal], step.before->group.sources.at(old));
    const bool concerned = (admits ? signal : old) == step.signal;
    EXPECT_EQ(is_busy(*step.after, signal), is_busy(*step.before, old) != concerned);
    const std::set<Link> before = route_of(planner_.network(), step.before->group, old);
    const std::set<Link> after = route_of(planner_.network(), step.after->group, signal);
    EXPECT_TRUE(!shares_spans(scheme_) ? before == after
                : admits               ? std::ranges::includes(after, before)
                                       : std::ranges::includes(before, after));
  }
  for (int old = 0; old < std::ssize(step.before->group.sources); ++old)
    EXPECT_TRUE(kept.contains(old) || !is_busy(*step.before, old) || (!admits && old == step.signal));
}

void Watcher::check_plan() const {
  const Plan plan = planner_.plan();
  EXPECT_THAT(verify(plan), testing::IsEmpty());
  EXPECT_TRUE(loads_ == loads_of(plan));
  EXPECT_NEAR(cost_, plan.cost, 1e-6 * (1 + plan.cost));
  const std::vector<Copies> running = planner_.running();
  EXPECT_EQ(running.size(), running_.size());
  for (const Copies& copies : running) {
    const auto known = running_.find(copies.design->id);
    EXPECT_TRUE(known != running_.end() && known->second.count == copies.count);
  }
}

std::vector<Seat> Watcher::any_seat(NodeId source, NodeId destination, Random& random) const {
  std::vector<Seat> seat;
  int seen = 0;
  for (const auto& [id, copies] : running_) {
    const Design& design = *copies.design;
    for (int signal = 0; design.destination == destination && signal < std::ssize(design.group.sources);
         ++signal) {
      if (design.group.sources[signal] == source && is_busy(design, signal) && random.one_in(++seen))
        seat = {{id, signal}};
    }
  }
  return seat;
}

}  // namespace hitless::test
