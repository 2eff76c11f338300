"""Remakes the expected values that come from reference.py. With --check, compares them and writes nothing."""
import argparse
import copy
import csv
import itertools
import json
import sys
from pathlib import Path

import numpy as np
import yaml
from scipy import special

import reference

CASES = Path(__file__).resolve().parent.parent / "cases"
SOURCE = "an independent NumPy implementation"
# Releases of NumPy and SciPy differ in the last digits. This is far inside the tolerance of any case.
AGREEMENT = 1e-10

command_line = argparse.ArgumentParser(prog="groupcap", allow_abbrev=False)
command_line.add_argument("command")
command_line.add_argument("model")
command_line.add_argument("--attribution", default="ratio")
command_line.add_argument("--kernel", default="harrell-davis")
command_line.add_argument("--bandwidth", type=float)
command_line.add_argument("--confidence", type=float)
command_line.add_argument("--measure")
command_line.add_argument("--method", default="smoothed")
command_line.add_argument("--by", type=lambda names: names.split(","))
command_line.add_argument("--decomposition", choices=["switch-off"])
command_line.add_argument("--order", type=int, choices=[1, 2], default=1)
command_line.add_argument("--set", action="append", default=[])
command_line.add_argument("--sweep")


def read_table(path):
    with open(path, encoding="utf-8", newline="") as file:
        return {name: np.array(cells, float) for name, *cells in zip(*csv.reader(file)) if name != "Scenario"}


def black_scholes_put(spot, strike, rate, volatility, years):
    spread = volatility * np.sqrt(years)
    d = (np.log(spot / strike) + rate * years) / spread + spread / 2
    return strike * np.exp(-rate * years) * special.ndtr(spread - d) - spot * special.ndtr(-d)


def valuation(model):
    """The model's one valued node, its value as a function of some factors with the rest at base, and the factors."""
    (node, formula), = model["scenarios"]["valuations"].items()
    base = {name: factor["base"] for name, factor in model["scenarios"]["factors"].items()}
    # The formulas of the cases are also Python.
    return node, lambda moved: eval(formula, {"bsPut": black_scholes_put}, {**base, **moved}), list(base)


def with_rules(model, settings):
    changed = copy.deepcopy(model)
    for key, value in settings:
        node, field = key.split(".")
        changed["rules"]["nodes"].setdefault(node, {})[field] = float(value)
    return changed


def run(model, table, options):
    if "valuations" in model["scenarios"]:
        return revalued_run(model, table)
    return reference.run(model, table, options.attribution, options.kernel, options.bandwidth)


def revalued_run(model, table):
    """For a root with one valued leaf. Its biting scenario averages the factors, and is then valued."""
    node, value, factors = valuation(model)
    base, navs = value({}), value(table)
    weights = reference.row_weights(navs, reference.rank_weights(len(navs), model["confidence"], "smoothed"))
    biting = value({name: weights @ table[name] for name in factors})
    group = {"smoothed": {"scr": base - weights @ navs}, "biting": {"scr": base - biting}}
    return {"nodes": {node: {"nav": base}, reference.Group(model).root: group}}


def whatif(model, table, options):
    if not options.sweep:
        after = with_rules(model, [setting.split("=") for setting in options.set])
        return {"before": run(model, table, options), "after": run(after, table, options)}
    key, span = options.sweep.split("=")
    start, end, count = span.split(":")
    models = [with_rules(model, [(key, value)]) for value in np.linspace(float(start), float(end), int(count))]
    return {"points": {f"#{i}": {"group": run(one, table, options)["group"]} for i, one in enumerate(models)}}


def allocate(model, losses, options):
    """For a root without rules, whose parts' losses are the columns."""
    return reference.allocate(losses, model["confidence"], options.by, options.method, model["measure"])


def factors(model, table, options):
    """Each term is the loss with the other factors at base, less the terms of lower order."""
    _, value, names = valuation(model)
    loss = lambda moved: value({}) - value({name: table[name] for name in moved})
    terms = {name: loss([name]) for name in names}
    if options.order == 2:
        terms |= {f"{a}:{b}": loss([a, b]) - terms[a] - terms[b] for a, b in itertools.combinations(names, 2)}
    return allocate(model, {**terms, "residual": loss(names) - sum(terms.values())}, options)


COMMANDS = {"run": run, "whatif": whatif, "allocate": allocate, "factors": factors}


def values_of(folder, args):
    options = command_line.parse_args(args.split())
    path = folder / options.model
    model = {"confidence": 0.995, "measure": "var", **yaml.safe_load(path.read_text(encoding="utf-8"))}
    model |= {key: getattr(options, key) for key in ("confidence", "measure") if getattr(options, key)}
    table = read_table(path.parent / model["scenarios"]["file"])
    return reference.flatten(COMMANDS[options.command](model, table, options))


def agree(old, new):
    return old is not None and new is not None and abs(old - new) <= AGREEMENT * max(1, abs(new))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and exit with 1 if a value differs")
    only_check = parser.parse_args().check
    compared = differing = 0
    for path in sorted(CASES.glob("*/expected.json")):
        checks = json.loads(path.read_text(encoding="utf-8"))
        before = differing
        for check in (check for check in checks if check["source"].startswith(SOURCE)):
            old, new = check.get("values", {}), values_of(path.parent / check.get("in", ""), check["args"])
            changed = [key for key in {**old, **new} if not agree(old.get(key), new.get(key))]
            for key in changed:
                print(f"{path.parent.name}: {check['args']}: {key} is {old.get(key)}, and the reference gives {new.get(key)}")
            check["values"] = {key: value if key in changed else old[key] for key, value in new.items()}
            compared, differing = compared + len(new), differing + len(changed)
        if differing > before and not only_check:
            path.write_bytes(f"{json.dumps(checks, indent=1)}\n".encode())
    print(f"{compared} values, of which {differing} {'differ' if only_check else 'were rewritten'}.")
    return int(compared == 0 or (only_check and differing > 0))


if __name__ == "__main__":
    sys.exit(main())
