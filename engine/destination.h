// All that the engine holds for one destination: its problem, where it stands, and what has been learnt.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/schedule.h"

namespace hitless::engine {

// Its parts refer to each other, so it stays where it was made.
struct Destination {
  struct Stage {
    pricing::MethodChoice methods;
    Forecast forecast;
  };

  // `legs` are as for an Instance.
  Destination(const Network& network, const pricing::Incidence& incidence, std::span<const Demand> legs,
              const Options& options);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;

  // Starts again from 1+1, with all that has been learnt. Only its sources may have traffic.
  void set_traffic(const Traffic& traffic);
  // Starts again under another scheme, which it goes straight to, from 1+1 or from a plan of that scheme.
  void start_again(Scheme scheme, const DestinationPlan* plan);

  Instance instance;
  Standing standing;
  std::vector<Stage> stages;  // As in the instance, once a campaign has chosen them.
  bool stays_warm = false;    // Whether to keep the workspace of the last stage.
  std::unique_ptr<Workspace> workspace;
};

}  // namespace hitless::engine
