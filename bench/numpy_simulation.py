"""Draws correlated normal factors, values the proxies by one matrix product a block, aggregates, and prints the group's SCR.

It finds no standalone SCR and attributes nothing, so it does less than groupcap.
"""
import json
import math
import sys

import numpy as np

BLOCK = 4096
with open(sys.argv[1]) as file:
    model = json.load(file)
simulate, proxies = model["scenarios"]["simulate"], model["scenarios"]["proxies"]
shares, caps = model["rules"]["defaults"], model["rules"]["nodes"]
root = np.linalg.cholesky(simulate["copula"]["correlation"])
size = len(root)
products = sorted({term for terms in proxies.values() for term in terms if "*" in term})
pairs = [[int(name[1:]) for name in term.split("*")] for term in products]
terms = ["1", *(f"f{i}" for i in range(size)), *products]
coefficients = np.array([[own.get(term, 0.0) for term in terms] for own in proxies.values()])


def group_nav(leaves):
    navs = dict(zip(proxies, leaves))
    for node in reversed(model["hierarchy"][1:]):
        nav = navs.pop(node["id"])
        tnav = np.minimum(shares["profitShare"] * nav, shares["lossShare"] * nav)
        np.minimum(tnav, caps[node["id"]]["maxTransfer"], out=tnav)
        navs[node["parent"]] = navs.get(node["parent"], 0) + tnav
    return navs["Group"]


random = np.random.default_rng(1)
design = np.ones((len(terms), BLOCK))
factors = design[1 : size + 1]
blocks = []
for _ in range(math.ceil(simulate["count"] / BLOCK)):
    np.matmul(root, random.standard_normal((size, BLOCK)), out=factors)
    for row, (a, b) in enumerate(pairs, size + 1):
        np.multiply(factors[a], factors[b], out=design[row])
    blocks.append(group_nav(coefficients @ design))
navs = np.concatenate(blocks)[: simulate["count"]]
rank = math.ceil(len(navs) / 200) - 1
print(group_nav(coefficients[:, :1])[0] - np.partition(navs, rank)[rank])
