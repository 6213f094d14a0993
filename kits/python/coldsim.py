"""Device models and test benches for Coldsim, over remote-port. It needs only the standard library.

A model extends Device and calls run(). Times are nanoseconds of simulated time. See docs/external-models.md.
"""

import collections
import os
import socket
import stat
import struct
import sys
import time

__all__ = ["Bench", "BusError", "Device"]

_NOP, _HELLO, _READ, _WRITE, _INTERRUPT, _SYNC = 0, 1, 3, 4, 5, 6
_RESPONSE, _POSTED = 2, 4
_BUS, _LINES, _BYTES, _SELECTION, _RESET = range(5)
_CAPABILITIES = (3, 0x434F4C44)  # It answers wire updates, and wants to hear of resets.
_HEADER = struct.Struct(">5I")
_ACCESS = struct.Struct(">3Q3IH")
_WIRE = struct.Struct(">QQIB")
_TIME = struct.Struct(">Q")
_NEVER = 2**64 - 1

_Packet = collections.namedtuple("_Packet", "command id flags device body")


class BusError(Exception):
    """An access has failed. A model raises it for a bus error, or to refuse an I2C address or byte."""


class _Closed(ConnectionError):
    """Coldsim has closed the connection."""


def _address_of(text):
    kind, _, rest = text.partition(":")
    if kind == "unix":
        return socket.AF_UNIX, rest
    host, _, port = rest.rpartition(":")
    if kind != "tcp" or not port.isdigit():
        raise ValueError(f"{text!r} is not unix:PATH, tcp:PORT or tcp:HOST:PORT")
    host = host.strip("[]") or "127.0.0.1"
    return socket.AF_INET6 if ":" in host else socket.AF_INET, (host, int(port))


def _accept(text):
    family, address = _address_of(text)
    if family == socket.AF_UNIX and os.path.exists(address) and stat.S_ISSOCK(os.stat(address).st_mode):
        os.unlink(address)
    with socket.create_server(address, family=family) as server:
        connection = server.accept()[0]
    if family == socket.AF_UNIX:
        os.unlink(address)
    return connection


def _dial(text, patience=10):
    family, address = _address_of(text)
    deadline = time.monotonic() + patience
    while True:
        connection = socket.socket(family)
        try:
            connection.connect(address)
            return connection
        except (ConnectionRefusedError, FileNotFoundError):
            connection.close()
            if time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _take_pipes():
    """What the model prints must stay out of the protocol."""
    pipes = open(os.dup(0), "rb"), open(os.dup(1), "wb", 0)
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    return pipes


# Coldsim says when it has started this process on pipes, so that printing is safe from the import on.
_pipes = _take_pipes() if os.environ.pop("COLDSIM_PIPES", None) else None


class _End:
    """What a device and a bench share: the stream, and requests that are served while a response is awaited."""

    now = 0
    _input = None
    _last_id = 0
    _unsent = b""

    def _open(self, connection):
        if connection is None:
            self._input, self._output = _pipes or _take_pipes()
        else:
            if connection.family != socket.AF_UNIX:
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._input, self._output = connection.makefile("rb"), connection.makefile("wb", 0)
            connection.close()
        early, self._unsent = self._unsent, b""
        self._send(_HELLO, 0, 0, 0, struct.pack(">HHIHH2I", 4, 3, 32, len(_CAPABILITIES), 0, *_CAPABILITIES))
        self._unsent += early

    def _send(self, command, number, flags, device, body):
        self._unsent += _HEADER.pack(command, len(body), number, flags, device) + body

    def _request(self, command, flags, device, body):
        self._last_id = (self._last_id + 1) & 0xFFFFFFFF
        self._send(command, self._last_id, flags, device, body)
        return self._last_id

    def _take(self, size):
        try:
            while self._unsent:
                self._unsent = self._unsent[self._output.write(self._unsent) :]
            data = self._input.read(size)
        except ConnectionError:
            data = b""
        if len(data) < size:
            raise _Closed("Coldsim has closed the connection")
        return data

    def _receive(self):
        command, length, number, flags, device = _HEADER.unpack(self._take(_HEADER.size))
        return _Packet(command, number, flags, device, self._take(length))

    def _ask(self, command, device, body):
        if self._input is None:
            raise RuntimeError("The bus can be used only once run() has been called")
        number = self._request(command, 0, device, body)
        while True:
            packet = self._receive()
            if not packet.flags & _RESPONSE:
                self._serve(packet)
            elif packet.id == number:
                self.now = max(self.now, _TIME.unpack_from(packet.body)[0])
                return packet.body

    def _access(self, command, device, address, size, data=b""):
        body = self._ask(command, device, _ACCESS.pack(self.now, 0, address, size, 0, size, 0) + data)
        if _ACCESS.unpack_from(body)[1] >> 8 & 15:
            raise BusError(f"the access at {address:#x} has failed")
        return body[len(body) - size :] if command == _READ else None

    def _serve(self, packet):
        command, number, flags, device, body = packet
        if command == _HELLO and struct.unpack_from(">H", body)[0] != 4:
            raise RuntimeError("The other side does not speak remote-port 4")
        if command in (_NOP, _HELLO):
            return
        self._arrive(_TIME.unpack_from(body)[0])
        if command == _INTERRUPT:
            _, _, line, value = _WIRE.unpack_from(body)
            self._on_wire(device, line, bool(value))
            answer = _WIRE.pack(self.now, 0, line, value)
        elif command == _SYNC:
            self._on_sync()
            answer = _TIME.pack(self.now)
        else:
            _, _, address, size, _, stream, _ = _ACCESS.unpack_from(body)
            written = body[len(body) - size :] if command == _WRITE else None
            try:
                status, data = 0, self._on_access(device, address, size, written)
            except BusError:
                status, data = 1, bytes(size)
            answer = _ACCESS.pack(self.now, status << 8, address, size, 0, stream, 0)
            answer += data if command == _READ else b""
        if not flags & _POSTED:
            self._send(command, number, _RESPONSE, device, answer)


def _to_bytes(value, size):
    if isinstance(value, int):
        return (value % 256**size).to_bytes(size, "big")
    if value is None or len(value) != size:
        raise TypeError(f"a read must give a number or {size} bytes, not {value!r}")
    return bytes(value)


def _unhandled(device, handler):
    """An access with no handler is a bus error, unless the model seems to have the handler under a wrong name."""
    import difflib  # Slow to load, and seldom needed.

    model = type(device)
    if getattr(model, handler) is not getattr(Device, handler):
        return BusError()
    for name in sorted(set(dir(model)) - set(dir(Device))):
        code = getattr(getattr(model, name), "__code__", None)
        stem = name.lower().split("_", 1)[1] if name.startswith(("on_", "do_", "handle_")) else name.lower()
        if code and code.co_argcount >= 3 and difflib.get_close_matches(handler, [stem], cutoff=0.75):
            return NotImplementedError(f"{model.__name__} has no {handler}(). Is {name}() meant to have that name?")
    return BusError()


class Device(_End):
    """A model. Override the handlers that it needs; `now` is the time of the event being handled."""

    _wake_time = None
    _levels = None

    def reset(self):
        """At power-on, and after each reset."""

    def read(self, address, size):
        """A bus read. Gives a big-endian number, or bytes."""
        raise _unhandled(self, "read")

    def write(self, address, size, value):
        """A bus write of a big-endian number."""
        raise _unhandled(self, "write")

    def select(self, reading):
        """An I2C master has called this device, or its SPI chip select has been asserted."""

    def receive(self, byte, index):
        """Takes a byte from I2C, SPI or the serial line. `index` counts from the selection."""

    def transmit(self, index):
        """Gives a byte to I2C or SPI."""
        return 0xFF

    def deselect(self):
        """The I2C or SPI transfer has ended."""

    def line_changed(self, line, value):
        """One of the lines that it watches has changed. All start at False."""

    def wake(self):
        """The time given to wake_after() has come."""

    def set_line(self, line, value):
        """Drives a line, such as its interrupt request."""
        if self._levels is None:
            self._levels = {}
        if self._levels.get(line, False) != bool(value):
            self._levels[line] = bool(value)
            self._request(_INTERRUPT, _POSTED, _LINES, _WIRE.pack(self.now, 0, line, bool(value)))

    def wake_after(self, delay):
        """Asks for one call of wake(), in place of any that was asked for before. None cancels it."""
        self._wake_time = None if delay is None else self.now + round(delay)
        self._request(_SYNC, _POSTED, 0, _TIME.pack(_NEVER if delay is None else self._wake_time))

    def take_time(self, delay):
        """Makes the access being handled last longer. On I2C it stretches the clock."""
        self.now += round(delay)

    def bus_read(self, address, size):
        """Reads bytes as a bus master."""
        return self._access(_READ, _BUS, address, size)

    def bus_write(self, address, data):
        """Writes bytes as a bus master."""
        self._access(_WRITE, _BUS, address, len(data), bytes(data))

    def send(self, data):
        """Queues bytes for the serial line."""
        self._request(_WRITE, _POSTED, _BYTES, _ACCESS.pack(self.now, 0, 0, len(data), 0, len(data), 0) + bytes(data))

    def run(self, listen=None):
        """Serves Coldsim until it closes the connection: on `listen`, $COLDSIM_SOCKET, or standard input and output."""
        listen = listen or os.environ.get("COLDSIM_SOCKET")
        self._open(_accept(listen) if listen else None)
        try:
            while True:
                self._serve(self._receive())
        except _Closed:
            pass

    def _arrive(self, when):
        self.now = when

    def _on_wire(self, device, line, value):
        if device != _RESET:
            return self.line_changed(line, value)
        if self._wake_time is not None:
            self.wake_after(None)
        self.reset()

    def _on_sync(self):
        if self._wake_time is not None and self._wake_time <= self.now:
            self._wake_time = None
            self.wake()

    def _on_access(self, device, address, size, written):
        if device == _SELECTION:
            return self.select(bool(written[0] & 1)) if address == 0 else self.deselect()
        if written is None:
            return _to_bytes(self.transmit(address) if device == _BYTES else self.read(address, size), size)
        if device == _BYTES:
            return self.receive(written[0], address)
        return self.write(address, size, int.from_bytes(written, "big"))


class Bench(_End):
    """Drives one of Coldsim's blocks: on the socket of `coldsim serve`, or as the command of `serve()`."""

    def __init__(self, connect=None):
        self.lines = collections.defaultdict(bool)
        """The block's output lines, by number."""
        self.received = bytearray()
        """What has come from its serial line."""
        self.memory = collections.defaultdict(int)
        """The bytes that it reaches as a bus master, by address."""
        self._open(_dial(connect) if connect else None)
        self.advance(0)

    def read(self, address, size=4):
        return int.from_bytes(self._access(_READ, _BUS, address, size), "big")

    def write(self, address, value, size=4):
        self._access(_WRITE, _BUS, address, size, _to_bytes(value, size))

    def advance(self, delay):
        self._ask(_SYNC, 0, _TIME.pack(self.now + round(delay)))

    def set_line(self, line, value):
        self._ask(_INTERRUPT, _LINES, _WIRE.pack(self.now, 0, line, bool(value)))

    def reset(self):
        self._ask(_INTERRUPT, _RESET, _WIRE.pack(self.now, 0, 0, 1))

    def send(self, data):
        """Queues bytes for its serial line."""
        self._access(_WRITE, _BYTES, 0, len(data), bytes(data))

    def _arrive(self, when):
        self.now = max(self.now, when)

    def _on_wire(self, device, line, value):
        self.lines[line] = value

    def _on_sync(self):
        pass

    def _on_access(self, device, address, size, written):
        if written is None:
            return bytes(self.memory[address + index] for index in range(size))
        if device == _BYTES:
            return self.received.extend(written)
        return self.memory.update(enumerate(written, address))
