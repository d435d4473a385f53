#include <gmock/gmock.h>

#include "hitless/hitless.h"
#include "model/decoding.h"
#include "model/gf256.h"
#include "model/linear_decoding.h"
#include "tests/support/linear_groups.h"

namespace hitless::test {
namespace {

using Frame = std::vector<std::byte>;
using Weights = std::vector<std::uint8_t>;

// One frame of each signal through a group, with a codec for each stream that lasts from cut to cut.
class LinearRun {
 public:
  LinearRun(const Group& group, std::size_t size, Random& random)
      : group_(group), decoder_(static_cast<int>(group.sources.size()), size) {
    for (int signal = 0; signal < std::ssize(group.sources); ++signal) {
      for (std::byte& byte : payloads_.emplace_back(size))
        byte = static_cast<std::byte>(random.between(0, 255));
      decoder_.encode(signal, 7, payloads_.back(), local_.emplace_back(decoder_.frame_size()));
    }
    for (std::size_t i = 0; i < group.streams.size(); ++i)
      joins_.emplace_back(static_cast<int>(group.sources.size()), size);
  }

  // Holds the bytes to what recover() says, and returns whether every signal arrived.
  bool check(const std::vector<int>& cut) {
    const Recovery recovery = recover(group_, spans_under(cut));
    carry(cut);
    for (std::size_t i = 0; i < carried_.size(); ++i) {
      EXPECT_EQ(carried_[i].empty(), recovery.streams[i].empty());
      if (!carried_[i].empty())
        expect_sum(carried_[i], local_, recovery.streams[i], recovery.stream_weights[i]);
    }
    std::vector<ConstBytes> received;
    for (const int stream : received_streams(group_)) received.emplace_back(carried_[stream]);
    std::vector<Frame> decoded(payloads_.size(), Frame(payloads_[0].size()));
    const std::vector<bool>& recovered =
        decoder_.decode(7, received, std::vector<Bytes>(decoded.begin(), decoded.end()));
    for (std::size_t i = 0; i < decoded.size(); ++i) {
      EXPECT_EQ(recovered[i], !recovery.signals[i].empty());
      EXPECT_EQ(decoded[i], recovered[i] ? payloads_[i] : Frame(decoded[i].size()));
      if (recovered[i]) expect_sum(local_[i], carried_, recovery.signals[i], recovery.signal_weights[i]);
    }
    return std::ranges::count(recovered, false) == 0;
  }

 private:
  void carry(const std::vector<int>& cut) {
    carried_.assign(group_.streams.size(), Frame(decoder_.frame_size()));
    for (int i = 0; i < std::ssize(carried_); ++i) {
      const Stream& stream = group_.streams[i];
      std::vector<ConstBytes> inputs;
      for (const int signal : stream.signals) inputs.emplace_back(local_[signal]);
      for (const int input : stream.merges) inputs.emplace_back(carried_[input]);
      if (!joins_[i].join(7, inputs, stream.weights, carried_[i]) || std::ranges::count(cut, i) > 0)
        carried_[i].clear();
    }
  }

  // Of the payload and the coefficients alike, byte by byte.
  void expect_sum(const Frame& frame, const std::vector<Frame>& frames, const std::vector<int>& terms,
                  const Weights& weights) const {
    Frame sum(frame.size());
    for (std::size_t k = 0; k < terms.size(); ++k) {
      for (std::size_t i = 0; i < sum.size(); ++i)
        sum[i] ^= std::byte{gf256::product(weights[k], static_cast<std::uint8_t>(frames[terms[k]][i]))};
    }
    sum[payloads_[0].size()] = std::byte{7};
    EXPECT_EQ(frame, sum);
  }

  const Group& group_;
  LinearCodec decoder_;
  std::vector<LinearCodec> joins_;
  std::vector<Frame> payloads_, local_, carried_;
};

TEST(LinearCodec, DeliversAllJustWhenTheRankIsFullAndNeverAWrongByte) {
  int whole = 0;
  int partial = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Group group = random_linear_group(random, seed == 0 ? kMaxLinearSignals : random.between(1, 16));
    LinearRun run(group, seed == 1 ? 0 : random.between(1, 200), random);
    for (const int odds : {1000, 1000, 20, 8, 1, 1000}) {
      const std::vector<int> cut = random_streams(random, group, odds);
      const bool is_whole = run.check(cut);
      EXPECT_EQ(is_whole, LinearDecoder(group).rank(cut) == group.sources.size());
      ++(is_whole ? whole : partial);
    }
  }
  EXPECT_GT(whole, 50);
  EXPECT_GT(partial, 30);
}

TEST(LinearCodec, ASignalThatArrivesUncodedIsThatOneStream) {
  const Group group{1,
                    std::vector<NodeId>(2),
                    {{{}, {0, 1}, {}, {SpanId{0}}, {1, 2}},
                     {{}, {0}, {}, {SpanId{1}}, {1}},
                     {{}, {1}, {}, {SpanId{2}}, {1}}}};
  EXPECT_EQ(recover(group, {}).signals, (std::vector<std::vector<int>>{{1}, {2}}));
  EXPECT_EQ(recover(group, std::vector{SpanId{2}}).signal_weights, (std::vector<Weights>{{1}, {142, 142}}));
}

TEST(LinearCodec, AFrameIsAsDocumentedAndBadCallsLeaveNoTrace) {
  LinearCodec codec(2, 1);
  Frame frame(11);
  Frame out(11);
  const auto text = [&] { return std::string(reinterpret_cast<const char*>(out.data()), out.size()); };
  codec.encode(1, 0x0304, Frame{std::byte{0x80}}, frame);
  const std::vector<ConstBytes> inputs{frame, {}};
  EXPECT_TRUE(codec.join(0x0304, inputs, Weights{2, 9}, out));
  EXPECT_EQ(text(), std::string("\x1D\x04\x03\0\0\0\0\0\0\0\x02", 11));
  EXPECT_THROW(codec.join(0x0304, inputs, Weights{1, 0}, out), InputError);
  EXPECT_THROW(codec.join(0x0304, inputs, Weights{1, 0}, out), InputError);
  EXPECT_TRUE(codec.join(0x0304, inputs, Weights{1, 9}, out));
  EXPECT_EQ(out, frame);
  EXPECT_THROW(codec.join(0x0305, std::vector<ConstBytes>{frame, Frame(3)}, Weights{1, 9}, out), InputError);
  EXPECT_FALSE(codec.join(0x0305, inputs, Weights{1, 9}, out));
  EXPECT_FALSE(codec.join(0x0304, std::vector<ConstBytes>{frame, frame}, Weights{5, 5}, out));
  EXPECT_FALSE(codec.join(0x0304, {}, {}, out));
  EXPECT_THROW(codec.join(0x0304, inputs, Weights{1}, out), InputError);
  EXPECT_THROW(codec.encode(-1, 0, Frame(1), frame), InputError);
  EXPECT_THROW(codec.decode(0, inputs, {}), InputError);
  EXPECT_THROW(LinearCodec(0, 1), InputError);
  EXPECT_THROW((void)recover({1, {NodeId{0}}, {{{}, {0}, {}, {}, {1, 1}}}}, {}), InputError);
}

}  // namespace
}  // namespace hitless::test
