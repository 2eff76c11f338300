"""Prints the own funds and SCR that test/init-group.test.ts expects, from the same constructed draws."""
import numpy as np
from scipy.stats import beta

COUNT = 1000
# Base value and spread of each line, in millions. The last two are in pounds.
LINES = [(400, 60), (150, 30), (220, 35), (90, 20), (130, 25), (300, 45), (80, 15), (60, 12), (250, 40), (170, 28), (110, 22)]
state = 1


def bell():
    global state
    total = 0
    for _ in range(12):
        state = state * 48271 % 2147483647
        total += state / 2147483647
    return total - 6


draws = np.array([[bell() for _ in range(len(LINES) + 2)] for _ in range(COUNT)])
base, spread = np.array(LINES, float).T
navs = np.round(base + spread * (0.6 * draws[:, :1] + 0.8 * draws[:, 2:]), 3)
rate = np.round(1.15 + 0.05 * draws[:, 1], 4)
own_funds = base[:-2].sum() + 1.15 * base[-2:].sum()
group = np.sort(navs[:, :-2].sum(1) + rate * navs[:, -2:].sum(1))
weights = np.diff(beta.cdf(np.arange(COUNT + 1) / COUNT, 0.005 * (COUNT + 1), 0.995 * (COUNT + 1)))
print(own_funds, own_funds - weights @ group)
