"""Read a TOML file of settings, and say exactly what is wrong with it."""

import codecs
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NoReturn

from doubletrace.errors import InputError, suggestion

MOST_BYTES = 16 << 20


class Settings:
    """One table. Each getter checks the type, and gives the default if the key is absent."""

    def __init__(
        self, table: dict[str, Any], where: str, keys: Iterable[str], above: Iterable[str] = ()
    ) -> None:
        self.table, self.where, self.keys = table, where, list(keys)
        for key in table:
            if key not in self.keys:
                if key in above:
                    self.fail(f"'{key}' is for the whole file. Move it above the first [table].")
                hint = suggestion(key, self.keys) or f" The keys are: {', '.join(self.keys)}."
                self.fail(f"unknown key '{key}'.{hint}")

    @classmethod
    def read(cls, path: Path, keys: Iterable[str]) -> "Settings":
        try:
            with open(path, "rb") as file:
                content = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
        if len(content) > MOST_BYTES:
            raise InputError(f"{path} is too large for a file of settings. Check the path.")
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            text = content.decode("utf-16" if wide else "utf-8-sig")
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            raise InputError(f"{path}: line {line} is not UTF-8. Save the file as UTF-8.") from None
        try:
            table = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
        except (ValueError, RecursionError) as error:
            pasted = any(letter in text for letter in "\xa0“”‘’")
            hint = " Look for no-break spaces and curly quotes." * pasted
            raise InputError(f"{path} is not valid TOML: {error}. Mend that line.{hint}") from None
        return cls(table, str(path), keys)

    def fail(self, message: str) -> NoReturn:
        raise InputError(f"{self.where}: {message}")

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self.table:
                self.fail(f"the key '{key}' is missing. Add it.")

    def text(self, key: str, default: str = "") -> str:
        value = self.table.get(key, default)
        if key in self.table and not _is_line(value):
            self.fail(f"'{key}' must be one line of text in quotes, not {value!r}.")
        return value

    def texts(self, key: str, default: Iterable[str] = ()) -> list[str]:
        """A list of texts, or one text on its own."""
        value = self.table.get(key, list(default))
        values = value if isinstance(value, list) else [value]
        if not all(map(_is_line, values)):
            self.fail(f"'{key}' must be a line of text in quotes or a list of them, not {value!r}.")
        return values

    def flag(self, key: str, default: bool) -> bool:
        value = self.table.get(key, default)
        if not isinstance(value, bool):
            self.fail(f"'{key}' must be true or false, without quotes, not {value!r}.")
        return value

    def number(self, key: str, least: int) -> int | None:
        value = self.table.get(key)
        if value is not None and (type(value) is not int or value < least):
            self.fail(f"'{key}' must be a whole number of {least} or more, not {value!r}.")
        return value

    def section(self, key: str, keys: Iterable[str]) -> "Settings":
        value = self.table.get(key, {})
        if not isinstance(value, dict):
            self.fail(f"'{key}' must be a table. Write [{key}] above its keys.")
        return Settings(value, f"{self.where}, [{key}]", keys, self.keys)

    def sections(self, key: str, keys: Iterable[str]) -> "list[Settings]":
        value = self.table.get(key, [])
        if not isinstance(value, list) or not all(isinstance(table, dict) for table in value):
            self.fail(f"'{key}' must be a list of tables. Write [[{key}]] above each.")
        return [
            Settings(table, f"{self.where}, [[{key}]] number {place}", keys, self.keys)
            for place, table in enumerate(value, 1)
        ]


def _is_line(value: object) -> bool:
    return isinstance(value, str) and bool(value.strip()) and not set(value) & set("\0\r\n")
