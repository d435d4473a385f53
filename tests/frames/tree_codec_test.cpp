#include <algorithm>
#include <array>
#include <vector>

#include <gtest/gtest.h>

#include "hitless/errors.h"
#include "hitless/frames.h"
#include "tests/support/random.h"

namespace hitless {
namespace {

// All the ends of a group at one node of the tree.
class TreeHub {
 public:
  using Buffer = std::vector<std::byte>;
  static constexpr std::uint64_t kSequence = 77;

  TreeHub(int connections, std::size_t size)
      : codec(connections, size),
        payloads(2 * connections, Buffer(size)),
        sent(2 * connections, Buffer(codec.frame_size())),
        decoded(size) {
    test::Random random(size);
    for (int end = 0; end < 2 * connections; ++end) {
      for (std::byte& byte : payloads[end]) byte = static_cast<std::byte>(random.between(0, 255));
      codec.encode(end, kSequence, payloads[end], sent[end]);
    }
  }

  // The `deaf` ends receive nothing on their routes.
  TreeCodec::Source decode_at(int end, const std::vector<int>& deaf) {
    const auto received = [&](int at) {
      return std::ranges::count(deaf, at) > 0 ? ConstBytes() : ConstBytes(sent[at ^ 1]);
    };
    std::vector<Buffer> put = sent;
    std::vector<ConstBytes> others;
    for (int i = 0; i < std::ssize(sent); ++i) {
      EXPECT_TRUE(codec.join(kSequence, std::array{ConstBytes(sent[i]), received(i)}, put[i]));
      if (i != end) others.emplace_back(put[i]);
    }
    Buffer heard(codec.frame_size());
    EXPECT_TRUE(codec.join(kSequence, others, heard));
    return codec.decode(end, kSequence, sent[end], received(end), heard, decoded);
  }

  TreeCodec codec;
  std::vector<Buffer> payloads, sent;
  Buffer decoded;
};

TEST(TreeCodec, RecoversFromACutOfOneDirectionOrBoth) {
  using Source = TreeCodec::Source;
  for (const auto& [connections, size] : {std::pair(1, 1), {3, 70}, {32, 9}, {35, 200}}) {
    TreeHub hub(connections, size);
    for (const int end : {0, 2 * connections - 1}) {
      const auto check = [&](const std::vector<int>& deaf, Source source) {
        std::ranges::fill(hub.decoded, std::byte{});
        EXPECT_EQ(hub.decode_at(end, deaf), source);
        EXPECT_EQ(hub.decoded, hub.payloads[end ^ 1]);
      };
      check({}, Source::kRoute);
      check({end ^ 1}, Source::kRoute);
      check({end}, Source::kTreeAndOwn);
      check({end, end ^ 1}, Source::kTree);
    }
  }
}

TEST(TreeCodec, GivesNothingRatherThanAWrongFrame) {
  TreeHub hub(2, 16);
  EXPECT_EQ(hub.decode_at(0, {0, 3}), TreeCodec::Source::kNone);
  EXPECT_EQ(hub.codec.decode(0, 78, hub.sent[0], hub.sent[1], hub.sent[1], hub.decoded),
            TreeCodec::Source::kNone);
  EXPECT_EQ(hub.codec.decode(0, 77, hub.sent[0], hub.sent[2], {}, hub.decoded), TreeCodec::Source::kNone);
  EXPECT_EQ(hub.decoded, TreeHub::Buffer(16));
  EXPECT_FALSE(hub.codec.join(78, std::array{ConstBytes(hub.sent[0]), ConstBytes()}, hub.sent[1]));
}

TEST(TreeCodec, RefusesWhatDoesNotFit) {
  EXPECT_THROW(TreeCodec(0, 8), InputError);
  TreeHub hub(2, 16);
  EXPECT_THROW(hub.codec.decode(4, 77, {}, {}, {}, hub.decoded), InputError);
  EXPECT_THROW(hub.codec.decode(0, 77, {}, hub.payloads[0], {}, hub.decoded), InputError);
  hub.sent[1][24] = std::byte{0x10};
  EXPECT_THROW(hub.codec.decode(0, 77, {}, hub.sent[1], {}, hub.decoded), InputError);
}

}  // namespace
}  // namespace hitless
