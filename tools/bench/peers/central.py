"""Solves a game of tools/models centrally. Arguments: its name, its folder and its horizon.

Prints the seconds of the solve alone, and a quantity that is the same at every equilibrium.
"""
import csv
import json
import sys
import time

import numpy as np
import scipy.sparse as sp
from inequality import Inequality, scaled, summing
from interior_point import solve

kind, folder, T = sys.argv[1], sys.argv[2], int(sys.argv[3])
vi = Inequality()


def table(name):
    def column(cells):
        try:
            return np.array(cells, float)
        except ValueError:
            return np.array(cells)

    with open(f"{folder}/{kind}-{name}.csv") as file:
        return [column(cells[1:]) for cells in zip(*csv.reader(file))]


def places(labels, among):
    place = {label: k for k, label in enumerate(among)}
    return np.array([place[label] for label in labels])


def grid(rows, columns):
    return np.divmod(np.arange(rows * columns), columns)


def previous(count, steps):
    return sp.kron(sp.identity(count), sp.eye(steps, k=-1), format="csr")


def charging():
    (hour, base, cap), (_, arrive, leave, rate, energy) = table("hours"), table("vehicles")
    n = len(rate)
    i, t = grid(n, 24)
    x = vi.variables(24 * n, 0, rate[i] * ((arrive[i] <= hour[t]) & (hour[t] <= leave[i])))
    mean = vi.aggregate(summing(t, 24) @ x / n)
    vi.equalities.append((summing(i, n) @ x, energy))
    vi.limits.append((mean, cap))
    X, M = vi.cut(x), vi.cut(mean)[t]

    def field(z):
        own, u = X @ z, (base[t] + M @ z) / 12
        slope, bend = 0.225 / 12 * u**0.5, 0.1125 / 144 * u**-0.5
        F = 0.15 * u**1.5 + (slope / n + 0.002) * own
        return F, scaled(slope / n + 0.002, X) + scaled(slope + bend * own / n, M)

    return field, "load", n * mean


def batteries():
    (_, base), (_, use, store, rate) = table("hours"), table("homes")
    n = len(use)
    i, t = grid(n, 24)
    c, d = (vi.variables(24 * n, 0, rate[i]) for _ in range(2))
    s = vi.variables(24 * n, 0, store[i])
    mean = vi.aggregate(summing(t, 24) @ (c - d) / n)
    vi.equalities.append((s - 0.995 * previous(n, 24) @ s - 0.95 * c + 1.05 * d, 0.995 * store[i] / 2 * (t == 0)))
    vi.equalities.append((s[t == 23], store / 2))
    vi.limits.append((mean, 1.2))
    rows, constant = 0.02 * (mean[t] + (c - d) / n), 0.02 * base[t] * (1 + use[i] / n)
    return vi.affine((rows + 0.002 * c, constant), (0.002 * d - rows, -constant)), "intake", n * mean


def network_cournot():
    (firms, quad), (markets, a, b, cap), (firm, market, top, unit) = map(table, ["firms", "markets", "edges"])
    i, m = places(firm, firms), places(market, markets)
    q = vi.variables(len(i), 0, top)
    sold, made = vi.aggregate(summing(m, len(a)) @ q), summing(i, len(quad)) @ q
    vi.limits.append((sold, cap))
    return vi.affine((scaled(2 * quad[i], made[i]) + scaled(b[m], sold[m] + q), unit - a[m])), "sold", sold


def power_market():
    (firms,), (buses, consumes), (_, limit) = map(table, ["firms", "buses", "lines"])
    (_, owner, site, top, unit, ramp), ptdf = table("plants"), np.array(table("ptdf")[1:]).T
    a, b = (values.reshape(T, -1).T.ravel() for values in table("demand")[2:])
    (f, j), (k, t) = grid(len(firms), len(a)), grid(len(top), T)
    s, g = vi.variables(len(f), 0), vi.variables(len(k), 0, top[k])
    sold = vi.aggregate(summing(j, len(a)) @ s)
    hourly = lambda factors: sp.kron(factors, sp.identity(T), format="csr")
    flow = vi.aggregate(hourly(ptdf[:, places(site, buses)]) @ g - hourly(ptdf[:, consumes == 1]) @ sold)
    count = len(firms) * T
    vi.equalities.append((summing(f * T + j % T, count) @ s - summing(places(owner, firms)[k] * T + t, count) @ g, 0))
    change = (g - previous(len(top), T) @ g)[t > 0]
    for sign in (1, -1):
        vi.limits += [(sign * change, ramp[k][t > 0]), (sign * flow, np.repeat(limit, T))]
    return vi.affine((scaled(b[j], sold[j] + s), -a[j]), (0 * g, unit[k])), "sold", sold


def traffic():
    (fleets,), (nodes, through), (origins, fleet) = map(table, ["fleets", "nodes", "origins"])
    (_, tail, head, capacity, free), (origin, node, supply) = table("links"), table("supply")
    tail, head, N, E = places(tail, nodes), places(head, nodes), len(nodes), len(free)
    o, e = grid(len(origins), E)
    allowed = (through[tail[e]] == 1) | (tail[e] == places(origins, nodes)[o])
    x = vi.variables(len(o), 0, np.where(allowed, np.inf, 0))
    flow = vi.aggregate(summing(e, E) @ x)
    sides = np.zeros(len(origins) * N)
    sides[places(origin, origins) * N + places(node, nodes)] = supply
    vi.equalities.append(((summing(o * N + tail[e], len(sides)) - summing(o * N + head[e], len(sides))) @ x, sides))
    group = places(fleet, fleets)[o] * E + e
    D, W = vi.cut(summing(group, len(fleets) * E) @ x)[group], vi.cut(flow)[e]
    steep = (0.15 * free / capacity**4)[e]

    def field(z):
        own, w = D @ z, W @ z
        slope = 4 * steep * w**3
        return free[e] + steep * w**4 + slope * own, scaled(slope, D) + scaled(slope + 12 * steep * w**2 * own, W)

    return field, "flow", flow


def platoon():
    p0, v0, speed, keep, effort = table("cars")[3:]
    n, dt = len(p0), 0.2
    i, t = grid(n, T)
    p, v, u = vi.variables(n * T), vi.variables(n * T), vi.variables(n * T, -4, 2)
    back = previous(n, T)
    vi.equalities.append((p - back @ (p + dt * v) - dt**2 / 2 * u, (p0 + dt * v0)[i] * (t == 0)))
    vi.equalities.append((v - back @ v - dt * u, v0[i] * (t == 0)))
    gap, lorry = sp.eye(n * T, k=-T) @ p - p, 15 * dt * (t + 1) * (i == 0)
    vi.limits.append((-gap[i > 0], -10))
    position = scaled(-2 * keep[i], gap), -2 * keep[i] * (lorry - 12)
    return vi.affine(position, (2 * v, -2 * speed[i]), (scaled(2 * effort[i], u), 0)), "u", u


def power_control():
    (users,), (_, noise), (receiver, sender, channel, gain) = map(table, ["users", "channels", "gains"])
    n, K = len(users), len(noise)
    i, k = grid(n, K)
    p = vi.variables(n * K, 0)
    vi.limits.append((summing(i, n) @ p, K))
    heard = sp.csr_matrix((gain, [places(who, users) * K + channel.astype(int) - 1 for who in (receiver, sender)]))
    own = heard.diagonal()

    def field(z):
        total = noise[k] + heard @ z
        return -own / total, scaled(own / total**2, heard)

    return field, "p", p


def capacity():
    (_, build, unit), (_, chance, a, b) = table("firms"), table("scenarios")
    i, s = grid(len(build), len(a))
    k, q = vi.variables(len(build), 0), vi.variables(len(i), 0)
    sold = vi.aggregate(summing(s, len(a)) @ q)
    vi.limits.append((q - k[i], 0))
    output = scaled((chance * b)[s], sold[s] + q), chance[s] * (unit[i] - a[s])
    return vi.affine((0 * k, build), output), "q", q


field, quantity, rows = globals()[kind.replace("-", "_")]()
arguments = vi.arguments(field)
start = time.perf_counter()
z = solve(*arguments)
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "quantity": quantity, "values": list(vi.cut(rows) @ z)}))
