"""The loops of testdata/loops.go in plain Python, each inside a function, where CPython is fastest.

It runs the one that its argument names, and prints the result and then the seconds that it took.
"""
import cmath
import sys
import time
from math import cos, pi, sin


def scalar() -> float:
    n = 20_000_000
    s, h = 0.0, 1 / n
    for i in range(n):
        x = (i + 0.5) * h
        s += 4 / (1 + x * x)
    return s * h


def stencil() -> float:
    m = 128
    a = [[1.0] + [0.0] * (m - 1) for _ in range(m)]
    b = [[1.0] + [0.0] * (m - 1) for _ in range(m)]
    for _ in range(1000):
        for i in range(1, m - 1):
            for j in range(1, m - 1):
                b[i][j] = 0.25 * (a[i - 1][j] + a[i + 1][j] + a[i][j - 1] + a[i][j + 1])
        a, b = b, a
    return a[m // 2][2]


def fibonacci(n: int) -> int:
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def fib() -> float:
    return sum(fibonacci(20) for _ in range(1000))


def rk4() -> float:
    a, omega = 0.3, 2.0

    def velocity(x: float, y: float, t: float) -> tuple[float, float]:
        s = x + a * sin(omega * t)
        return sin(s) * cos(y), -cos(s) * sin(y)

    def step(x: float, y: float, t: float, h: float) -> tuple[float, float]:
        u1, v1 = velocity(x, y, t)
        u2, v2 = velocity(x + h / 2 * u1, y + h / 2 * v1, t + h / 2)
        u3, v3 = velocity(x + h / 2 * u2, y + h / 2 * v2, t + h / 2)
        u4, v4 = velocity(x + h * u3, y + h * v3, t + h)
        return x + h / 6 * (u1 + 2 * u2 + 2 * u3 + u4), y + h / 6 * (v1 + 2 * v2 + 2 * v3 + v4)

    x, y = 1.0, 0.5
    for i in range(500_000):
        x, y = step(x, y, i * 1e-4, 1e-4)
    return x + y


class Field:
    def __init__(self) -> None:
        points = [(i / 255, j / 255) for i in range(256) for j in range(256)]
        self.values = [[-y for _, y in points], [x for x, _ in points]]

    def at(self, c: int, i: int, j: int) -> float:
        return self.values[c][i * 256 + j]


def at() -> float:
    b, s = Field(), 0.0
    for _ in range(60):
        for c in range(2):
            for i in range(256):
                for j in range(256):
                    v = b.at(c, i, j)
                    s += v * v
    return s


class Vector:
    __slots__ = ("x", "y", "z")

    def __init__(self, x: float, y: float, z: float) -> None:
        self.x, self.y, self.z = x, y, z

    def plus(self, b: "Vector") -> "Vector":
        return Vector(self.x + b.x, self.y + b.y, self.z + b.z)

    def times(self, s: float) -> "Vector":
        return Vector(s * self.x, s * self.y, s * self.z)

    def cross(self, b: "Vector") -> "Vector":
        return Vector(self.y * b.z - self.z * b.y, self.z * b.x - self.x * b.z, self.x * b.y - self.y * b.x)


class Particle:
    __slots__ = ("position", "velocity")

    def __init__(self, velocity: Vector) -> None:
        self.position, self.velocity = Vector(0.0, 0.0, 0.0), velocity

    def push(self, b: Vector, dt: float) -> None:
        self.velocity = self.velocity.plus(self.velocity.cross(b).times(dt))
        self.position = self.position.plus(self.velocity.times(dt))


def structs() -> float:
    particles = [Particle(Vector(1.0, i / 100, 0.5)) for i in range(100)]
    b = Vector(0.0, 0.1, 1.0)
    for _ in range(10_000):
        for p in particles:
            p.push(b, 1e-3)
    return particles[50].position.x


def fourier() -> float:
    n, power = 3000, 0.0
    for k in range(n):
        turn, w, total = cmath.rect(1, -2 * pi * k / n), 1 + 0j, 0j
        for j in range(n):
            total += w * (j % 7)
            w *= turn
        power += abs(total)
    return power


def sieve() -> float:
    n = 10_000_000
    composite, primes = bytearray(n), []
    for i in range(2, n):
        if not composite[i]:
            primes.append(i)
            for j in range(i * i, n, i):
                composite[j] = True
    return len(primes)


class Linear:
    def __init__(self, slope: float) -> None:
        self.slope = slope

    def at(self, x: float) -> float:
        return self.slope * x


class Parabola:
    def __init__(self, height: float) -> None:
        self.height = height

    def at(self, x: float) -> float:
        return self.height * (1 - x * x)


def dispatch() -> float:
    profiles: list[Linear | Parabola] = [Linear(2.0), Parabola(3.0)]
    s = 0.0
    for i in range(4_000_000):
        for p in profiles:
            s += p.at(i / 4e6)
    return s


def histogram() -> float:
    counts: dict[int, int] = {}
    for i in range(5_000_000):
        key = i * i % 1009
        counts[key] = counts.get(key, 0) + 1
    return counts[4]


if __name__ == "__main__":
    start = time.perf_counter()
    result = globals()[sys.argv[1]]()
    print(result, time.perf_counter() - start)
