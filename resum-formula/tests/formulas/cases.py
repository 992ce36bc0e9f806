"""Functions that must give the same value compiled and in CPython.

`python cases.py > cases.txt` writes CPython's values.
"""

import math
import math as maths
from math import atan2, e, sqrt as root

SCALE: float = 2.5


def digest(numbers):
    """One number that depends on each of a list's, and on their order."""
    return sum(x * (i + 1.37) ** 2 for i, x in enumerate(numbers)) + len(numbers)


def twice(function, x, *, shift=0):
    return function(function(x)) + shift


def case_precedence(event):
    return digest([-2**2, 2**-1, 2**3**2, -2**-2, 7 - 3 - 2, 8 / 4 / 2, 2 + 3 * 4 % 5, +-+3,
                   not 1 == 2, 1 if 0 else 2 if 0 else 3, 1_000 + .5 + 1e-3 + 2.E1, 2**40 / 2**39])


def case_division(event):
    numbers = [7, -7, 2, -2, 7.5, -7.5, 0.1, 1, True]
    return digest([x for a in numbers for b in numbers for x in (a // b, a % b, a / b)])


def case_powers(event):
    return digest([0**0, 0.0**0.5, (-2)**3, (-2.0)**-3, (-1.5)**11, 2**0.5, pow(3, 2), 10**-2])


def case_comparisons(event):
    return digest([1 < 2 < 3, 1 < 3 < 2, 3 > 2 == 2.0 >= 1, 2 < 1 < 1 / 0, 1 != 1.0, None is None,
                   (1, 2) < (1, 3), [1, 2] < [1], [1, 2.0] == [1.0, 2], (1,) == [1], 2 in [1, 2.0],
                   3 not in range(3), 0 is not None, True + True, None == 0])


def case_and_or(event):
    return digest([0 or 3, 2 or 1 / 0, 0 and 1 / 0, 2 and 5, len([] or [1, 2]), not [], not 0.0,
                   0 or 0.0 or 7, 1 and 2 and 3, bool([0]), bool(())])


def case_slices(event):
    items, bounds = [3, 1, 4, 1.5, 9], [None, -7, -5, -2, 0, 1, 4, 5, 8]
    cuts = [digest(items[a:b:c]) for a in bounds for b in bounds for c in (None, 2, -1, -3)]
    return digest(cuts + [items[-1], items[-5], digest(items[1:]), digest(items[:]), items[True]])


def case_ranges(event):
    return digest([digest(list(range(a, b, c))) for a in (-2, 5) for b in (-2, 6) for c in (1, 3, -2)])


def case_unpacking(event):
    a, b = 1.5, 2.5
    a, b = b, a + b
    (c, [d, f]), g = (a, [b, 3]), 4
    x = y = [1, 2]
    y[0], y[1] = y[1], y[0]
    rows = [i * p * q for i, (p, q) in enumerate(zip(x, [3, 4, 5]), start=1)]
    return digest([a, b, c, d, f, g] + x + rows + [t[0] - t[1] for t in zip(x, rows)])


def case_numbers_are_copied_and_lists_are_shared(event):
    x = 0.5
    kept, y = [x], x
    same, other = kept, kept[:]
    for _ in range(3):
        x *= 3
        kept.append(x)
    same += [y]
    other = other + [x]
    grid = [[0]] * 2
    grid[0][0] += 2.5
    return digest(kept + other + grid[1] + [same is kept, other is kept])


def case_methods(event):
    items = [5, 3]
    items.extend(x * x for x in range(4))
    items.extend(items)
    items.insert(-1, 7.5)
    items.insert(99, 6)
    items.remove(3)
    taken = [items.pop(), items.pop(0), items.pop(-2), items.index(4)]
    copy = items.copy()
    items.reverse()
    copy.sort(key=lambda x: x % 3, reverse=True)
    return digest(items + taken + copy + list(reversed(taken)))


def case_sorting_keeps_equals_in_order(event):
    items = [(x * 7) % 11 - 5 for x in range(23)]
    rows = sorted((x % 2, -x) for x in items)
    return digest(sorted(items, key=abs) + sorted(items, key=abs, reverse=True) + [b for _, b in rows])


def case_extremes(event):
    items = [-3, 3, 1, -1]
    return digest([max(items, key=abs), min(items, key=abs), max(1, 2.5, -4, key=abs), min(2, 1),
                   max([], default=-4), min((x for x in items if x > 9), default=7), max(items),
                   max([-2, -1]), min((x * x, i) for i, x in enumerate(items))[1], max(0.5, 0.25)])


def case_any_and_all_stop_early(event):
    return digest([any(1 / x > 0 for x in [1, 0]), all(1 / x < 0 for x in [1, 0]), any([]), all([])])


def case_loops(event):
    seen, items = [], [1, 2, 3]
    for x in items:
        if x < 3:
            items.append(x + 10)
        items = items + [0]
    for i in range(9):
        for j in (k for k in range(i) for _ in range(2)):
            if j == 1:
                continue
            elif j > 2:
                break
            seen.append(i + j / 8)
        i += 100
    for i, j in enumerate(i for _ in range(3)):
        seen.append(j)
    n = 27
    while n != 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        if n > 50: continue
        seen.append(n); x += 1
    return digest(seen + items + [i, x])


def case_scopes(event):
    x = [1, 2]
    squares = [x * x for x in x]
    rate = 2
    late, early = 0, 0
    scaled = lambda y: rate * y
    fixed = lambda y, rate=rate: rate * y
    rate = 5

    def first_above(limit):
        for y in x:
            if y > limit:
                return y

    late, early = scaled(1), fixed(1)
    found = [first_above(limit) is None for limit in range(4)]
    return digest(x + squares + found + [late, early, twice(scaled, SCALE, shift=1), twice(root, 9)])


def case_map_and_filter(event):
    return digest(list(map(abs, filter(lambda x: x % 2, range(-5, 5)))) + [sum([[1], [2]], [])[1]])


def case_functions(event):
    return digest([
        math.exp(0.3), math.log(8, 2), math.log10(5), math.log2(5), 1e12 * math.log1p(1e-12),
        1e12 * math.expm1(1e-12), maths.sin(1), math.cos(1), math.tan(1), math.asin(0.3),
        math.acos(-0.3), math.atan(3), atan2(-1, -2), math.sinh(1), math.cosh(1), math.tanh(1),
        math.asinh(-0.2), math.asinh(30), math.acosh(2), math.atanh(-0.4), math.hypot(3, 4, 12),
        math.floor(-2.5), math.ceil(-2.5), int(-2.5), float(3), math.fabs(-2), math.pi, e, math.tau,
        math.prod([2, 3.5]), math.fsum([0.1, 0.2]), min(math.inf, 2), max(-float("inf"), 1),
    ])


if __name__ == "__main__":
    for name, case in list(globals().items()):
        if name.startswith("case_"):
            print(f"{name} {case(None)!r}")
