#include "cli/heap.h"

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace hitless::cli {

#ifdef __GLIBC__
namespace {

// The most that glibc would raise its own two thresholds to, as it saw large blocks freed.
constexpr int kLargestHeapBlock = 32 << 20;
constexpr int kMostKeptFree = 2 * kLargestHeapBlock;

constexpr std::size_t kHugePage = 2 << 20;
constexpr std::size_t kHugeBytes = 8 * kHugePage;  // More gains nothing measurable.

}  // namespace

void keep_freed_memory() {
  mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
  mallopt(M_TRIM_THRESHOLD, kMostKeptFree);
}

// The advice outlasts the block. What lies before the first whole huge page is then held, and never touched,
// so that the next allocations pass over it.
void start_heap_on_huge_pages() {
  auto* const block = static_cast<std::byte*>(std::malloc(kHugePage + kHugeBytes));
  if (block == nullptr) return;
  const std::size_t lead = kHugePage - reinterpret_cast<std::uintptr_t>(block) % kHugePage;
  const bool advised = madvise(block + lead, kHugeBytes, MADV_HUGEPAGE) == 0;
  std::free(block);
  thread_local std::vector<std::byte> passed_over;
  if (advised) passed_over.reserve(lead);
}
#else
void keep_freed_memory() {}
void start_heap_on_huge_pages() {}
#endif

}  // namespace hitless::cli
