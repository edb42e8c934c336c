"""Attribute objects, whose classes are made from the schema."""

from __future__ import annotations

from typing import Any, ClassVar, Iterator

from . import _cameras, _link
from ._fields import Field, capitalised, checked, shown
from ._schema import SCHEMA


class AttributeObject:
    """Settings by VisIt's field names. Edits do nothing until the object is passed to a Set function."""

    __slots__ = ("_values", "_live")
    _fields: ClassVar[dict[str, Field]]
    _rewrites: ClassVar[bool]
    _public: ClassVar[list[str]]
    _values: dict[str, Any]
    # The view and name of an annotation object, whose edits apply at once.
    _live: tuple[str, str] | None

    def __init__(self, in_use: int = 0) -> None:
        self._start(_link.call("_newObject", type(self).__name__, in_use))

    def _start(self, values: dict[str, Any], live: tuple[str, str] | None = None) -> None:
        object.__setattr__(self, "_values", {})
        object.__setattr__(self, "_live", live)
        self._receive(values)

    def _receive(self, values: dict[str, Any]) -> None:
        """Takes values in the form that the link carries."""
        for name, value in values.items():
            field = self._fields[name]
            if field["kind"] == "object":
                self._values[name] = _restored(field["type"], value)
            elif field["kind"] == "objectList":
                self._values[name] = tuple(_restored(field["type"], item) for item in value)
            elif field["kind"] == "enum" and isinstance(value, str):
                self._values[name] = field["values"].index("NONE" if value == "None" else value)
            else:
                self._values[name] = checked(field, value, f"{type(self).__name__}.{name}")

    def _plain(self) -> dict[str, Any]:
        def convert(kind: str, value: Any) -> Any:
            return (
                value._plain() if kind == "object" else [v._plain() for v in value] if kind == "objectList" else value
            )

        return {name: convert(field["kind"], self._values[name]) for name, field in self._fields.items()}

    def _sent(self) -> dict[str, Any]:
        return {"$type": type(self).__name__, "fields": self._plain()}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in self._fields:
            return self._values[name]
        old = _link.call("_readOldName", type(self).__name__, name)
        if old is None and name[:3] in ("Get", "Set") and hasattr(self, name[3:4].lower() + name[4:]):
            return _old_method(self, name[:3], name[3].lower() + name[4:])
        if old is None:
            raise AttributeError(f'{type(self).__name__} has no field or value "{name}".')
        return self._values[old] if isinstance(old, str) else old

    def __setattr__(self, name: str, value: Any) -> None:
        field, label = self._fields.get(name), f"{type(self).__name__}.{name}"
        if name == "suppliedValues" and isinstance(value, (tuple, list)) and any(isinstance(v, str) for v in value):
            return  # VisIt lists the names of a plot's sets here, and does not let them be changed.
        if field is None:
            self._receive(_link.call("_assign", self, name, value) or {})
        elif "type" in field:
            items = [value] if field["kind"] == "object" else list(value)
            if any(type(item).__name__ != field["type"] for item in items):
                raise TypeError(f"{label} takes {field['type']} objects.")
            self._receive({name: value._plain() if field["kind"] == "object" else [item._plain() for item in items]})
        else:
            self._values[name] = checked(field, value, label)
            if self._rewrites:
                self._receive(_link.call("_assign", self, name, self._values[name]) or {})
        if self._live and field:
            self._receive(_link.call("_updateAnnotationObject", *self._live, self, name) or {})

    def __dir__(self) -> list[str]:
        return list(self._public)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._values == other._values

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (type(self).__name__, self._plain())

    def _lines(self, prefix: str) -> Iterator[str]:
        for name, field in self._fields.items():
            value = self._values[name]
            if field.get("type") == "ColorAttributeList":
                for index, item in enumerate(value.colors):
                    yield f"{prefix}Set{capitalised(name)}({index}, {shown(item.color)})\n"
            elif field["kind"] == "object":
                yield from value._lines(f"{prefix}{name}.")
            elif field["kind"] == "objectList":
                for index, item in enumerate(value):
                    yield from item._lines(f"{prefix}Get{capitalised(name)}({index}).")
            elif field["kind"] == "enum":
                yield f"{prefix}{name} = {prefix}{field['values'][value]}  # {', '.join(field['values'])}\n"
            else:
                yield f"{prefix}{name} = {shown(value)}\n"

    def __repr__(self) -> str:
        return "".join(self._lines(""))


def _restored(type_name: str, values: dict[str, Any], live: tuple[str, str] | None = None) -> AttributeObject:
    made: AttributeObject = object.__new__(TYPES[type_name])
    made._start(values, live)
    return made


def _old_method(owner: AttributeObject, verb: str, name: str) -> Any:
    """Such as SetColorByMag, for a field that has another name today."""
    if verb == "Get":
        return lambda: getattr(owner, name)
    return lambda *values: setattr(owner, name, values[0] if len(values) == 1 else values)


Methods = Any


def _plain_methods(name: str, field: Field) -> Methods:
    def get(self: AttributeObject) -> Any:
        return self._values[name]

    def set_(self: AttributeObject, *values: Any) -> None:
        if len(values) == 2 and field.get("length", 0) > 8:
            index, value = values
            items = list(self._values[name])
            items[index] = value
            values = tuple(items)
        setattr(self, name, values[0] if len(values) == 1 else values)

    return {"Get": get, "Set": set_}


def _list_methods(name: str, field: Field) -> Methods:
    def get(self: AttributeObject, index: int) -> Any:
        # Recorded scripts assign to the points of a longer list than the default without adding them first.
        if index == len(self._values[name]):
            add(self, TYPES[field["type"]]())
        return self._values[name][index]

    def add(self: AttributeObject, item: AttributeObject) -> None:
        if type(item).__name__ != field["type"]:
            raise TypeError(f"Add{capitalised(name)} takes a {field['type']}.")
        self._values[name] += (_restored(field["type"], item._plain()),)

    def remove(self: AttributeObject, index: int) -> None:
        items = list(self._values[name])
        del items[index]
        self._values[name] = tuple(items)

    def resize(self: AttributeObject, count: int) -> None:
        self._values[name] = tuple(get(self, index) for index in range(count))

    def count(self: AttributeObject) -> int:
        return len(self._values[name])

    return {
        "Get": get,
        "Add": add,
        "Remove": remove,
        "GetNum": count,
        "SetNum": resize,
        "Clear": lambda self: resize(self, 0),
    }


def _set_color_methods(name: str, field: Field) -> Methods:
    def colors_to(self: AttributeObject, index: int) -> Any:
        colors, usual = self._values[name], SCHEMA["setColors"]
        for position in range(colors.GetNumColors(), index + 1):
            colors.AddColors(_restored("ColorAttribute", {"color": usual[position % len(usual)]}))
        return colors.GetColors(index)

    def get(self: AttributeObject, index: int | None = None) -> Any:
        return (
            tuple(item.color for item in self._values[name].colors) if index is None else colors_to(self, index).color
        )

    def set_(self: AttributeObject, index: Any, *color: Any) -> None:
        for position, one in [(index, color[0] if len(color) == 1 else color)] if color else enumerate(index):
            colors_to(self, position).color = one

    return {"Get": get, "Set": set_}


def _delete(self: AttributeObject) -> None:
    if self._live:
        _link.call("_deleteAnnotationObject", *self._live)


def _make_type(type_name: str, described: dict[str, Any]) -> type:
    fields = {field["name"]: field for field in described["fields"]}
    methods: dict[str, Any] = {"Delete": _delete} if type_name.endswith("Object") else {}
    members: dict[str, Any] = {}
    for name, field in fields.items():
        make = _list_methods if field["kind"] == "objectList" else _plain_methods
        make = _set_color_methods if field.get("type") == "ColorAttributeList" else make
        methods.update({verb + capitalised(name): method for verb, method in make(name, field).items()})
        members.update({value: index for index, value in enumerate(field.get("values", []))})
    if "NONE" in members:
        members["None"] = members["NONE"]
    if type_name in ("View3DAttributes", "View2DAttributes", "ViewCurveAttributes"):
        members.update(_cameras.ARITHMETIC)
    if type_name == "View3DAttributes":
        methods.update(RotateAxis=_cameras.RotateAxis)
    listed = [
        f"{name} ({', '.join(field['values']) if 'values' in field else field['kind']})"
        for name, field in fields.items()
    ]
    members.update(methods, _fields=fields, _rewrites=described["rewrites"], _public=[*fields, *methods])
    members.update(__slots__=(), __module__="visit", __doc__="\n  ".join([described["doc"] + "\n\nFields:", *listed]))
    return type(type_name, (AttributeObject,), members)


TYPES: dict[str, Any] = {name: _make_type(name, described) for name, described in SCHEMA["types"].items()}
_OF_PLUGINS: list[str] = []


def constructible_types() -> dict[str, Any]:
    return {name: made for name, made in TYPES.items() if SCHEMA["types"][name]["constructible"]}


def add_plugin_types() -> dict[str, Any]:
    """Makes the classes of the user's plugins, which the build did not know."""
    added = _link.call("_pluginTypesBesides", _OF_PLUGINS)
    _OF_PLUGINS.extend(added)
    TYPES.update({name: _make_type(name, described) for name, described in added.items()})
    return {name: TYPES[name] for name in added}


_link.DECODERS["$type"] = lambda sent: _restored(sent["$type"], sent["fields"], sent.get("$live"))
