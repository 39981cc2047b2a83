"""Runs our drawing in a process of its own.

An OpenGL context belongs to one thread and does not survive a fork, and PyOpenGL's settings hold
for a whole process. With a second process, none of that touches the program that calls us.

Each job is a generator function with its arguments. It goes to the render process's standard
input as a pickle, and what it yields comes back through that process's standard output.
"""

import atexit
import json
import os
import pickle
import subprocess
import sys
import traceback
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryFile
from threading import Lock, Thread
from typing import IO, Any, TypeVar

from spacesim.errors import UserError

T = TypeVar("T")
# Not multiprocessing: on Windows and macOS that would run the user's script again.
_PROGRAM = f"""
import json, sys
sys.path[:] = json.loads(sys.argv[1])
from {__name__} import serve
serve()
"""
# The replies begin after this. Python's start-up may print before it, as a sitecustomize does.
_READY = b"spacesim's render process is ready\n"


class _RenderProcess:
    """The process that draws, as its parent sees it."""

    def __init__(self) -> None:
        environment = dict(os.environ)
        environment.pop("PYOPENGL_PLATFORM", None)  # that is the caller's choice for itself
        if cache := environment.get("SPACESIM_CACHE_DIR"):
            environment["SPACESIM_CACHE_DIR"] = str(Path(cache).absolute())
        root = str(Path(__file__).parents[2])
        search_path = [folder for folder in map(str, sys.path) if Path(folder).is_absolute()]
        if root not in search_path:  # we were found through the current folder
            search_path.insert(0, root)
        self.errors = TemporaryFile()  # noqa: SIM115 - it lives as long as the process
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, json.dumps(search_path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.errors,
            env=environment,
            cwd=Path(sys.executable).anchor or None,  # Windows cannot delete a folder in use
            # Apart from the terminal, so that Ctrl-C reaches only the caller.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert self.process.stdin and self.process.stdout
        self.jobs, self.replies = self.process.stdin, self.process.stdout
        self._ready = False

    def wait_until_ready(self) -> None:
        while not self._ready:
            if not (line := self.replies.readline()):
                raise EOFError
            self._ready = line.endswith(_READY)

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for file in (self.jobs, self.replies, self.errors):
            with suppress(OSError):
                file.close()

    def exit_report(self) -> str:
        self.process.kill()
        status = self.process.wait()
        self.errors.seek(0)
        return f"status {status}\n{self.errors.read()[-2000:].decode(errors='replace')}".strip()


_process: _RenderProcess | None = None
_job_lock = Lock()  # one job at a time
_in_this_process = False
_parents_processes: list[_RenderProcess] = []


def draw_in_this_process() -> None:
    """Draw without a second process. Our own command line has no caller to protect."""
    global _in_this_process
    _in_this_process = True


def run(job: Callable[..., Iterator[T]], *arguments: object) -> Generator[T, None, None]:
    """Yield what `job(*arguments)` yields. Other threads wait until this is used up or closed."""
    global _process
    if _in_this_process:
        yield from job(*arguments)
        return
    request = pickle.dumps((job, arguments))
    with _job_lock:
        if _process and _process.process.poll() is not None:
            _stop()
        process = _process = _process or _RenderProcess()
        try:
            process.wait_until_ready()
            process.jobs.write(request)
            process.jobs.flush()
            while (reply := pickle.load(process.replies))[0] == "item":
                yield reply[1]
        except (OSError, EOFError, pickle.UnpicklingError):
            failure = UserError(f"the process that draws has ended with {process.exit_report()}")
            _stop()
            raise failure from None
        except BaseException:  # the caller has lost interest in mid-job
            _stop()
            raise
    if reply[0] == "error":
        raise reply[1]


@atexit.register
def _stop() -> None:
    global _process
    if _process:
        process, _process = _process, None
        process.stop()


def _after_fork() -> None:
    """Make a forked child forget its parent's render process, so that it starts its own."""
    global _process, _job_lock
    if _process:
        nowhere = os.open(os.devnull, os.O_RDWR)
        for pipe in (_process.jobs, _process.replies):
            os.dup2(nowhere, pipe.fileno(), inheritable=False)
        os.close(nowhere)
        _parents_processes.append(_process)  # or Python would warn of a process that still runs
    _process, _job_lock = None, Lock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)


# The render process's side


def serve() -> None:
    """Do jobs until the parent closes our input, as it does however it ends."""
    # The pipes move to other descriptors, so that nothing that a driver prints gets into them.
    jobs, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    replies.write(_READY)
    replies.flush()
    queue: SimpleQueue[tuple[Callable[..., Iterator[Any]], tuple[Any, ...]]] = SimpleQueue()
    Thread(target=_receive, args=(jobs, queue.put), daemon=True).start()

    def reply(kind: str, value: object = None) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    while True:
        job, arguments = queue.get()
        try:
            for item in job(*arguments):
                reply("item", item)
            reply("end")
        except UserError as error:
            reply("error", UserError(str(error)))
        except MemoryError:
            reply("error", MemoryError())
        except Exception:
            reply("error", RuntimeError(f"in the process that draws:\n{traceback.format_exc()}"))


def _receive(jobs: IO[bytes], put: Callable[[Any], None]) -> None:
    """Read jobs in a thread, so that the parent's end is noticed in mid-job too."""
    try:
        while True:
            put(pickle.load(jobs))
    except EOFError:
        os._exit(0)
    except BaseException:
        traceback.print_exc()
        os._exit(1)
