"""A config that can be pickled, and the one that the arguments of `rdfig.figure` stand for."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._data import with_table
from ._values import is_list, settings

if TYPE_CHECKING:
    from ._native import _Table

Table = Mapping[str, object]


@dataclass(eq=False)
class Config:
    """All that is needed to check a config again, even after its files have gone."""

    origin: str | Path
    """Its text, or its file."""
    tables: list["_Table"] = field(default_factory=list)
    parts: dict[str, "Member"] = field(default_factory=dict)
    files: list[tuple[str, bytes]] = field(default_factory=list)

    @functools.cached_property
    def checked(self) -> _native.Config:
        parts = [(name, part.config.checked, part.name) for name, part in self.parts.items()]
        return _native.Config(self.origin, self.files, self.tables, parts)

    def __reduce__(self) -> tuple[Any, ...]:
        files = self.checked.files() if "checked" in vars(self) else self.files
        return Config, (self.origin, self.tables, self.parts, files)


@dataclass(eq=False)
class Member:
    """One figure of a config. It never changes, so copies of a `Figure` share it."""

    config: Config
    name: str

    @property
    def kind(self) -> str:
        return dict(self.config.checked.kinds())[self.name]

    @functools.cached_property
    def drawing(self) -> _native.Drawing:
        return self.config.checked.draw(self.name)

    @property
    def is_drawn(self) -> bool:
        return "drawing" in vars(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Member, (self.config, self.name)

    def __deepcopy__(self, memo: object) -> "Member":
        return self


class Builder:
    """Gathers the tables of a config, and what they hold that TOML cannot."""

    def __init__(self, sources: Mapping[str, Table], figures: Mapping[str, object]) -> None:
        self._given_sources, self._sources = sources, dict(sources)
        self._tables: list[_Table] = []
        self._parts: dict[str, Member] = {}
        self._figures = dict(figures)
        for name, figure in figures.items():
            if member := _member(figure):
                self._add_part(name, member)
        for name, figure in figures.items():
            if isinstance(figure, Mapping):
                self._figures[name] = self._prepare(figure, name, f"figures[{name!r}].")

    def finish(self, kind: str, keys: Table, sections: Table) -> Member:
        """The config with one more figure, which is given."""
        own = self._prepare({"kind": kind, **keys}, kind, "")
        name = kind
        while name in self._figures:
            name += "_"
        tables = {**sections, "source": self._sources, "figure": self._figures | {name: own}}
        return Member(Config("\n".join(settings(tables)), self._tables, self._parts), name)

    def _prepare(self, table: Table, name: str, path: str) -> dict[str, object]:
        keys = {str(key).removesuffix("_"): it for key, it in table.items() if it is not None}
        for key in ["of", "with"]:
            if (parts := keys.get(key)) is not None:
                keys[key] = [self._part(part) for part in (parts if is_list(parts) else [parts])]
        like = keys.get("like")
        if _member(like) or (isinstance(like, str) and like in self._parts):
            raise ValueError(f"{path}like: it must name a dict in `figures`, and not a Figure")
        if "source" in keys:
            keys["source"] = self._source(keys, str(keys.get("kind", name)))
        if isinstance(series := keys.get("series"), Mapping):
            keys["series"] = {
                id: self._series(f"{path}series[{id!r}]", own) for id, own in series.items()
            }
        return keys

    def _add_part(self, name: str, member: Member) -> None:
        self._parts[name], self._figures[name] = member, {"kind": member.kind}

    def _part(self, part: object) -> object:
        """The name by which the config knows a part."""
        if not (member := _member(part)):
            return part
        known = [name for name, other in self._parts.items() if other is member]
        if known:
            return known[0]
        name = _free_name(member.name, self._figures)
        self._add_part(name, member)
        return name

    def _source(self, keys: dict[str, object], kind: str) -> object:
        """The name of each source. The parameters of a model move from `keys` to its table."""
        models, own_keys = _native.models(), _native.keys_of(kind)

        def named(source: object) -> object:
            if isinstance(source, Mapping):
                name, table = "custom", source
            elif not isinstance(source, str) or source in self._given_sources:
                return source
            elif source not in models:
                known = ", ".join(map(repr, [*self._given_sources, *models]))
                raise ValueError(f"source={source!r}: it must be a dict, or one of {known}")
            else:
                moved = [key for key in models[source] if key in keys and key not in own_keys]
                name, table = source, {"model": source} | {key: keys.pop(key) for key in moved}
            name = _free_name(name, self._sources)
            self._sources[name] = table
            return name

        source = keys["source"]
        # In a sweep, a parameter of a model chooses that model by itself, and may vary.
        if isinstance(source, str) and source not in self._given_sources:
            axes = [axis for axis in (keys.get("x"), keys.get("y")) if isinstance(axis, str)]
            if set(models.get(source, [])) & set(own_keys) & {*keys, *axes}:
                return None
        return [named(each) for each in source] if is_list(source) else named(source)

    def _series(self, name: str, series: object) -> object:
        if not isinstance(series, Mapping):
            if is_list(series):
                raise ValueError(f'{name}: it must be a dict, such as {{"x": xs, "y": ys}}')
            return series
        keys, table = with_table(name, series)
        self._tables += [table] if table else []
        return keys


def _member(value: object) -> Member | None:
    """What a `Figure` shows, or None for any other value."""
    member = getattr(value, "_member", None)
    return member if isinstance(member, Member) else None


def _free_name(name: str, taken: Mapping[str, object]) -> str:
    candidates = [name, *(f"{name}_{number}" for number in range(2, len(taken) + 2))]
    return next(candidate for candidate in candidates if candidate not in taken)
