#include "frames/outage.h"

#include "model/decoding.h"

namespace hitless::frames {

Outage::Outage(const Group& group) : group_(group), received_(received_streams(group)) {}

// A local signal can only add its own bit, so it can be joined last.
void Outage::cut(const std::vector<bool>& streams) {
  const auto signals = static_cast<int>(group_.sources.size());
  contents_.reset(group_.streams.size(), signals);
  for (int i = 0; i < contents_.size(); ++i) {
    if (streams[i]) continue;
    inputs_ = group_.streams[i].merges;
    join_masks(contents_, inputs_, contents_[i]);
    for (const int signal : group_.streams[i].signals) set(contents_[i], signal);
  }
  solver_.solve(contents_, received_, signals);
}

}  // namespace hitless::frames
