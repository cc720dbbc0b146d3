#!/usr/bin/python3
"""The tannery of the river-basin game, as a player in Python. docs/protocol.md explains every field.

    apt install python3-websockets python3-msgpack
    tannery.py run/players/tannery.yaml ws://127.0.0.1:7400

It reads only its credentials from the file. Its cost is here, and nowhere else:
    f(u) = (0.12 + 0.05 u) u - (3 - 0.01 (others + u)) u = (A + SLOPE others) u + B u^2
"""
import asyncio
import math
import re
import struct
import sys

import msgpack
import websockets

NAME = "tannery"
A, B, SLOPE = 0.12 - 3, 0.05 + 0.01, 0.01


def answer(question, welcome):
    [me] = welcome["players"]

    def field(name, default=None):
        data = question.get(name)
        return struct.unpack(f"<{len(data) // 8}d", data) if data else [default]

    def viewed(name):
        """A field's numbers for this player's output, and for the total supply."""
        by_position = dict(zip(welcome["view"], field(name)))
        return by_position[me["offset"]], by_position[me["reads"][0]]

    def clip(u):
        return min(max(u, me["lower"][0]), me["upper"][0])

    x, supply = viewed("profile")
    [tilt] = field("tilt", 0)
    linear = A + SLOPE * (supply - x)
    marginal = linear + 2 * B * x

    if question["type"] == "certify":
        step = x - clip(x - (marginal + tilt) / (2 * B))
        gain = max(0, (marginal + tilt - B * step) * step)
        return dict(cost=(linear + B * x) * x, gain=gain, runaway=0, evidence=0, singular=0)

    [rho] = field("rho")
    prediction = clip(x - (marginal + tilt) / (2 * B + rho))  # (3.1)
    [y] = field("deviation", prediction)
    reply = dict(prediction=prediction, marginal=marginal, subgradient=linear + 2 * B * y)
    reply.update(cross=SLOPE * (x - y), bend=B * (x - y) ** 2, slack=0, singular=0)
    if "size" in question:
        size, length = viewed("size"), viewed("length")
        reply.update(curvature=2 * B, magnitude=math.hypot(2 * B * size[0], SLOPE * size[1]), coupling=SLOPE * length[1])
    return reply


async def play(url, hello):
    async with websockets.connect(url) as socket:
        await socket.send(msgpack.packb(hello))
        welcome = msgpack.unpackb(await socket.recv())
        while (message := msgpack.unpackb(await socket.recv()))["type"] != "outcome":
            # In a thread, so that pings are answered however long it takes.
            reply = await asyncio.to_thread(answer, message, welcome)
            vectors = {name: struct.pack("<d", value) for name, value in reply.items()}
            await socket.send(msgpack.packb(dict(type="answer", round=message["round"], **vectors)))
        [x] = struct.unpack("<d", message["strategy"])
        print(f"{message['status']}: {NAME} plays x = {x:.6f}, with regret {message['regret'][0]}")


async def main(path, url):
    with open(path, encoding="utf-8") as file:
        keys = dict(re.findall(r"^(fingerprint|secret): ['\"]?([\w-]+)", file.read(), re.MULTILINE))
    hello = dict(type="hello", version=1, game=keys["fingerprint"], players=[NAME], secrets=[keys["secret"]], describe=True)
    while True:
        try:
            return await play(url, hello)
        except websockets.ConnectionClosed as error:
            if error.rcvd and error.rcvd.code not in (1001, 4020, 4021):
                sys.exit(error.rcvd.reason)
        except (OSError, asyncio.TimeoutError, websockets.InvalidMessage):
            pass
        await asyncio.sleep(0.5)


asyncio.run(main(*sys.argv[1:]))
