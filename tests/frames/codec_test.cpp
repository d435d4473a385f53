#include <numeric>

#include <gmock/gmock.h>

#include "hitless/hitless.h"
#include "model/decoding.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

using Buffer = std::vector<std::byte>;

Buffer random_bytes(Random& random, std::size_t size) {
  Buffer bytes(size);
  for (std::byte& byte : bytes) byte = static_cast<std::byte>(random.between(0, 255));
  return bytes;
}

// One frame of each signal through the group. A signal that is not recovered comes back empty.
std::vector<Buffer> push(Codec& codec, const Group& group, const std::vector<Buffer>& payloads,
                         const std::vector<SpanId>& cut) {
  std::vector<Buffer> local(payloads.size(), Buffer(codec.frame_size()));
  for (int i = 0; i < std::ssize(local); ++i) codec.encode(i, 7, payloads[i], local[i]);
  std::vector<Buffer> carried;
  for (const Stream& stream : group.streams) {
    std::vector<ConstBytes> inputs;
    for (const int signal : stream.signals) inputs.emplace_back(local[signal]);
    for (const int input : stream.merges) inputs.emplace_back(carried[input]);
    Buffer frame(codec.frame_size());
    if (!codec.join(7, inputs, frame) || std::ranges::find_first_of(stream.spans, cut) != stream.spans.end())
      frame.clear();
    carried.push_back(std::move(frame));
  }
  std::vector<ConstBytes> received;
  for (const int stream : received_streams(group)) received.emplace_back(carried[stream]);
  std::vector<Buffer> decoded(payloads.size(), Buffer(payloads[0].size()));
  const std::vector<bool>& recovered =
      codec.decode(7, received, std::vector<Bytes>(decoded.begin(), decoded.end()));
  for (std::size_t i = 0; i < decoded.size(); ++i) decoded[i].resize(recovered[i] ? decoded[i].size() : 0);
  return decoded;
}

// Against the verifier's own rank, and against the recipes that recover() gives.
void check_cut(Codec& codec, const Group& group, const std::vector<Buffer>& payloads,
               const std::vector<SpanId>& cut, int& losses) {
  const std::vector<Buffer> decoded = push(codec, group, payloads, cut);
  const Recovery recovery = recover(group, cut);
  std::vector<int> dead;
  for (int i = 0; i < std::ssize(group.streams); ++i) {
    if (std::ranges::find_first_of(group.streams[i].spans, cut) != group.streams[i].spans.end())
      dead.push_back(i);
  }
  EXPECT_EQ(decoded == payloads, Decoder(group).rank(dead) == group.sources.size());
  losses += decoded == payloads ? 0 : 1;
  for (std::size_t signal = 0; signal < decoded.size(); ++signal) {
    EXPECT_EQ(decoded[signal], recovery.signals[signal].empty() ? Buffer() : payloads[signal]);
    std::vector<int> odd(decoded.size());
    for (const int stream : recovery.signals[signal]) {
      for (const int held : recovery.streams[stream]) odd[held] ^= 1;
    }
    EXPECT_EQ(odd[signal], std::accumulate(odd.begin(), odd.end(), 0));
  }
}

TEST(Codec, PlannedGroupsDeliverTheirBytesUnderAnyOneCutAndNeverWrongOnesUnderTwo) {
  int losses = 0;
  int with_copies = 0;
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network =
        seed % 2 == 0 ? random_multigraph(random, 6, 13, 3) : random_necked_graph(random, 3);
    const Plan plan = plan_network(network, {.scheme = Scheme::kCdc, .max_group = 3}).plan;
    for (const Group& group : plan.destinations.at(0).groups) {
      const std::size_t size = random.between(1, 300);
      Codec codec(static_cast<int>(group.sources.size()), size);
      std::vector<Buffer> payloads(group.sources.size());
      for (Buffer& payload : payloads) payload = random_bytes(random, size);
      for (const SpanId span : network.spans.ids()) {
        EXPECT_EQ(push(codec, group, payloads, {span}), payloads);
        check_cut(codec, group, payloads, {span, SpanId{random.between(0, network.spans.size() - 1)}},
                  losses);
      }
      with_copies += has_copies(group) ? 1 : 0;
    }
  }
  EXPECT_GT(losses, 50);
  EXPECT_GT(with_copies, 0);
}

TEST(Codec, AGroupMayHaveMoreSignalsThanAWordHasBits) {
  constexpr int kSignals = 130;
  Group star{1, std::vector<NodeId>(kSignals), {{{}, {}, {}, {SpanId{kSignals}}}}};
  Random random(1);
  std::vector<Buffer> payloads(kSignals);
  for (int signal = 0; signal < kSignals; ++signal) {
    star.streams[0].signals.push_back(signal);
    star.streams.push_back({{}, {signal}, {}, {SpanId{signal}}});
    payloads[signal] = random_bytes(random, 5);
  }
  Codec codec(kSignals, 5);
  for (const int span : {0, 63, 64, 129, 130})
    EXPECT_EQ(push(codec, star, payloads, {SpanId{span}}), payloads);
  EXPECT_EQ(recover(star, std::vector{SpanId{129}}).signals[129].size(), kSignals);
}

TEST(Codec, AFrameIsAsDocumentedAndAStaleOneIsMissing) {
  Codec codec(2, 1);
  Buffer frame(17);
  Buffer out(17);
  codec.encode(1, 0x0304, Buffer{std::byte{9}}, frame);
  EXPECT_EQ(std::string(reinterpret_cast<const char*>(frame.data()), 17),
            std::string("\x09\x04\x03\0\0\0\0\0\0\x02\0\0\0\0\0\0\0", 17));
  const std::vector<ConstBytes> inputs{frame};
  EXPECT_TRUE(codec.join(0x0304, inputs, out));
  EXPECT_FALSE(codec.join(0x0305, inputs, out));
  frame[9] = std::byte{4};
  EXPECT_THROW(codec.join(0x0304, inputs, out), InputError);
  EXPECT_THROW(codec.encode(2, 0, Buffer(1), frame), InputError);
  EXPECT_THROW(codec.encode(0, 0, Buffer(2), frame), InputError);
  EXPECT_THROW((void)recover({1, {NodeId{0}}, {{{}, {0}, {0}, {}}}}, {}), InputError);
}

}  // namespace
}  // namespace hitless::test
