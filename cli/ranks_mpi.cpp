// Every rank talks only to the first. That one answers on a thread of its own, so that the others need not
// wait while it solves.
#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <cstdlib>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include <mpi.h>

#include "cli/ranks.h"
#include "hitless/errors.h"

namespace hitless::cli {
namespace {

enum Tag : int { kClaim, kShare, kAnswer, kBytes };

constexpr std::size_t kMaxMessageBytes = std::size_t{1} << 30;  // MPI counts in an int.
// MPI's own waits spin, which would take a core from the planning.
constexpr std::chrono::microseconds kPollInterval{100};

void send_number(std::uint64_t number, int rank, Tag tag) {
  MPI_Send(&number, 1, MPI_UINT64_T, rank, tag, MPI_COMM_WORLD);
}

std::uint64_t receive_number(int rank, int tag) {
  std::uint64_t number = 0;
  MPI_Recv(&number, 1, MPI_UINT64_T, rank, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return number;
}

void send_bytes(const std::string& bytes, int rank, Tag tag) {
  send_number(bytes.size(), rank, tag);
  for (std::size_t at = 0; at < bytes.size(); at += kMaxMessageBytes)
    MPI_Send(&bytes[at], static_cast<int>(std::min(kMaxMessageBytes, bytes.size() - at)), MPI_BYTE, rank,
             kBytes, MPI_COMM_WORLD);
}

std::string receive_bytes(int rank, Tag tag) {
  std::string bytes(receive_number(rank, tag), '\0');
  for (std::size_t at = 0; at < bytes.size(); at += kMaxMessageBytes)
    MPI_Recv(&bytes[at], static_cast<int>(std::min(kMaxMessageBytes, bytes.size() - at)), MPI_BYTE, rank,
             kBytes, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return bytes;
}

// Polls for a message, and sleeps briefly if there is none.
std::optional<MPI_Status> poll() {
  int found = 0;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &status);
  if (found != 0) return status;
  std::this_thread::sleep_for(kPollInterval);
  return std::nullopt;
}

class OtherRank final : public Ranks {
 public:
  explicit OtherRank(int size) : size_(size) {}
  ~OtherRank() override { MPI_Finalize(); }

  [[nodiscard]] bool is_first() const override { return false; }
  void abort(int code) override { MPI_Abort(MPI_COMM_WORLD, code); }

  std::size_t claim() override {
    const std::lock_guard lock(mutex_);
    send_number(0, 0, kClaim);
    while (!poll()) {
    }
    return receive_number(0, kAnswer);
  }

  std::vector<std::string> share(std::string bytes) override {
    send_bytes(bytes, 0, kShare);
    while (!poll()) {
    }
    std::vector<std::string> all(size_);
    for (std::string& one : all) one = receive_bytes(0, kAnswer);
    return all;
  }

 private:
  int size_;
  std::mutex mutex_;
};

class FirstRank final : public Ranks {
 public:
  explicit FirstRank(int size)
      : shared_(size), server_([this](const std::stop_token& stop) { serve(stop); }) {}
  ~FirstRank() override {
    server_ = {};
    MPI_Finalize();
  }

  [[nodiscard]] bool is_first() const override { return true; }
  void abort(int code) override {
    server_ = {};
    MPI_Abort(MPI_COMM_WORLD, code);
  }

  std::size_t claim() override { return next_++; }

  std::vector<std::string> share(std::string bytes) override {
    std::unique_lock lock(mutex_);
    shared_[0] = std::move(bytes);
    ++arrived_;
    answered_.wait(lock, [&] { return !answer_.empty(); });
    return std::exchange(answer_, {});
  }

 private:
  void serve(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      const std::optional<MPI_Status> message = poll();
      if (message && message->MPI_TAG == kClaim) {
        receive_number(message->MPI_SOURCE, kClaim);
        send_number(claim(), message->MPI_SOURCE, kAnswer);
        continue;
      }
      const std::lock_guard lock(mutex_);
      if (message) {
        shared_[message->MPI_SOURCE] = receive_bytes(message->MPI_SOURCE, kShare);
        ++arrived_;
      }
      if (arrived_ == shared_.size()) answer_all();
    }
  }

  void answer_all() {
    next_ = arrived_ = 0;
    for (int rank = 1; rank < std::ssize(shared_); ++rank) {
      for (const std::string& bytes : shared_) send_bytes(bytes, rank, kAnswer);
    }
    answer_ = std::exchange(shared_, std::vector<std::string>(shared_.size()));
    answered_.notify_one();
  }

  std::atomic<std::size_t> next_ = 0;
  std::mutex mutex_;  // Guards the three members below.
  std::vector<std::string> shared_, answer_;
  std::size_t arrived_ = 0;
  std::condition_variable answered_;
  std::jthread server_;
};

}  // namespace

// Starting MPI takes longer than most plans, so it is done only under a launcher.
std::unique_ptr<Ranks> join_ranks() {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr && std::getenv("PMIX_RANK") == nullptr &&
      std::getenv("PMI_RANK") == nullptr)
    return nullptr;
  int support = 0;
  int rank = 0;
  int size = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &support);
  if (support < MPI_THREAD_SERIALIZED) throw InputError("this MPI library does not allow threads");
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (rank == 0) return std::make_unique<FirstRank>(size);
  return std::make_unique<OtherRank>(size);
}

}  // namespace hitless::cli
