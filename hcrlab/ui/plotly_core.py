"""The part of Plotly that the live panels need, out of the bundle that the Python package ships.

The core draws scatter traces, which are all the lines, bands and dots of a live chart. It is a
quarter of the bundle, and a browser takes well over a second to start the rest.
"""

import re

# The bundle's last module takes the core, and registers every other kind of chart with it.
_LAST_MODULE = re.compile(
    rb"=(?P<core>[\w$]+)\(\);[\w$]+\.register\(\[[\w$(),]+\]\);[\w$.=]+\}\);"
    rb"return [\w$]+\(\);(?P<ending>\}\)\(\);)"
)


def core_of(bundle: bytes) -> bytes:
    """The bundle up to the end of its core, and its licences. An unfamiliar one is given whole.

    Each module follows those that it needs, so the core needs nothing that comes after it.
    """
    last = _LAST_MODULE.search(bundle, max(bundle.rfind(b".register([") - 100, 0))
    if last is None:
        return bundle
    reexport = rb'=[\w$]+\(\([\w$,]+\)=>\{"use strict";[\w$]+\.exports=[\w$]+\(\)\}\);'
    core = re.search(b"var " + re.escape(last["core"]) + reexport, bundle)
    if core is None:
        return bundle
    return bundle[: core.end()] + b"return %b();" % last["core"] + bundle[last.start("ending") :]
