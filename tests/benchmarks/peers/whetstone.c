#include <math.h>
#include <stdio.h>

static const double t = 0.499975, t1 = 0.50025, t2 = 2.0;
static double e[5];
static int j, k, l;

static void mix(double *v) {
    for (int round = 0; round < 6; round++) {
        v[1] = (v[1] + v[2] + v[3] - v[4]) * t;
        v[2] = (v[1] + v[2] - v[3] + v[4]) * t;
        v[3] = (v[1] - v[2] + v[3] + v[4]) * t;
        v[4] = (-v[1] + v[2] + v[3] + v[4]) / t2;
    }
}

static void rotate(void) { e[j] = e[k], e[k] = e[l], e[l] = e[j]; }

static void average(double x, double y, double *z) {
    x = t * (x + y);
    y = t * (x + y);
    *z = (x + y) / t2;
}

static void show(int n, int p, int q, double a, double b, double c, double d) {
    printf("%d %d %d %.12g %.12g %.12g %.12g \n", n, p, q, a, b, c, d);
}

int main(void) {
    double x, y, z;
    show(0, 0, 0, 1, -1, -1, -1);

    e[1] = 1, e[2] = e[3] = e[4] = -1;
    for (int i = 0; i < 12000; i++) {
        e[1] = (e[1] + e[2] + e[3] - e[4]) * t;
        e[2] = (e[1] + e[2] - e[3] + e[4]) * t;
        e[3] = (e[1] - e[2] + e[3] + e[4]) * t;
        e[4] = (-e[1] + e[2] + e[3] + e[4]) * t;
    }
    show(12000, 14000, 12000, e[1], e[2], e[3], e[4]);

    for (int i = 0; i < 14000; i++) mix(e);
    show(14000, 12000, 12000, e[1], e[2], e[3], e[4]);

    j = 1;
    for (int i = 0; i < 345000; i++) {
        j = j == 1 ? 2 : 3;
        j = j > 2 ? 0 : 1;
        j = j < 1 ? 1 : 0;
    }
    show(345000, j, j, 1, -1, -1, -1);

    j = 1, k = 2, l = 3;
    for (int i = 0; i < 210000; i++) {
        j = j * (k - j) * (l - k);
        k = l * k - (l - j) * k;
        l = (l - k) * (k + j);
        e[l - 1] = j + k + l;
        e[k - 1] = j * k * l;
    }
    show(210000, j, k, e[1], e[2], e[3], e[4]);

    x = y = 0.5;
    for (int i = 0; i < 32000; i++) {
        x = t * atan(t2 * sin(x) * cos(x) / (cos(x + y) + cos(x - y) - 1));
        y = t * atan(t2 * sin(y) * cos(y) / (cos(x + y) + cos(x - y) - 1));
    }
    show(32000, j, k, x, x, y, y);

    x = y = z = 1;
    for (int i = 0; i < 899000; i++) average(x, y, &z);
    show(899000, j, k, x, y, z, z);

    j = 1, k = 2, l = 3;
    e[1] = 1, e[2] = 2, e[3] = 3;
    for (int i = 0; i < 616000; i++) rotate();
    show(616000, j, k, e[1], e[2], e[3], e[4]);

    show(0, 2, 3, 1, -1, -1, -1);

    x = 0.75;
    for (int i = 0; i < 93000; i++) x = sqrt(exp(log(x) / t1));
    show(93000, 2, 3, x, x, x, x);
}
