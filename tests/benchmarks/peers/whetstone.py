from math import atan, cos, exp, log, sin, sqrt

T, T1, T2 = 0.499975, 0.50025, 2.0


def mix(v):
    for _ in range(6):
        v[1] = (v[1] + v[2] + v[3] - v[4]) * T
        v[2] = (v[1] + v[2] - v[3] + v[4]) * T
        v[3] = (v[1] - v[2] + v[3] + v[4]) * T
        v[4] = (-v[1] + v[2] + v[3] + v[4]) / T2


def average(x, y):
    x = T * (x + y)
    y = T * (x + y)
    return (x + y) / T2


def show(*numbers):
    print(*(f"{number:.12g}" for number in numbers), "")


def main():
    def rotate():
        e[j] = e[k]
        e[k] = e[m]
        e[m] = e[j]

    show(0, 0, 0, 1, -1, -1, -1)

    e = [0.0, 1.0, -1.0, -1.0, -1.0]
    for _ in range(12000):
        e[1] = (e[1] + e[2] + e[3] - e[4]) * T
        e[2] = (e[1] + e[2] - e[3] + e[4]) * T
        e[3] = (e[1] - e[2] + e[3] + e[4]) * T
        e[4] = (-e[1] + e[2] + e[3] + e[4]) * T
    show(12000, 14000, 12000, *e[1:])

    for _ in range(14000):
        mix(e)
    show(14000, 12000, 12000, *e[1:])

    j = 1
    for _ in range(345000):
        j = 2 if j == 1 else 3
        j = 0 if j > 2 else 1
        j = 1 if j < 1 else 0
    show(345000, j, j, 1, -1, -1, -1)

    j, k, m = 1, 2, 3
    for _ in range(210000):
        j = j * (k - j) * (m - k)
        k = m * k - (m - j) * k
        m = (m - k) * (k + j)
        e[m - 1] = j + k + m
        e[k - 1] = j * k * m
    show(210000, j, k, *e[1:])

    x = y = 0.5
    for _ in range(32000):
        x = T * atan(T2 * sin(x) * cos(x) / (cos(x + y) + cos(x - y) - 1.0))
        y = T * atan(T2 * sin(y) * cos(y) / (cos(x + y) + cos(x - y) - 1.0))
    show(32000, j, k, x, x, y, y)

    x = y = z = 1.0
    for _ in range(899000):
        z = average(x, y)
    show(899000, j, k, x, y, z, z)

    j, k, m = 1, 2, 3
    e[1:4] = 1.0, 2.0, 3.0
    for _ in range(616000):
        rotate()
    show(616000, j, k, *e[1:])

    show(0, 2, 3, 1, -1, -1, -1)

    x = 0.75
    for _ in range(93000):
        x = sqrt(exp(log(x) / T1))
    show(93000, 2, 3, x, x, x, x)


main()
