#!/usr/bin/env python3
"""Solves fresh games with the built library, and has every `solved` judged by an independent best response.

From the project's root:  python3 tools/trial/trial.py [--seed N] [--each N] [FAMILY...]
It needs scipy, and exits with 1 if any `solved` is false.
"""
import argparse, json, re, subprocess, sys, warnings
from collections import Counter
from math import isfinite
from pathlib import Path

sys.dont_write_bytecode = True
import numpy as np
from families import FAMILIES, Draw
from judge import ACCURACY, worst_regret


def disguise(game, r):
    """The game in awkward units and among large terms that change no best response, and the way back from a result."""
    units = {name: 1 if p.simplex else float(r.pick(1, r.decades(-4, 5))) for p in game.players for name in p.bounds}
    written = {name: f"({name}/{unit})" for name, unit in units.items()}
    written.update({name: f"{name[0]}[{int(name[1:]) + 1}]" for p in game.players if p.simplex for name in p.bounds})
    restated = lambda text: re.sub(r"(?<![\w.])[a-z]\d*\b", lambda match: written[match[0]], text)
    money = r.pick(1, r.decades(-8, 8))
    players = []
    for i, player in enumerate(game.players):
        sides = lambda name: {side: at * units[name] for side, at in zip(("min", "max"), player.bounds[name]) if isfinite(at)}
        mix = {next(iter(player.bounds))[0]: {"size": len(player.bounds), "simplex": True}}
        variables = mix if player.simplex else {name: sides(name) for name in player.bounds}
        large = r.decades(3, 10)
        extra = r.pick("0", "0", large, f"(idle{i} - {large})^2", f"{large}*idle{i}^2")
        if "idle" in extra:
            variables[f"idle{i}"] = {"min": 1}
        cost = f"{money}*({restated(player.cost)} + {extra})"
        constraints = [f"{restated(text)} <= 0" for text in player.constraints]
        players.append({"name": f"player{i}", "variables": variables, "cost": cost, "constraints": constraints})

    def profile(result):
        values = {name: value for player in result["players"] for name, value in player["strategy"].items()}
        return {name: values[name] / unit if name in values else values[name[0]][int(name[1:])] for name, unit in units.items()}

    return {"players": players, "shared": [f"{restated(text)} <= 0" for text in game.shared]}, profile


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("families", nargs="*", metavar="FAMILY")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", type=int, default=15, help="games of each family")
    parser.add_argument("--max-rounds", type=int, default=500)
    parser.add_argument("--keep", type=Path, help="write each game and its result to this folder")
    options = parser.parse_args()
    warnings.simplefilter("ignore")

    cases = []
    for f, make in enumerate(FAMILIES):
        for k in range(options.each if make.__name__ in (options.families or [make.__name__]) else 0):
            r = Draw(np.random.default_rng([options.seed, f, k]))
            game = make(r)
            cases.append((make.__name__, k, game, *disguise(game, r)))
    command = ["node", Path(__file__).with_name("solve.mjs"), str(options.max_rounds)]
    specs = json.dumps([spec for *_, spec, _ in cases])
    results = subprocess.run(command, input=specs, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()

    counts = {}
    for (name, k, game, spec, profile), result in zip(cases, map(json.loads, results)):
        outcome = result["status"]
        if outcome == "solved":
            regret = worst_regret(game, profile(result))
            outcome = f"solved, {result['evidence']}" if game.has_equilibrium and regret <= ACCURACY else "FALSE"
            if outcome == "FALSE":
                print(f"false `solved`: {name} {k}, with a regret of {regret:.2g} at {profile(result)}")
        counts.setdefault(name, Counter())[outcome] += 1
        if options.keep:
            options.keep.mkdir(parents=True, exist_ok=True)
            (options.keep / f"{name}-{k}.json").write_text(json.dumps(spec))
            (options.keep / f"{name}-{k}.result.json").write_text(json.dumps(result))
    total = sum(counts.values(), Counter())
    for name, count in [*counts.items(), (f"all {len(cases)}", total)]:
        print(f"{name:22}", "; ".join(f"{number} {outcome}" for outcome, number in count.most_common()))
    return total["FALSE"] > 0


sys.exit(main())
