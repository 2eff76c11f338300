"""The same run in NumPy, tuned: mapped columns, no temporaries, and a sampled threshold before each sort.

Prints, for each node, its quantile SCR, its Harrell-Davis SCR and its smoothed share of the group's.
"""
import json
import math
import sys

import numpy as np
from scipy.special import betainc

folder = sys.argv[1]
with open(f"{folder}/model.json") as file:
    model = json.load(file)
shares, caps = model["rules"]["defaults"], model["rules"]["nodes"]
parent_of = {node["id"]: node.get("parent") for node in model["hierarchy"]}
base_of = {node["id"]: node["nav"] for node in model["hierarchy"] if "nav" in node}
table = np.asarray(np.memmap(f"{folder}/columns.f64", np.float64, "r")).reshape(len(base_of), -1)
row_of = {leaf: int(leaf[1:]) for leaf in base_of}
n = table.shape[1]
k = math.ceil(n / 200)
reach = k + 10 * math.isqrt(k) + 20
kernel = np.diff(betainc(0.005 * (n + 1), 0.995 * (n + 1), np.arange(reach + 1) / n))

level_of = {}
for node, parent in parent_of.items():
    level_of[node] = level_of.get(parent, -1) + 1
partial_sums = np.empty((max(level_of.values()), n))
gain, loss, is_low = np.empty(n), np.empty(n), np.empty(n, bool)


def upward(leaf_values, length):
    """Yields each node with its NAV and TNAV. The model lists parents first, so the reverse order has children first."""
    started = set()
    for node, parent in reversed(parent_of.items()):
        nav = leaf_values(node) if node in base_of else partial_sums[level_of[node], :length]
        tnav = nav
        if parent:
            tnav = np.multiply(nav, shares["profitShare"], out=gain[:length])
            np.minimum(tnav, np.multiply(nav, shares["lossShare"], out=loss[:length]), out=tnav)
            np.minimum(tnav, caps[node]["maxTransfer"], out=tnav)
            total = partial_sums[level_of[parent], :length]
            if parent in started:
                total += tnav
            else:
                total[:] = tnav
                started.add(parent)
        yield node, nav, tnav


def lowest(nav):
    position = min(reach // 70 + 20, n // 100 - 1)
    few = nav[np.less(nav, np.partition(nav[::100], position)[position], out=is_low)]
    return np.sort(few if few.size >= reach else nav)[:reach]


base = {node: (nav[0], tnav[0]) for node, nav, tnav in upward(lambda leaf: np.full(1, float(base_of[leaf])), 1)}
figures = {}
for node, nav, _ in upward(lambda leaf: table[row_of[leaf]], n):
    worst = lowest(nav)
    figures[node] = [base[node][0] - worst[k - 1], base[node][0] - kernel @ worst]
tail = np.argpartition(nav, reach)[:reach]
tail = tail[np.argsort(nav[tail])]
lost = {
    node: (base[node][0] - kernel @ nav, base[node][1] - kernel @ tnav)
    for node, nav, tnav in upward(lambda leaf: table[row_of[leaf]][tail], reach)
}
for node, parent in parent_of.items():
    figures[node].append(figures[parent][2] / lost[parent][0] * lost[node][1] if parent else lost[node][0])
print(json.dumps(figures))
