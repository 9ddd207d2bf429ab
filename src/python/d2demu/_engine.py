"""The engine: a child process that answers frames. Its other end is src/D2DEmu.Cli/Python."""

import contextlib
import enum
import io
import json
import os
import select
import struct
import subprocess
import sys
import tempfile
import time
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, cast

from ._errors import BadInputError, EngineError

HEADER = struct.Struct("<ii")
PIPE_BYTES = 1 << 20
# The engine allows itself three seconds to save its results.
GRACE_S = 5
SPIN_WAIT_S = 200e-6


class Frame(enum.IntEnum):
    """What a frame holds; Frame.cs describes each kind."""

    COMMAND = 1
    OPEN = 2
    RESET = 3
    STEP = 4
    SUMMARISE = 5
    MAP = 6
    COMPARE = 7
    COMPARE_AT_ENB = 8
    STATE = 9
    ANSWER = 10
    REFUSAL = 11
    BEGIN = 12
    DECIDE = 13
    LOG = 14


def engine_path() -> Path:
    """The program that D2DEMU_ENGINE names, or else the one inside the package."""
    if named := os.environ.get("D2DEMU_ENGINE"):
        return Path(named).absolute()
    return Path(__file__).parent / "engine" / ("d2demu.exe" if sys.platform == "win32" else "d2demu")


class Engine:
    """One child process. It ends on `close`, when this object is collected, and when this Python ends in any way."""

    def __init__(self, folder: str | None = None, *, is_long_lived: bool = False) -> None:
        """Relative paths start from `folder`; by default, from the current one. Only a long life repays profile-guided compilation."""
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the process)
        try:
            # In a session of its own, so that Ctrl-C reaches Python alone, which decides what becomes of the engine.
            self._process = subprocess.Popen(
                [engine_path(), "engine"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._errors,
                bufsize=0,
                cwd=folder,
                env={**({"DOTNET_TieredPGO": "1"} if is_long_lived else {}), **os.environ, "D2DEMU_PYTHON_PID": str(os.getpid())},
                start_new_session=True,
            )
        except OSError as error:
            self._errors.close()
            raise EngineError(
                f"Cannot start the engine {engine_path()}: {error.strerror}. "
                "Install the package with pip, or set D2DEMU_ENGINE to the path of the d2demu executable, which is not the .dll."
            ) from None
        self._requests = cast(io.FileIO, self._process.stdin)
        self._answers = io.BufferedReader(cast(io.FileIO, self._process.stdout), 1 << 14)
        self._finalizer = weakref.finalize(self, _stop, self._process, self._errors)
        self._was_quick = False
        _widen(self._requests.fileno())
        _widen(self._answers.fileno())
        _running.add(self)

    @property
    def is_running(self) -> bool:
        return self._finalizer.alive

    def close(self) -> None:
        self._finalizer()

    def ask(
        self,
        kind: Frame,
        request: Any = None,
        log: Callable[[str], None] | None = None,
        serve: Callable[[int, bytearray], bytes] | None = None,
    ) -> Any:
        """A request and its answer, both as JSON. `serve` answers what the engine asks of a policy meanwhile."""
        reply, answer = self._talk(kind, self.encode(request), log)
        while serve and reply != Frame.ANSWER:
            reply, answer = self._talk(Frame.ANSWER, serve(reply, answer), log)
        return json.loads(answer)

    @staticmethod
    def encode(request: Any) -> bytes:
        return json.dumps(request).encode()

    def exchange(self, kind: Frame, body: bytes) -> bytearray:
        """Sends a frame, and gives the body of its answer."""
        return self._talk(kind, body, None)[1]

    def _talk(self, kind: Frame, body: bytes, log: Callable[[str], None] | None) -> tuple[int, bytearray]:
        """`log` gets what the tool would write to standard error before it replies."""
        try:
            self._send(HEADER.pack(kind, len(body)) + body)
            reply, answer = self._await()
            while reply == Frame.LOG:
                if log and answer:
                    log(answer.decode())
                reply, answer = self._receive()
        except (BrokenPipeError, EOFError):
            raise self._death() from None
        except BaseException:
            # After Ctrl-C half a frame may be in the pipe, so this engine is of no more use.
            self.close()
            raise
        if reply == Frame.REFUSAL:
            raise BadInputError(answer.decode())
        return reply, answer

    def _send(self, frame: bytes) -> None:
        sent = self._requests.write(frame)
        while sent < len(frame):
            sent += self._requests.write(frame[sent:])

    def _await(self) -> tuple[int, bytearray]:
        """Stays awake for an answer that is likely to come at once, for the reason that the engine's RequestSpinWait.cs gives."""
        until = time.perf_counter() + SPIN_WAIT_S
        if self._was_quick and sys.platform != "win32":
            watch = select.poll()
            watch.register(self._answers, select.POLLIN)
            while not watch.poll(0) and time.perf_counter() < until:
                os.sched_yield()
        frame = self._receive()
        self._was_quick = time.perf_counter() < until
        return frame

    def _receive(self) -> tuple[int, bytearray]:
        header = self._answers.read(HEADER.size)
        if len(header) < HEADER.size:
            raise EOFError
        kind, length = HEADER.unpack(header)
        if not Frame.ANSWER <= kind <= Frame.LOG:
            raise EngineError(f"{engine_path()} does not answer as this package's engine does.")
        body = bytearray(length)
        if self._answers.readinto(body) < length:
            raise EOFError
        return kind, body

    def _death(self) -> EngineError:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(GRACE_S)
        self._errors.seek(0)
        said = self._errors.read().decode(errors="replace").strip()
        self.close()
        code = self._process.returncode
        return EngineError(said or (f"The engine was killed by signal {-code}." if code < 0 else f"The engine ended with code {code}."))

    def _disown(self) -> None:
        """In a forked Python: lets go of the parent's engine, which a second holder of its pipes would keep alive."""
        self._finalizer.detach()
        self._requests.close()
        self._answers.raw.close()
        self._errors.close()
        self._process.poll()


def _stop(process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> None:
    # The closed pipes end an idle engine, and the signal asks a busy one to stop and save.
    for file in (process.stdin, process.stdout, errors):
        cast(IO[bytes], file).close()
    try:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(0.1)
        process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(GRACE_S)
    finally:
        process.kill()
        process.wait()


def _widen(pipe: int) -> None:
    """Lets a whole batch's frame fit in the pipe, where the system allows it."""
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)


def _disown_all() -> None:
    for engine in list(_running):
        if engine.is_running:
            engine._disown()


_running: "weakref.WeakSet[Engine]" = weakref.WeakSet()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_all)
