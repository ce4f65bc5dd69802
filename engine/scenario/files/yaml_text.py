"""YAML into lists, dicts and text, and back.

No scalar is given a type here: the schema knows that `007` is an id and `1e3` a number, and YAML does not.
The parser's events are read one by one, so that a file past a limit is refused as soon as it passes it.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import yaml

from engine.scenario import limits
from engine.scenario.problems import ScenarioError, refusal, shown

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TOO_DEEP = f"nesting is past the limit of {limits.NESTING} levels. A table is a list of flat rows."
_PLAIN_TAGS = {None, "!"} | {
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "timestamp", "seq", "map")
}
# Text pasted from a web page or Word has no-break spaces where YAML needs plain ones.
_PASTED_SPACES = re.compile(r"(?:^|[:,-])[ \xa0]+", re.MULTILINE)


class Mapping(dict[str, Any]):
    """A YAML mapping that remembers each repeated key, with its line and value."""

    repeated: tuple[tuple[str, int, Any], ...] = ()


def parse_yaml(text: str) -> Any:
    """The one document in `text`, or None where there is none."""
    try:
        return _Reader(yaml.parse(text, Loader=_LOADER)).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text) from None
    except (yaml.YAMLError, UnicodeError):
        raise refusal("This is not a YAML text file: it holds control characters. Save it as UTF-8 text.") from None


def with_plain_spaces(text: str) -> str:
    return _PASTED_SPACES.sub(lambda found: found[0].replace("\xa0", " "), text) if "\xa0" in text else text


def write_yaml(data: dict[str, Any]) -> str:
    """A scenario's data with a row on each line."""
    in_row, lines = lru_cache(maxsize=None, typed=True)(_in_row), []  # PyYAML is slow, and names repeat
    for name, value in data.items():
        if isinstance(value, list) and any(isinstance(row, dict) for row in value):
            rows = ((f"{key}: {in_row(tuple(v) if type(v) is list else v)}" for key, v in row.items()) for row in value)
            lines += [f"{name}:\n", *(f"- {{{', '.join(cells)}}}\n" for cells in rows)]
        else:
            lines.append(_dumped({name: value}, whole=True))
    return "".join(lines)


def _in_row(value: Any) -> str:
    return repr(value) if type(value) in (int, float) and "e" not in repr(value) else _dumped([value])[1:-2]


def _dumped(data: Any, *, whole: bool = False) -> str:
    """In flow style, but for the outermost mapping of a `whole` document."""
    node = _Representer(default_flow_style=True, sort_keys=False).represent_data(data)
    if whole and isinstance(node, yaml.CollectionNode):
        node.flow_style = False
    text: str = yaml.serialize(node, Dumper=yaml.SafeDumper, allow_unicode=True, width=2**30)
    return text.replace("\xa0", "\\_")  # it stands only in double quotes


def write_block(data: dict[str, Any]) -> str:
    """Nested mappings with a value on each line."""
    dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    return yaml.dump(data, Dumper=dumper, sort_keys=False, width=2**30)


class _Representer(yaml.representer.SafeRepresenter):
    def represent_data(self, data: Any) -> yaml.Node:
        if isinstance(data, str) and (not data.isprintable() or re.match(r"[-=+@.\d]", data)):
            return self.represent_scalar("tag:yaml.org,2002:str", data, style='"')
        return super().represent_data(data)

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _syntax_error(error: yaml.MarkedYAMLError, text: str) -> ScenarioError:
    line = error.problem_mark.line if error.problem_mark else 0
    if "nesting depth" in str(error.problem):  # the parser looks ahead, and can meet its own limit first
        return refusal(f"Line {line + 1}: {_TOO_DEEP}")
    start = error.context_mark.line if error.context_mark else line
    has_tab = any("\t" in row for row in text.split("\n")[line : line + 1])
    return refusal(
        f"Line {line + 1} is not valid YAML: {error.problem}"
        + (f" ({error.context} from line {start + 1}). " if start != line else ". ")
        + ("Indent with spaces, not tabs." if has_tab else "Check its indentation, brackets, commas and quotes.")
    )


class _Reader:
    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.aliases = 0
        self.values = 0

    def document(self) -> Any:
        found = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self.node(next(self.events), 1)
                if found is not None and value is not None:
                    raise _at(event, "a second YAML document starts here. Keep one scenario in a file.")
                found = found if value is None else value
        return found

    def node(self, event: Any, depth: int) -> Any:
        if type(event) is yaml.AliasEvent:
            return self.alias(event)
        if event.tag not in _PLAIN_TAGS:
            raise _at(event, f"the tag {shown(event.tag)} is not allowed. Remove it, or put the text in quotes.")
        before = self.values
        self.count(event, 1)
        value: Any
        if type(event) is yaml.ScalarEvent:
            is_null = event.value in ("", "~", "null") and not event.style and event.tag != "tag:yaml.org,2002:str"
            value = None if is_null else event.value
        elif depth > limits.NESTING:
            raise _at(event, _TOO_DEEP)
        elif type(event) is yaml.SequenceStartEvent:
            value = [self.node(item, depth + 1) for item in self.until(yaml.SequenceEndEvent)]
        else:
            value = self.mapping(depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = value, self.values - before
        return value

    def mapping(self, depth: int) -> Mapping:
        own = Mapping()
        repeated = []
        for event in self.until(yaml.MappingEndEvent):
            key, value = self.node(event, depth), self.node(next(self.events), depth)
            if not isinstance(key, str):
                raise _at(event, "a field's name must be plain text. Write `name: value`.")
            if key in own:
                repeated.append((key, event.start_mark.line + 1, value))
            elif key == "<<" and not all(isinstance(base, dict) for base in _listed(value)):
                raise _at(event, "`<<` copies the fields of another row. Give it an alias of a row.")
            else:
                own[key] = value
        for base in _listed(own.pop("<<", [])):
            repeated += base.repeated
            own.update({key: value for key, value in base.items() if key not in own})
        own.repeated = tuple(repeated)
        return own

    def alias(self, event: Any) -> Any:
        self.aliases += 1
        if self.aliases > limits.ALIASES:
            raise _at(event, f"the file is past the limit of {limits.ALIASES:,} aliases. Write the values out.")
        if event.anchor not in self.anchors:
            raise _at(
                event, f"the alias *{shown(event.anchor)} names no complete value above it. Quote it if it is text."
            )
        value, size = self.anchors[event.anchor]
        self.count(event, size)
        return value

    def count(self, event: Any, size: int) -> None:
        self.values += size
        if self.values > limits.VALUES:
            raise _at(
                event,
                f"the file is past the limit of {limits.VALUES:,} values, with aliases expanded. "
                "Use fewer rows or aliases.",
            )

    def until(self, end: type) -> Iterator[Any]:
        while type(event := next(self.events)) is not end:
            yield event


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _at(event: Any, advice: str) -> ScenarioError:
    return refusal(f"Line {event.start_mark.line + 1}: {advice}")
