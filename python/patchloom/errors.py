"""What Patchloom raises. An argument of the wrong type raises Python's own TypeError."""

import errno
import os

from ._core import ErrorCode


class PatchloomWarning(UserWarning):
    """The call succeeded, but something was mended, left out or doubtful."""


class Error(Exception):
    """The base of all the others. `file` and `line` are None unless one is at fault."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part)
        return f"{place}: {self.message}" if place else self.message

    def __reduce__(self) -> tuple[type["Error"], tuple[str, str | None, int | None], dict[str, object]]:
        return type(self), (self.message, self.file, self.line), self.__dict__


class InputError(Error, ValueError):
    """The file or the geometry is broken or ambiguous."""


class ArgumentError(Error, ValueError):
    """An argument has the wrong shape or value."""


class LimitError(Error, ValueError):
    """The input is past one of the limits in docs/formats.md."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """The file is not there, or its folder is not."""

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message, file, line)
        self.errno = errno.ENOENT
        self.filename = file


class OutOfMemoryError(Error, MemoryError):
    """The job needs more memory than there is."""


class DeviceError(Error, RuntimeError):
    """There is no Vulkan device that will do, or it has failed."""


_KINDS: dict[ErrorCode, type[Error]] = {
    ErrorCode.invalid_input: InputError,
    ErrorCode.invalid_argument: ArgumentError,
    ErrorCode.limit_exceeded: LimitError,
    ErrorCode.io_failure: FileError,
    ErrorCode.out_of_memory: OutOfMemoryError,
    ErrorCode.no_device: DeviceError,
    ErrorCode.device_failure: DeviceError,
    ErrorCode.device_lost: DeviceError,
}


def from_engine(code: ErrorCode, message: str, file: bytes, line: int) -> Error:
    """The compiled module calls this to make what it raises."""
    kind = _KINDS.get(code, Error)
    if kind is FileError and message.endswith(os.strerror(errno.ENOENT)):
        kind = MissingFileError
    return kind(message, os.fsdecode(file) or None, line or None)
