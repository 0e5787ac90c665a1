"""Goes through the attribute tables of the installed PyPSA.

    python scripts/pypsa/attributes.py FOLDER

It writes the tables' names and defaults to attributes.json, of which the tests keep a copy for each version. For each
input that is a number or a flag, it then writes a network in which only that is changed, with PyPSA's optimum.
`compare.mjs FOLDER --or-warns` checks that none changes the optimum without a warning.
"""

import json
import logging
import re
import sys
import warnings
from pathlib import Path

import pandas as pd
import pypsa
from networks import record

ENDS = {"bus0": "A", "bus1": "B"}
COMMITTED = {"committable": True, "p_min_pu": 0.3, "start_up_cost": 90, "min_up_time": 2, "min_down_time": 2}

# These should not matter at given capacities, so they share one network.
TOGETHER = re.compile(
    r"._nom_(min|max)|(capital|overnight|fom)_cost|discount_rate|build_year|lifetime|\w+_per_period|weight|q_set"
    r"|v_mag\w+|[ygb]|length|terrain_factor|tap_side|co2_emissions|max_\w*growth"
)

# The components whose attributes are changed. All of them are in use at the optimum.
SUBJECTS = [
    ("Bus", "B", {"v_nom": 100}),
    ("Carrier", "gas", {}),
    ("Generator", "free", {"bus": "A", "p_nom": 150, "marginal_cost": 10, "carrier": "gas", "ramp_limit_up": 0.4}),
    ("Generator", "committed", {"bus": "B", "p_nom": 60, "marginal_cost": 30, "stand_by_cost": 40, **COMMITTED}),
    ("Load", "extra", {"bus": "B", "p_set": 5}),
    ("Line", "line", {**ENDS, "x": 30, "s_nom": 30}),
    ("Transformer", "transformer", {**ENDS, "x": 0.1, "s_nom": 40}),
    ("Link", "link", {**ENDS, "p_nom": 20, "efficiency": 0.9}),
    ("StorageUnit", "battery", {"bus": "B", "p_nom": 10, "state_of_charge_initial": 4}),
    ("Store", "tank", {"bus": "B", "e_nom": 10, "e_initial": 4}),
    ("ShuntImpedance", "shunt", {"bus": "B"}),
]


def network_with(subject=None, **changes):
    network = pypsa.Network()
    network.set_snapshots(pd.date_range("2030-01-01", periods=4, freq="60min"))
    network.add("Bus", "A", v_nom=100)
    for kind, name, attributes in SUBJECTS:
        network.add(kind, name, **{**attributes, **(changes if name == subject else {})})
    network.add("Generator", "peak", bus="B", p_nom=500, marginal_cost=100)
    network.add("Load", "town", bus="B", p_set=pd.Series([150, 20, 170, 90], network.snapshots))
    return network


def changed_values(attribute, row, snapshots):
    """A static value, and a series if the attribute may have one."""
    if row["type"] == "boolean":
        return {"": not row["default"]}
    if row["type"] == "int":
        return {"": 0 if attribute == "up_time_before" else 3}
    is_share = attribute == "sign" or "_pu" in attribute or attribute.startswith(("ramp", "efficiency", "standing"))
    value = 0.2 if is_share else 20 if attribute.endswith(("_nom", "_mod", "p_init")) else 3
    series = {"-series": pd.Series([value, value / 2] * 2, snapshots)} if "series" in row["type"] else {}
    return {"": value, **series}


def main(folder):
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    plain = network_with()
    record(network_with(), folder, "unchanged")
    tables = {
        plain.components[kind]["list_name"]: " ".join(
            f"{name}={row['default']}" for name, row in plain.components[kind]["attrs"].iterrows()
        )
        for kind in sorted(plain.all_components - {"Network"})
    }
    Path(folder, "attributes.json").write_text(json.dumps(tables, indent=2) + "\n")
    for kind, name, _ in SUBJECTS:
        changes = {}
        for attribute, row in plain.components[kind]["attrs"].iterrows():
            if "Input" not in row["status"] or row["type"] == "string":
                continue
            for suffix, value in changed_values(attribute, row, plain.snapshots).items():
                label = "others" if TOGETHER.fullmatch(attribute) else attribute + suffix
                changes.setdefault(label, {})[attribute] = value
        for label, values in changes.items():
            try:
                record(network_with(name, **values), folder, f"{name}-{label}")
            except Exception as error:
                print(f"PyPSA fails on {label} of {name}: {error!r}")


if __name__ == "__main__":
    main(*sys.argv[1:])
