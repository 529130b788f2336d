// Times an emitted predicate beside Shewchuk's, on a file of doubles. Both are called through a pointer.
// Compile with -DNAME=orient2d -DSITES=3 -DSIZE=2, and ours.h on the include path, which defines `ours`.
#include <stdio.h>
#include <time.h>

#include "ours.h"

#if SITES == 3
#define EACH(f) f(0), f(1), f(2)
#elif SITES == 4
#define EACH(f) f(0), f(1), f(2), f(3)
#else
#define EACH(f) f(0), f(1), f(2), f(3), f(4)
#endif
#define PARAMETER(s) const double*
#define ARGUMENT(s) (x + (s) * SIZE)

// His predicates.c comes without a header.
void exactinit(void);
double NAME(EACH(PARAMETER));

static int (*volatile our_function)(EACH(PARAMETER)) = ours;
static double (*volatile his_function)(EACH(PARAMETER)) = NAME;
static double numbers[1 << 19];
static int signs[2][1 << 16];

static double nanoseconds_per_call(int peer, int calls) {
  const clock_t start = clock();
  int passes = 0;
  for (; clock() - start < CLOCKS_PER_SEC / 200; ++passes) {
    const double* x = numbers;
    for (int i = 0; !peer && i < calls; ++i, x += SITES * SIZE) signs[0][i] = our_function(EACH(ARGUMENT));
    for (int i = 0; peer && i < calls; ++i, x += SITES * SIZE) {
      const double value = his_function(EACH(ARGUMENT));
      signs[1][i] = (value > 0) - (value < 0);
    }
  }
  return 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC / passes / calls;
}

int main(void) {
  const int calls =
      (int)fread(numbers, sizeof(double[SITES][SIZE]), sizeof signs[0] / sizeof(int) / 2, stdin);
  double best[2] = {HUGE_VAL, HUGE_VAL};
  exactinit();
  for (int round = 0; round < 40; ++round)
    best[round % 2] = fmin(best[round % 2], nanoseconds_per_call(round % 2, calls));
  if (calls == 0 || memcmp(signs[0], signs[1], sizeof signs[0]) != 0)
    return fputs("the signs differ\n", stderr), 1;
  printf("%.1f ns | %.1f ns | %.2f\n", best[0], best[1], best[1] / best[0]);
  return 0;
}
