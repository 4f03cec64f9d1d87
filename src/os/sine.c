/* These take the place of the C library's sine and cosine, on every system. Libraries differ in the
 * last bit, and that is enough to break a tie in the mesh of a symmetric surface the other way.
 * The error is below 0.502 of the last bit. */
#include <math.h>
#include <stdbool.h>

void sincos(double x, double *sine, double *cosine);

/* The library's own, by other names, for arguments from LARGEST on. */
#ifdef __GLIBC__
double sinf64(double x), cosf64(double x);
#define LARGE(function, x) function##f64(x)
#else
#define LARGE(function, x) (double)function##l(x)
#endif

static const double LARGEST = 1e6, SMALLEST = 1e-9;

/* An angle is a whole number of steps, and a small rest. A quarter turn has so many steps. */
enum { QUARTER = 64 };

/* The sum of these is a step. Times a count below 2^26, the first three stay exact. */
static const double STEP[] = {0x1.921fb58p-6, -0x1.dde974p-33, 0x1.1a6263p-60,
                              0x1.8a2e03707344ap-87};

/* The head has 26 bits, so the product of two is exact. */
typedef struct {
    double head, tail;
} SplitNumber;

/* The sines of whole steps, split in that way. */
static const double HEADS[QUARTER + 1] = {
    0x0.0000000p+0, 0x1.92155f8p-6, 0x1.91f65f0p-5, 0x1.2d52090p-4, 0x1.917a6c0p-4, 0x1.f564e58p-4,
    0x1.2c81070p-3, 0x1.5e21448p-3, 0x1.8f8b840p-3, 0x1.c0b8268p-3, 0x1.f19f978p-3, 0x1.111d260p-2,
    0x1.2940630p-2, 0x1.4135c98p-2, 0x1.58f9a78p-2, 0x1.7088530p-2, 0x1.87de2a8p-2, 0x1.9ef7940p-2,
    0x1.b5d1008p-2, 0x1.cc66e98p-2, 0x1.e2b5d38p-2, 0x1.f8ba4d8p-2, 0x1.0738798p-1, 0x1.11eb358p-1,
    0x1.1c73b38p-1, 0x1.26d0550p-1, 0x1.30ff800p-1, 0x1.3affa28p-1, 0x1.44cf328p-1, 0x1.4e6cab8p-1,
    0x1.57d6938p-1, 0x1.610b758p-1, 0x1.6a09e68p-1, 0x1.72d0838p-1, 0x1.7b5df20p-1, 0x1.83b0e08p-1,
    0x1.8bc8068p-1, 0x1.93a2248p-1, 0x1.9b3e048p-1, 0x1.a29a7a0p-1, 0x1.a9b6628p-1, 0x1.b090a58p-1,
    0x1.b728348p-1, 0x1.bd7c0b0p-1, 0x1.c38b2f0p-1, 0x1.c954b20p-1, 0x1.ced7af8p-1, 0x1.d4134d0p-1,
    0x1.d906bd0p-1, 0x1.ddb13b8p-1, 0x1.e212108p-1, 0x1.e6288f0p-1, 0x1.e9f4158p-1, 0x1.ed740e8p-1,
    0x1.f0a7ef8p-1, 0x1.f38f3b0p-1, 0x1.f6297d0p-1, 0x1.f8764f8p-1, 0x1.fa75580p-1, 0x1.fc26470p-1,
    0x1.fd88da0p-1, 0x1.fe9cdb0p-1, 0x1.ff621e0p-1, 0x1.ffd8860p-1, 0x1.0000000p+0,
};
static const double TAILS[QUARTER + 1] = {
    0x0.0000000000000p+0,   -0x1.7266081b1d631p-36, 0x1.0dd813e6ed42fp-33,  0x1.670cfae65f775p-31,
    -0x1.eb25ea0f138c7p-31, -0x1.568cf1cbb1f72p-32, -0x1.719ec5dd9ffebp-31, -0x1.ba601cd59c011p-30,
    -0x1.cb2cfaa4da337p-30, 0x1.3f27b17e50ebcp-30,  0x1.90af8d57a4222p-30,  0x1.58fb3bb049841p-29,
    -0x1.2a60fa574a369p-30, -0x1.f44cff5e6d077p-29, -0x1.2a701180f7ee0p-29, 0x1.f48b3d5da7310p-31,
    -0x1.51569d2e59dbap-30, 0x1.d476c516da813p-29,  0x1.e15cc02b66c59p-30,  0x1.31c45e16850e6p-30,
    0x1.bd8ec78362475p-36,  0x1.fc4d5cfda27c0p-29,  0x1.22ffed9697fafp-29,  -0x1.f25a6ebde476dp-28,
    0x1.ae68c86c9774ap-29,  -0x1.917690abb4e88p-28, -0x1.8f47e58f7e631p-28, 0x1.2050b93c7c4bcp-29,
    -0x1.7b7114f3fc4afp-28, 0x1.f1f2f489e149fp-28,  -0x1.b989b02eae413p-28, -0x1.7169909251b35p-28,
    -0x1.80c4336f74d05p-29, -0x1.00069bcac43c4p-33, 0x1.3557d76f0ac85p-28,  0x1.ffcbb6e90bdf0p-28,
    0x1.8a8ba05a743dap-28,  0x1.9263fb4f5066ap-29,  -0x1.8f17e98771434p-34, 0x1.189e0776ba27fp-31,
    0x1.0ea1a3033ec62p-29,  0x1.501ff9b649740p-33,  -0x1.7348e1378d3e6p-28, -0x1.c8356b304b4e6p-28,
    0x1.80bdb0d23e9d1p-29,  0x1.3411f4f68244fp-29,  -0x1.e19c46879edafp-28, 0x1.4dc939ac42b5bp-29,
    -0x1.9ae573aea067cp-30, -0x1.333dc39f0f20ep-29, -0x1.84bc8da0298eep-28, -0x1.db8f7708b5ab8p-28,
    -0x1.39d225a27d387p-29, -0x1.2f6d3985f4e1cp-30, 0x1.c9186b952c7aep-28,  -0x1.cd8d3b9d7bafbp-28,
    -0x1.1469faa77a357p-34, 0x1.38a5d49ab2567p-28,  -0x1.eeb5d2bd05465p-30, 0x1.c33fa68f64334p-30,
    0x1.e89292cf04139p-28,  -0x1.7f3be2f56f099p-28, 0x1.bcb6bef1d421fp-28,  0x1.099a19765595dp-30,
    0x0.0000000000000p+0,
};

typedef struct {
    unsigned steps;
    double rest;
    SplitNumber exact_rest;
} SteppedAngle;

static inline SteppedAngle in_steps(double x) {
    double count = rint(x * (1 / (STEP[0] + STEP[1])));
    double rough = x - count * STEP[0] - count * STEP[1], excess = count * STEP[2];
    double rest = rough - excess, shifted = rest * (0x1p27 + 1), head = shifted - (shifted - rest);
    return (SteppedAngle){
        (unsigned)(int)count, rest, {head, rough - head - excess - count * STEP[3]}};
}

/* The sine of the angle and so many further quarter turns. */
static inline double sine_of(SteppedAngle angle, unsigned quarters) {
    quarters += angle.steps / QUARTER;
    bool falling = quarters & 1, negative = quarters & 2;
    unsigned index = falling ? QUARTER - angle.steps % QUARTER : angle.steps % QUARTER;
    SplitNumber value = {HEADS[index], TAILS[index]};
    SplitNumber slope = {HEADS[QUARTER - index], TAILS[QUARTER - index]};
    if (falling)
        slope = (SplitNumber){-slope.head, -slope.tail};

    double rest = angle.rest, square = rest * rest;
    double sine_excess = rest * square * (-1.0 / 6 + square * (1.0 / 120 - square * (1.0 / 5040)));
    double cosine_excess = square * (-0.5 + square * (1.0 / 24 - square * (1.0 / 720)));

    double rise = slope.head * angle.exact_rest.head, sum = value.head + rise;
    double small = value.head - sum + rise + value.tail + slope.tail * rest +
                   slope.head * angle.exact_rest.tail;
    sum +=
        small + (slope.head + slope.tail) * sine_excess + (value.head + value.tail) * cosine_excess;
    return negative ? -sum : sum;
}

double sin(double x) {
    if (fabs(x) < SMALLEST)
        return x;
    return fabs(x) < LARGEST ? sine_of(in_steps(x), 0) : LARGE(sin, x);
}

double cos(double x) {
    return fabs(x) < LARGEST ? sine_of(in_steps(x), 1) : LARGE(cos, x);
}

/* Compilers call this for the sine and cosine of one angle. */
void sincos(double x, double *sine, double *cosine) {
    if (fabs(x) < LARGEST) {
        SteppedAngle angle = in_steps(x);
        *sine = fabs(x) < SMALLEST ? x : sine_of(angle, 0);
        *cosine = sine_of(angle, 1);
    } else {
        volatile double apart = x; /* or the calls become MinGW's sincosl, which is wrong there */
        *sine = LARGE(sin, apart);
        *cosine = LARGE(cos, apart);
    }
}
