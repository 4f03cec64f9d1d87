#include <stdlib.h>
#include <stdio.h>
#define T(name, value) ({ static double v_; static int k_; if (__builtin_expect(!k_,0)) { const char *e_ = getenv("T_" #name); v_ = e_ ? atof(e_) : (value); k_ = 1; } v_; })
extern long tune_counts[8];
#define COUNT(i, n) (tune_counts[i] += (n))
