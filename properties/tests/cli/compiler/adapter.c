// usage: adapter NUMBER [MODE]
// Answers questions with that one of the predicates in predicates.h, which defines `answer`. A question may
// start with "ids". The mode is `up`, `down`, `zero` or `flush`. With FLUSH in the environment it answers at
// once.
#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "predicates.h"

static void set_mode(const char* mode) {
  fesetround(*mode == 'u'   ? FE_UPWARD
             : *mode == 'd' ? FE_DOWNWARD
             : *mode == 'z' ? FE_TOWARDZERO
                            : FE_TONEAREST);
#ifdef __SSE2__
  _mm_setcsr(*mode == 'f' ? _mm_getcsr() | 0x8040 : _mm_getcsr() & ~0x8040U);
#endif
}

int main(int argc, char** argv) {
  const int is_waited_for = getenv("FLUSH") != NULL;
  char line[8192];
  while (fgets(line, sizeof line, stdin)) {
    uint64_t ids[64] = {0}, *id = ids;
    double coordinates[256] = {0}, *x = coordinates;
    char* const sites = strstr(line, "sites");
    for (char* at = line; (at = strpbrk(at, "0123456789")) && at < sites;) *id++ = strtoull(at, &at, 10);
    for (char* at = sites; (at = strpbrk(at, "-0123456789IN"));) *x++ = strtod(at, &at);
    set_mode(argc > 2 ? argv[2] : "");
    const int sign = answer(atoi(argv[1]), ids, coordinates);
    set_mode("");
    printf("%d\n", sign);
    if (is_waited_for) fflush(stdout);
  }
  return 0;
}
