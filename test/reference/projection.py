"""Writes the scenarios and the expected values of test/cases/years-ahead, from the definition of a projection.

It takes one entity at a time and aggregates every scenario again for each. Row 0 of each column is the base case.
"""
import json
from pathlib import Path

import numpy as np
import yaml

CASE = Path(__file__).parent.parent / "cases" / "years-ahead"
COUNT, RANK = 200, 10
SPREADS = {"Savings": 70, "Pensions": 25, "US": 55, "Canada": 28, "Re": 30}
FOOT_UP = ["Pensions", "Canada", "Life", "US", "Re", "Travel"]

model = yaml.safe_load((CASE / "model.yaml").read_text())
nodes = {node["id"]: node for node in model["hierarchy"]}
rules, years = model["rules"]["nodes"], model["projection"]
random = np.random.RandomState(11)
common = random.standard_normal(COUNT)
changes = {k: np.round(s * (0.6 * common + 0.8 * random.standard_normal(COUNT)), 2) for k, s in SPREADS.items()}
usd = np.round(0.9 * np.exp(0.08 * random.standard_normal(COUNT)), 4)


def number(value):
    return float(value[:-1]) / 100 if isinstance(value, str) else value


def in_year(value, year):
    return number(value[year] if isinstance(value, list) else value)


def family(top):
    return [top] + [k for child in nodes if nodes[child].get("parent") == top for k in family(child)]


def link(source, to, key, default):
    found = [one for one in model["plan"]["links"] if (one["from"], one["to"]) == (source, to)]
    return number(found[0].get(key, default)) if found else default


def rate(state, k):
    return state["usd"] * np.r_[0.9, usd] if k in family("US") else np.ones(COUNT + 1)


def after_tax(k, x):
    rule = rules.get(k, {})
    return x + np.minimum(number(rule.get("taxRate", 0)) * (x[0] - x), rule.get("maxTaxRelief", np.inf))


def tnav(k, x):
    rule = rules.get(k, {})
    if "schedule" in rule:
        return np.where(x < 0, x, 0.3 * np.maximum(x - 200, 0))
    surplus = number(rule.get("profitShare", 1)) * np.maximum(x - rule.get("retain", 0), 0)
    return np.where(x < 0, x, np.minimum(surplus, rule.get("maxTransfer", np.inf)))


def navs(state, paid=None):
    """With `paid`, each payer's TNAV is what it was before its dividend, less that dividend."""
    own = {k: state["nav"][k] + state["size"][k] * np.r_[0, changes.get(k, np.zeros(COUNT))] for k in nodes}
    for deal in model["instruments"]:
        loss = own[deal["to"]][0] - own[deal["to"]]
        due = number(deal["share"]) * loss if "share" in deal else np.clip(loss - deal["attachment"], 0, deal["limit"])
        own[deal["to"]] = own[deal["to"]] + due
        own[deal["from"]] = own[deal["from"]] - due * rate(state, deal["to"]) / rate(state, deal["from"])
    for k in family("Group")[:0:-1]:
        parent, dividend = nodes[k]["parent"], (paid or {}).get(k, 0)
        passed = number(nodes[k].get("ownership", 1)) * (tnav(k, after_tax(k, own[k] + dividend)) - dividend)
        own[parent] = own[parent] + passed * rate(state, k) / rate(state, parent)
    return own


def position(state, k):
    x = navs(state)[k]
    reported = model["solvency"]["entities"].get(k, {}).get("scr")
    return x[0], reported * state["size"][k] if reported else x[0] - np.sort(after_tax(k, x)[1:])[RANK - 1]


def above_target(state, k):
    nav, scr = position(state, k)
    return nav - number(model["plan"]["targets"][k]) * scr


def project(strikes, level=None):
    state = {"nav": {k: nodes[k].get("nav", 0) for k in nodes}, "size": dict.fromkeys(nodes, 1), "usd": 1}
    sheets = state["nav"]
    for year in range(years["years"]):
        for name in [name for name, when in strikes.items() if when == year + 1]:
            state["usd"] *= model["stresses"][name].get("scale", {}).get("USD", 1)
            for k, amount in model["stresses"][name]["nav"].items():
                sheets[k] += amount
        for k, value in years["earnings"].items():
            sheets[k] += in_year(value, year)
        for top, value in years["growth"].items():
            for k in family(top):
                state["size"][k] *= 1 + in_year(value, year)
        paid = {}
        for k in FOOT_UP:
            parent, spare = nodes[k]["parent"], above_target(state, k)
            exchange, share = rate(state, k)[0] / rate(state, parent)[0], number(nodes[k].get("ownership", 1))
            if spare >= 0:
                allowed = max(tnav(k, navs(state, paid)[k])[0], 0)
                paid[k] = min(spare, allowed, link(k, parent, "limit", np.inf) / share)
                sheets[k] -= paid[k]
                sheets[parent] += paid[k] * share * (1 - link(k, parent, "cost", 0)) * exchange
            else:
                kept = 1 - link(parent, k, "cost", 0)
                sent = min(-spare * exchange / kept, link(parent, k, "limit", np.inf))
                sheets[parent] -= sent
                sheets[k] += sent * kept / exchange
        sheets["Group"] -= in_year(years["dividend"], year) if level is None else level
        raised = max(years["minimumCash"] - sheets["Group"], -above_target(state, "Group"), 0)
        sheets["Group"] += raised
        figures = {"raise": raised, "cash": sheets["Group"]}
        figures["group.ownFunds"], figures["group.scr"] = position(state, "Group")
        for k in FOOT_UP:
            figures[f"entities.{k}.nav"], figures[f"entities.{k}.scr"] = position(state, k)
        yield figures


paths = {"base": {}, **years["paths"]}
values = {
    f"paths.{name}.years.{year + 1}.{key}": round(float(value), 7)
    for name, strikes in paths.items()
    for year, figures in enumerate(project(strikes))
    for key, value in figures.items()
}
low, high = 0, 1000
for _ in range(45):
    middle = (low + high) / 2
    raises = any(figures["raise"] > 0 for strikes in paths.values() for figures in project(strikes, middle))
    low, high = (low, middle) if raises else (middle, high)
values["levelDividend.amount"] = round(low, 7)

columns = np.c_[np.array(list(changes.values())).T, usd]
np.savetxt(CASE / "changes.csv", columns, "%g", ",", header=",".join([*changes, "usd"]), comments="")
source = "test/reference/projection.py, in NumPy"
check = {"args": "project model.yaml --method quantile", "source": source, "tolerance": 1e-6, "values": values}
(CASE / "expected.json").write_text(json.dumps([check], indent=1) + "\n")
