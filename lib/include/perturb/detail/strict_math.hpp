// Included by the headers whose inline code has error bounds. Refuses the flags that those do not survive.
#pragma once

#include <perturb/detail/platform.hpp>

#ifdef PERTURB_FAST_MATH
#error \
    "perturb's inline signs and intervals cannot be compiled with -ffast-math (or -Ofast, -fassociative-math, -ffinite-math-only): their error bounds assume that sums are not reordered and that NaN and infinity can be detected. Add -fno-fast-math for the files that use them. The headers of the algorithms need no such flag."

// No macro tells of -fno-honor-nans or -fno-honor-infinities alone, but a warning does.
#elif defined(__has_warning)
#if __has_warning("-Wnan-infinity-disabled")
#pragma clang diagnostic push
#pragma clang diagnostic error "-Wnan-infinity-disabled"
static_assert(!__builtin_isnan(0.0), "perturb's inline signs cannot be compiled with -fno-honor-nans");
static_assert(!__builtin_isinf(0.0), "perturb's inline signs cannot be compiled with -fno-honor-infinities");
#pragma clang diagnostic pop
#endif
#endif
