"""One connection to the coordinator, from the hello to the outcome."""
from __future__ import annotations

import asyncio
import os
import socket
import ssl
from typing import Callable
from urllib.parse import urlsplit

import msgpack
import websockets
from websockets.exceptions import ConnectionClosed, InvalidHandshake

from .cost import Cost
from .errors import InputError, RunBroken
from .rounds import answer

PROTOCOL = 1
HANDSHAKE_SECONDS = 10
BEATS = 5
SILENT, PLAYER_FAILED = 4021, 4030
PASSING = (1000, 1001, 1006, 4020, SILENT)
REFUSALS = (4010, 4011, 4012, 4013)


class Lost(Exception):
    """There is no connection now, and another try may succeed."""


def target_of(address: str, ca: str | os.PathLike | None) -> tuple[str, ssl.SSLContext | None]:
    url = address if "://" in address else f"{'wss' if ca else 'ws'}://{address}"
    try:
        parts = urlsplit(url)
        is_valid = (
            parts.scheme in ("ws", "wss")
            and parts.hostname
            and parts.port != 0
            and not parts.fragment
            and "@" not in parts.netloc
        )
    except ValueError:
        is_valid = False
    if not is_valid:
        raise InputError("the coordinator's address must be like ws://host:7400")
    if parts.scheme == "ws":
        if ca:
            raise InputError("a certificate authority needs a wss:// address")
        return url, None
    try:
        return url, ssl.create_default_context(cafile=ca)
    except OSError as error:
        raise InputError(f"{ca}: this is not a certificate authority in PEM form ({error.strerror})") from None


async def play_connection(cost: Cost, url: str, tls: ssl.SSLContext | None, on_seated: Callable[[], None]) -> dict:
    """Returns the outcome's message."""
    seat = cost.seat
    link = await dial(url, tls, 65536 + 8 * 8 * seat.view_size)
    heartbeat = None
    try:
        hello = dict(type="hello", version=PROTOCOL, game=seat.fingerprint, players=[seat.name], secrets=[seat.secret])
        await link.send(msgpack.packb(dict(hello, host=socket.gethostname(), pid=os.getpid())))
        welcome = await asyncio.wait_for(receive(link, "welcome"), HANDSHAKE_SECONDS)
        heartbeat = asyncio.create_task(watch(link, welcome["silence"]))
        on_seated()
        while (message := await receive(link, "predict", "certify", "outcome"))["type"] != "outcome":
            try:
                # In a thread, so that pings are answered however long it takes.
                reply = await asyncio.to_thread(answer, cost, message)
            except Exception as error:
                # The cause may quote the cost, so it stays on this side.
                await link.close(PLAYER_FAILED, "player-failed: it could not compute its answer")
                if isinstance(error, (InputError, RunBroken)):
                    raise
                raise RunBroken(f"the cost of {seat.name} failed: {error!r}") from error
            await link.send(msgpack.packb(reply))
        return message
    except asyncio.TimeoutError:
        raise Lost("it does not answer") from None
    except ConnectionClosed as closed:
        raise meaning_of(closed) from None
    finally:
        if heartbeat:
            heartbeat.cancel()
        await link.close()


async def dial(url: str, tls: ssl.SSLContext | None, most_bytes: int):
    secure = {"ssl": tls} if tls else {}
    try:
        return await websockets.connect(
            url,
            compression=None,
            max_size=most_bytes,
            ping_interval=None,
            open_timeout=HANDSHAKE_SECONDS,
            close_timeout=1,
            **secure,
        )
    except ssl.SSLCertVerificationError as error:
        remedy = "It must name that host, and come from the authority given as ca"
        raise InputError(f"the certificate of {url} is not trusted: {error.verify_message}. {remedy}") from None
    except (OSError, EOFError, asyncio.TimeoutError, InvalidHandshake) as error:
        if getattr(error, "reason", None) == "WRONG_VERSION_NUMBER":
            raise InputError(f"{url} does not speak TLS; try ws://") from None
        if getattr(getattr(error, "response", error), "status_code", 500) < 500:
            raise InputError(f"{url} is not a kyfan coordinator ({error})") from None
        raise Lost(
            "nothing is listening there yet"
            if isinstance(error, ConnectionRefusedError)
            else str(error) or "it does not answer"
        ) from None


async def receive(link, *types: str) -> dict:
    frame = await link.recv()
    try:
        message = msgpack.unpackb(frame)
        if message["type"] in types:
            return message
    except (KeyError, TypeError, ValueError):
        pass
    raise RunBroken(f"the coordinator broke the protocol: expected {' or '.join(types)}")


async def watch(link, silence: float) -> None:
    """Pings the coordinator, and gives the connection up when no pong comes for `silence` seconds."""
    try:
        while True:
            await asyncio.sleep(silence / BEATS)
            await asyncio.wait_for(await link.ping(), silence)
    except asyncio.TimeoutError:
        await link.close(SILENT, f"silent: no sign of life for {silence} s")
    except ConnectionClosed:
        pass


def meaning_of(closed: ConnectionClosed) -> Exception:
    frame = closed.rcvd or closed.sent
    reason = "".join(filter(str.isprintable, frame.reason)) if frame and frame.reason else "the connection was cut"
    if not frame or frame.code in PASSING:
        return Lost(reason)
    if frame.code in REFUSALS:
        return InputError(f"no seat was given: {reason}")
    return RunBroken(f"the connection was closed: {reason}")
