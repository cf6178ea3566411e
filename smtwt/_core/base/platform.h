/* What differs between compilers and operating systems. */
#ifndef SMTWT_PLATFORM_H
#define SMTWT_PLATFORM_H

/* Marks the branch for an option that few problems have, so that it stays out of the hot path. */
#ifdef __GNUC__
#define smtwt_seldom(condition) __builtin_expect(!!(condition), 0)
#else
#define smtwt_seldom(condition) (condition)
#endif

/* The number of the lowest bit that is set. There must be one. */
#ifdef __GNUC__
#define smtwt_lowest_bit(bits) __builtin_ctzll(bits)
#else
#include <intrin.h>
static inline int smtwt_lowest_bit(unsigned long long bits) {
    unsigned long index;
    _BitScanForward64(&index, bits);
    return (int)index;
}
#endif

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#define NOMINMAX
#include <windows.h>
static inline double smtwt_now(void) {
    LARGE_INTEGER count, frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    return (double)count.QuadPart / (double)frequency.QuadPart;
}
#else
#include <time.h>
static inline double smtwt_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
#endif

/* A lock for steps that never wait for anything else, and so least of all for the GIL. */
#ifdef _WIN32
static inline void smtwt_lock(long *flag) {
    while (InterlockedExchange(flag, 1)) SwitchToThread();
}
#define smtwt_unlock(flag) InterlockedExchange(flag, 0)
#else
#include <sched.h>
static inline void smtwt_lock(long *flag) {
    while (__atomic_exchange_n(flag, 1, __ATOMIC_ACQUIRE)) sched_yield();
}
#define smtwt_unlock(flag) __atomic_store_n(flag, 0, __ATOMIC_RELEASE)
#endif

/* Large pages make a large block far quicker to touch, and to jump about in. */
#ifdef __linux__
#include <sys/mman.h>
#endif
static inline void smtwt_prefer_large_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t skipped = 4096 - (size_t)block % 4096;
    if (size >= (size_t)1 << 23) madvise((char *)block + skipped, size - skipped, MADV_HUGEPAGE);
#else
    (void)block, (void)size;
#endif
}

static inline int smtwt_has_avx2(void) {
#if defined(_WIN32) && defined(PF_AVX2_INSTRUCTIONS_AVAILABLE)
    return IsProcessorFeaturePresent(PF_AVX2_INSTRUCTIONS_AVAILABLE) != 0;
#elif defined(__x86_64__) && defined(__GNUC__)
    return __builtin_cpu_supports("avx2") != 0;
#else
    return 0;
#endif
}

#endif
