#pragma once

// Compiles a function for wider vectors as well, and picks at load time. All give the same bits.
// The choice runs before a thread sanitizer is ready, so such builds go without.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define HITLESS_VECTOR_CODE __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define HITLESS_VECTOR_CODE
#endif
