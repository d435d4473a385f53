#include "analysis/trial.h"

#include <algorithm>

#include "model/graph.h"

namespace hitless::analysis {

Trial::Trial(const Network& network, const Group& group, const SimulationOptions& options, std::uint64_t seed)
    : network_(network),
      group_(group),
      options_(options),
      timing_(network, group, options.assumptions, Numbering::kOffset),
      signals_(static_cast<int>(group.sources.size())),
      interval_(interval_for(timing_.delivers, options.frames)) {
  for (int signal = 0; signal < signals_; ++signal)
    add_actor(timing_.sends[signal], timing_.sends[signal], {});
  sent_at_.resize(std::size_t{1} * signals_ * options.frames);
  const auto senders = [&](std::vector<int> local, const std::vector<int>& streams) {
    for (const int stream : streams) local.push_back(signals_ + stream);
    return local;
  };
  for (std::size_t i = 0; i < group.streams.size(); ++i)
    add_actor(timing_.streams[i].joins, timing_.streams[i].arrives,
              senders(group.streams[i].signals, group.streams[i].merges));
  add_actor(timing_.decodes, kNever, senders({}, timing_.received));
  std::sort(events_.begin(), events_.end());

  frame_size_ = std::visit([](const auto& codec) { return codec.frame_size(); }, codecs_[0]);
  frames_.resize(codecs_.size() * options.frames * frame_size_);
  payloads_.resize(options.payload * options.frames * signals_);
  fill_randomly(payloads_, seed);
  decoded_.resize(options.payload * signals_);
  for (int signal = 0; signal < signals_; ++signal)
    buffers_.push_back(Bytes(decoded_).subspan(signal * options.payload, options.payload));
}

void Trial::add_actor(double acts, double arrives, const std::vector<int>& inputs) {
  const auto actor = static_cast<int>(codecs_.size());
  if (group_.is_linear()) {
    codecs_.emplace_back(LinearCodec(signals_, options_.payload));
  } else {
    codecs_.emplace_back(Codec(signals_, options_.payload));
  }
  arrivals_.push_back(arrives);
  inputs_.emplace_back();
  outputs_.emplace_back();
  for (const int sender : inputs) {
    inputs_[actor].push_back(static_cast<int>(rings_.size()));
    outputs_[sender].push_back(static_cast<int>(rings_.size()));
    rings_.emplace_back(slots_for(acts - arrivals_[sender], interval_));
  }
  for (int sequence = 0; sequence < options_.frames; ++sequence) {
    events_.push_back({sequence * interval_ + acts, actor, false, sequence});
    if (arrives != kNever) events_.push_back({sequence * interval_ + arrives, actor, true, sequence});
  }
}

Bytes Trial::frame(int sender, int sequence) {
  return Bytes(frames_).subspan((std::size_t{1} * sender * options_.frames + sequence) * frame_size_,
                                frame_size_);
}

Bytes Trial::payload(int signal, int sequence) {
  return Bytes(payloads_).subspan((std::size_t{1} * signal * options_.frames + sequence) * options_.payload,
                                  options_.payload);
}

void Trial::set_last_exits(const Cut& cut) {
  last_exits_.assign(codecs_.size(), kNever);
  for (std::size_t i = 0; i < group_.streams.size(); ++i) {
    double time = timing_.streams[i].leaves;
    NodeId at = group_.streams[i].from;
    for (const SpanId span : group_.streams[i].spans) {
      time += flight_ms(network_, span, options_.assumptions);
      if (cut.takes({span, at})) last_exits_[signals_ + i] = time;
      at = network_.spans[span].far_end(at);
    }
  }
}

void Trial::gather(const Event& event) {
  gathered_.clear();
  for (const int ring : inputs_[event.actor])
    gathered_.push_back(rings_[ring][event.sequence % rings_[ring].size()]);
}

void Trial::arrive(const Event& event, Simulation::Tally& tally) {
  if (!sent_[event.actor * options_.frames + event.sequence]) return;
  if (event.sequence * interval_ + last_exits_[event.actor] >= interval_ * options_.frames / 2) {
    ++tally.destroyed;
    return;
  }
  for (const int ring : outputs_[event.actor])
    rings_[ring][event.sequence % rings_[ring].size()] = frame(event.actor, event.sequence);
}

void Trial::encode(const Event& event) {
  const int signal = event.actor;
  sent_at_[signal * options_.frames + event.sequence] = event.time;
  std::visit(
      [&](const auto& codec) {
        codec.encode(signal, event.sequence, payload(signal, event.sequence), frame(signal, event.sequence));
      },
      codecs_[signal]);
}

void Trial::join(const Event& event) {
  const Bytes out = frame(event.actor, event.sequence);
  auto* linear = std::get_if<LinearCodec>(&codecs_[event.actor]);
  sent_[event.actor * options_.frames + event.sequence] =
      linear != nullptr
          ? linear->join(event.sequence, gathered_, group_.streams[event.actor - signals_].weights, out)
          : std::get<Codec>(codecs_[event.actor]).join(event.sequence, gathered_, out);
}

void Trial::decode(const Event& event) {
  const int sequence = event.sequence;
  const double delivered = event.time + pace_of(options_.assumptions).per_sum;
  const std::vector<bool>& recovered =
      *std::visit([&](auto& codec) { return &codec.decode(sequence, gathered_, buffers_); }, codecs_.back());
  for (int signal = 0; signal < signals_; ++signal)
    outcomes_[signal].record(recovered[signal], buffers_[signal], payload(signal, sequence),
                             delivered - sent_at_[signal * options_.frames + sequence]);
}

void Trial::count_outcomes(const Cut& cut, Simulation::Tally& tally) const {
  if (group_.streams.empty()) {
    for (const Outcome& outcome : outcomes_) outcome.add_to(tally, group_.count, /*is_exposed=*/false);
    return;
  }
  const Stream& last = group_.streams.back();  // Nothing merges it, so it ends at the destination.
  const NodeId destination = nodes_along(network_, last.from, last.spans).back();
  for (int signal = 0; signal < signals_; ++signal) {
    outcomes_[signal].add_to(
        tally, group_.count,
        !outcomes_[signal].is_back && cut.exposes(network_, group_.sources[signal], destination));
  }
}

Simulation::Tally Trial::run(const Cut& cut) {
  Simulation::Tally tally{.groups = 1};
  set_last_exits(cut);
  for (Ring& ring : rings_) std::ranges::fill(ring, ConstBytes());
  sent_.assign(codecs_.size() * options_.frames, true);
  outcomes_.assign(signals_, {});
  for (const Event& event : events_) {
    if (event.is_arrival) {
      arrive(event, tally);
    } else if (event.actor < signals_) {
      encode(event);
      ++tally.frames;
    } else if (gather(event); event.actor + 1 < std::ssize(codecs_)) {
      join(event);
    } else {
      decode(event);
    }
  }
  count_outcomes(cut, tally);
  return tally;
}

}  // namespace hitless::analysis
