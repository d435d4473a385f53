#include "analysis/tree_trial.h"

#include <algorithm>
#include <utility>

#include "analysis/timing.h"

namespace hitless::analysis {

TreeTrial::TreeTrial(const Network& network, const TreeGroup& group, const SimulationOptions& options,
                     std::uint64_t seed)
    : network_(network),
      group_(group),
      options_(options),
      delays_(network, group, pace_of(options.assumptions)),
      codec_(static_cast<int>(group.connections.size()), options.payload),
      ends_(static_cast<int>(delays_.ends.size())),
      interval_(
          interval_for(std::ranges::max(delays_.ends, {}, &TreeDelays::End::waits).waits, options.frames)),
      payloads_(options.payload * options.frames * ends_),
      frames_(codec_.frame_size() * options.frames * own(ends_)),
      decoded_(options.payload),
      sources_(ends_) {
  fill_randomly(payloads_, seed);
  const std::vector<double> waits = holding_times(delays_);
  for (int i = 0; i < own(0); ++i) {
    const TreeDelays::Sum& sum = delays_.sums[i];
    schedule(i, sum.starts, /*is_arrival=*/false);
    add_wire(i, sum.arrives, waits[i], {});
    if (sum.span) wires_.back().exits.emplace_back(Link{*sum.span, sum.node}, sum.arrives);
  }
  for (int end = 0; end < ends_; ++end) {
    schedule(own(end), 0, /*is_arrival=*/false);
    add_wire(own(end), 0, delays_.ends[end].waits, {});
    schedule(decoder(end), delays_.ends[end].waits, /*is_arrival=*/false);
  }
  for (int end = 0; end < ends_; ++end) add_route(end);
  std::sort(events_.begin(), events_.end());
}

void TreeTrial::schedule(int actor, double time, bool is_arrival) {
  const bool is_source = actor >= own(0) && actor < decoder(0);
  for (int sequence = 0; sequence < options_.frames; ++sequence)
    events_.push_back({sequence * interval_ + time, sequence, !is_source, actor, is_arrival});
}

void TreeTrial::add_wire(int sender, double arrives, double wait,
                         std::vector<std::pair<Link, double>> exits) {
  schedule(static_cast<int>(wires_.size()), arrives, /*is_arrival=*/true);
  wires_.push_back({sender, std::move(exits), kNever, std::vector<ConstBytes>(slots_for(wait, interval_))});
}

void TreeTrial::add_route(int end) {
  std::vector<SpanId> spans = group_.connections[end / 2].spans;
  if (end % 2 == 1) std::reverse(spans.begin(), spans.end());
  std::vector<std::pair<Link, double>> exits;
  exits.reserve(spans.size());
  NodeId at = delays_.ends[end].node;
  double time = 0;
  for (const SpanId id : spans) {
    time += flight_ms(network_, id, options_.assumptions);
    exits.emplace_back(Link{id, at}, time);
    at = network_.spans[id].far_end(at);
  }
  const TreeDelays::End& other = delays_.ends[end ^ 1];
  add_wire(own(end), other.route, other.waits - other.route, std::move(exits));
}

Bytes TreeTrial::frame(int sender, int sequence) {
  const std::size_t size = codec_.frame_size();
  return Bytes(frames_).subspan((std::size_t{1} * sender * options_.frames + sequence) * size, size);
}

ConstBytes TreeTrial::payload(int end, int sequence) const {
  return ConstBytes(payloads_).subspan((std::size_t{1} * end * options_.frames + sequence) * options_.payload,
                                       options_.payload);
}

ConstBytes TreeTrial::held(int wire, int sequence) const {
  return wires_[wire].ring[sequence % wires_[wire].ring.size()];
}

void TreeTrial::arrive(const Event& event, Simulation::Tally& tally) {
  Wire& wire = wires_[event.actor];
  if (!sent_[wire.sender * options_.frames + event.sequence]) return;
  if (event.sequence * interval_ + wire.last_exit >= interval_ * options_.frames / 2) {
    ++tally.destroyed;
  } else {
    wire.ring[event.sequence % wire.ring.size()] = frame(wire.sender, event.sequence);
  }
}

void TreeTrial::join(int sum, int sequence) {
  gathered_.clear();
  if (sum < ends_) gathered_ = {held(own(sum), sequence), held(route_from(sum ^ 1), sequence)};
  for (const int input : delays_.sums[sum].inputs) gathered_.push_back(held(input, sequence));
  sent_[sum * options_.frames + sequence] = codec_.join(sequence, gathered_, frame(sum, sequence));
}

void TreeTrial::decode(int end, int sequence, double time) {
  sources_[end] = codec_.decode(end, sequence, held(own(end), sequence), held(route_from(end ^ 1), sequence),
                                held(delays_.ends[end].heard, sequence), decoded_);
  outcomes_[end].record(sources_[end] != TreeCodec::Source::kNone, decoded_, payload(end ^ 1, sequence),
                        time + pace_of(options_.assumptions).per_sum - sequence * interval_);
}

Simulation::Tally TreeTrial::run(const Cut& cut) {
  Simulation::Tally tally{.groups = 1};
  for (Wire& wire : wires_) {
    std::ranges::fill(wire.ring, ConstBytes());
    wire.last_exit = kNever;
    for (const auto& [link, time] : wire.exits) {
      if (cut.takes(link)) wire.last_exit = time;
    }
  }
  sent_.assign(std::size_t{1} * own(ends_) * options_.frames, true);
  outcomes_.assign(ends_, {});
  for (const Event& event : events_) {
    if (event.is_arrival) {
      arrive(event, tally);
    } else if (event.actor < own(0)) {
      join(event.actor, event.sequence);
    } else if (const int end = event.actor - own(0); end < ends_) {
      codec_.encode(end, event.sequence, payload(end, event.sequence), frame(event.actor, event.sequence));
      ++tally.frames;
    } else {
      decode(event.actor - decoder(0), event.sequence, event.time);
    }
  }
  for (int end = 0; end < ends_; ++end) {
    outcomes_[end].add_to(
        tally, group_.count,
        !outcomes_[end].is_back && cut.exposes(network_, delays_.ends[end ^ 1].node, delays_.ends[end].node));
  }
  return tally;
}

}  // namespace hitless::analysis
