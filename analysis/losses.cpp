#include "analysis/losses.h"

#include <algorithm>

#include "frames/coefficients.h"
#include "frames/outage.h"
#include "model/decoding.h"

namespace hitless::analysis {
namespace {

class XorLosses final : public Losses {
 public:
  explicit XorLosses(const Group& group) : group_(group), outage_(group) {}

  const std::vector<int>& without(std::span<const int> streams) override {
    is_cut_.assign(group_.streams.size(), false);
    for (const int stream : streams) is_cut_[stream] = true;
    outage_.cut(is_cut_);
    lost_.clear();
    for (int signal = 0; signal < std::ssize(group_.sources); ++signal) {
      if (outage_.recipe(signal).empty()) lost_.push_back(signal);
    }
    return lost_;
  }

 private:
  const Group& group_;
  frames::Outage outage_;
  std::vector<bool> is_cut_;
  std::vector<int> lost_;
};

// A signal is lost if it is nonzero in some x that leaves the destination with only zeros. Cutting the
// streams F is adding to them errors e that make them 0. Eliminating x from the received streams, once, gives
//   x = D e and H e = 0 (all is received as 0),   and W e for what the streams then carry.
// So the lost signals are the support of D e over the e on F with H e = 0 and (W e)[F] = 0. That system has
// one unknown for each stream that is cut, however large the group.
class LinearLosses final : public Losses {
 public:
  explicit LinearLosses(const Group& group) : signals_(static_cast<int>(group.sources.size())) {
    streams_.reset(group.streams.size(), signals_ + group.streams.size());
    for (int i = 0; i < streams_.rows(); ++i) {
      streams_[i][signals_ + i] = 1;
      frames::join_coefficients(group.streams[i], i, streams_);
    }
    std::vector<int> received = received_streams(group);
    frames::Matrix reduced = streams_;
    const std::vector<int> pivots = frames::reduce(reduced, received, signals_);
    for (int i = 0; i < streams_.rows(); ++i) {
      for (int signal = 0; signal < signals_; ++signal)
        frames::add_multiple(streams_[i], streams_[i][signal], reduced[pivots[signal]]);
    }
    std::erase_if(received, [&](int row) { return std::ranges::find(pivots, row) != pivots.end(); });
    checks_ = static_cast<int>(received.size());
    received.insert(received.end(), pivots.begin(), pivots.end());
    effects_.reset(group.streams.size(), received.size());
    for (int i = 0; i < effects_.rows(); ++i) {
      for (int k = 0; k < effects_.columns(); ++k) effects_[i][k] = reduced[received[k]][signals_ + i];
    }
  }

  // Each error is a row: its columns of W, H and D. Rows that eliminate to 0 but for D span the solutions.
  const std::vector<int>& without(std::span<const int> streams) override {
    const auto errors = static_cast<int>(streams.size());
    const int equations = errors + checks_;
    system_.reset(errors, equations + signals_);
    for (int i = 0; i < errors; ++i) {
      for (int k = 0; k < errors; ++k) system_[i][k] = streams_[streams[k]][signals_ + streams[i]];
      std::ranges::copy(effects_[streams[i]], system_[i].begin() + errors);
    }
    support_.assign(signals_, 0);
    for (int i = 0; i < errors; ++i) {
      const frames::ConstRow row = system_[i];
      if (const int pivot = frames::first_nonzero(row.first(equations)); pivot < equations) {
        eliminate(i, pivot);
      } else {
        for (int signal = 0; signal < signals_; ++signal) support_[signal] |= row[equations + signal];
      }
    }
    lost_.clear();
    for (int signal = 0; signal < signals_; ++signal) {
      if (support_[signal] != 0) lost_.push_back(signal);
    }
    return lost_;
  }

 private:
  void eliminate(int row, int pivot) {
    const frames::Element scale = gf256::inverse(system_[row][pivot]);
    for (int later = row + 1; later < system_.rows(); ++later) {
      if (const frames::Element entry = system_[later][pivot]; entry != 0)
        frames::add_multiple(system_[later], gf256::product(entry, scale), system_[row]);
    }
  }

  int signals_;
  int checks_ = 0;          // The rows of H.
  frames::Matrix streams_;  // W, after a column for each signal.
  frames::Matrix effects_;  // By stream: its columns of H and D.
  frames::Matrix system_;
  std::vector<frames::Element> support_;
  std::vector<int> lost_;
};

}  // namespace

std::unique_ptr<Losses> losses_of(const Group& group) {
  if (group.is_linear()) return std::make_unique<LinearLosses>(group);
  return std::make_unique<XorLosses>(group);
}

}  // namespace hitless::analysis
