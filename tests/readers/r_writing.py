"""R's serialization, as "R Internals" describes it."""

import struct

import numpy as np


def _integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def _characters(text):
    return _integers(9 | 8 << 12, len(text.encode())) + text.encode()


def r_pairs(members):
    links = (_integers(2 | 1 << 10, 1) + _characters(name) + item for name, item in members.items())
    return b"".join(links) + _integers(254)


def _vector(kind, count, body, attributes):
    flags = kind | bool(attributes) << 9 | ("class" in attributes) << 8
    return _integers(flags, *count) + body + (r_pairs(attributes) if attributes else b"")


def r_texts(*texts):
    return _vector(16, [len(texts)], b"".join(_characters(str(text)) for text in texts), {})


def r_numbers(values, **attributes):
    values = np.asarray(values, ">f8")
    return _vector(14, [values.size], values.tobytes(order="F"), attributes)


def r_list(**members):
    return _vector(19, [len(members)], b"".join(members.values()), {"names": r_texts(*members)})


def r_s4(name, slots):
    return _vector(25, [], b"", {**slots, "class": r_texts(name)})


def r_vector(items):
    return _vector(19, [len(items)], b"".join(items), {})


def r_array(values, **attributes):
    values = np.asarray(values, float)
    dim = _vector(13, [values.ndim], _integers(*values.shape), {})
    return r_numbers(values, dim=dim, **attributes)


def r_function_with(*objects):
    """A function whose environment holds these objects, as those of a fitted model do."""
    frame = r_pairs({f"x{index}": item for index, item in enumerate(objects)})
    return _integers(3 | 1 << 10, 4, 0, 253) + frame + _integers(254, 254, 254, 254)


def rds(item):
    return b"X\n" + _integers(2, 0x40300, 0x20300) + item


def workspace(**objects):
    return b"RDX2\n" + rds(r_pairs(objects))
