// The fused operator in C: apply N STEPS takes RK4 steps of h/2 with SBP4 in the
// "bent" flow of workload.go, whose gradient has no constant entry, and prints
// one line of JSON. Each step is four applications.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double weights[4] = {17.0 / 48, 59.0 / 48, 43.0 / 48, 49.0 / 48};
static const double edge[4][6] = {
    {-24.0 / 17, 59.0 / 34, -4.0 / 17, -3.0 / 34},
    {-0.5, 0, 0.5},
    {4.0 / 43, -59.0 / 86, 0, 59.0 / 86, -4.0 / 43},
    {3.0 / 98, 0, -59.0 / 98, 0, 32.0 / 49, -4.0 / 49},
};

static long n;
static double *u[2], *c[2][2]; // u/h, and the matrix at each point with the penalty

static inline double centred(const double *f, long s) { return 2.0 / 3 * (f[s] - f[-s]) - 1.0 / 12 * (f[2 * s] - f[-2 * s]); }

// difference returns h times the derivative at f, which has index i on an axis with stride s.
static inline double difference(const double *f, long i, long s) {
    if (i >= 4 && i < n - 4) return centred(f, s);
    double sum = 0;
    for (int k = 0; k < 6; k++) sum += i < 4 ? edge[i][k] * f[(k - i) * s] : -edge[n - 1 - i][k] * f[(n - 1 - k - i) * s];
    return sum;
}

static double weight(long i) { return i < 4 ? weights[i] : i >= n - 4 ? weights[n - 1 - i] : 1; }

static void stage(double *restrict out, const double *restrict v, const double *restrict w, double factor) {
    const long m = n, size = n * n;
    for (long i = 0; i < m; i++) {
        for (int a = 0; a < 2; a++) {
            const double *ux = u[0], *uy = u[1], *c0 = c[a][0], *c1 = c[a][1], *f = w + a * size;
#define POINT(p, dx, dy) out[a * size + p] = v[a * size + p] + factor * (c0[p] * w[p] + c1[p] * w[size + p] - ux[p] * (dx) - uy[p] * (dy))
            long skip = i >= 4 && i < m - 4 ? m - 8 : 0;
#pragma GCC ivdep
            for (long p = i * m + 4; p < i * m + 4 + skip; p++) POINT(p, centred(f + p, m), centred(f + p, 1));
            for (long j = 0; j < m; j += j == 3 ? skip + 1 : 1) {
                long p = i * m + j;
                POINT(p, difference(f + p, i, m), difference(f + p, j, 1));
            }
        }
    }
}

static double *values(long count) { return calloc(count * n * n, sizeof(double)); }

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    n = atol(argv[1]);
    double start = now(), h = 2.0 / (n - 1), dt = h / 2, *v = values(2), *a = values(2), *b = values(2), squares = 0;
    for (int k = 0; k < 2; k++) u[k] = values(1), c[k][0] = values(1), c[k][1] = values(1);
    for (long p = 0; p < n * n; p++) {
        double x = -1 + h * (p / n), y = -1 + h * (p % n), e = 4 * exp(-20 * ((x - 0.5) * (x - 0.5) + y * y));
        u[0][p] = (-y + 0.1 * x * x * y) / h, u[1][p] = (x - 0.1 * x * y * y) / h;
        v[p] = -y * e, v[n * n + p] = (x - 0.5) * e;
    }
    for (long p = 0; p < n * n; p++) {
        long at[2] = {p / n, p % n};
        double penalty = 0;
        for (int k = 0; k < 2; k++) penalty -= (at[k] == 0 ? fmax(u[k][p], 0) : at[k] == n - 1 ? fmax(-u[k][p], 0) : 0) / weights[0];
        c[0][0][p] = penalty - difference(u[1] + p, at[1], 1), c[0][1][p] = difference(u[0] + p, at[1], 1);
        c[1][1][p] = penalty - difference(u[0] + p, at[0], n), c[1][0][p] = difference(u[1] + p, at[0], n);
    }
    for (long step = atol(argv[2]); step > 0; step--) {
        stage(a, v, v, dt / 4), stage(b, v, a, dt / 3), stage(a, v, b, dt / 2), stage(b, v, a, dt);
        double *old = v;
        v = b, b = old;
    }
    double seconds = now() - start;
    for (long p = 0; p < 2 * n * n; p++) squares += weight(p / n % n) * weight(p % n) * h * h * v[p] * v[p];
    printf("{\"seconds\": %g, \"norm\": %.17g, \"solver\": \"C\"}\n", seconds, sqrt(squares));
}
