"""Opens every page in Firefox or WebKit, and moves a slider. test_other_browsers.py runs this.

Both browsers call home, so it refuses to run anywhere but in a network with only loopback.
"""

import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from http.client import HTTPConnection

import ifaddr
from websockets.sync.client import connect

from tests.browser.driving import Server

READY = {
    "compare": ".hcr-scorecard",
    "stock": ".js-plotly-plot .main-svg",
    "learn": "[data-testid=stMain] h3, [data-testid=stMain] h2",
    "workshop": "[data-testid=stMain] input",
    "?replicates=200": ".hcr-live[data-state=rest] .js-plotly-plot .scatterlayer path",
}
FAULT = """!!document.querySelector("[data-testid=stException]")
    || document.body.innerText.includes("a fault of its own")"""
HEADLINES = '[...document.querySelectorAll(".hcr-tile")].map((tile) => tile.textContent).join()'
# While the slider is held and requests fail, only the socket can bring a preview.
HOLD = """(() => {
    const plain = fetch;
    window.fetch = (url, ...more) => (/preview/.test(url) ? Promise.reject() : plain(url, ...more));
    window.range = document.querySelector("[data-name=target] [type=range]");
    range.dispatchEvent(new Event("pointerdown"));
})()"""
MOVE = '(range.stepDown(20), range.dispatchEvent(new Event("input")))'
LET_GO = 'dispatchEvent(new Event("pointerup"))'


def until(check, what):
    deadline, error = time.monotonic() + 90, None
    while time.monotonic() < deadline:
        try:
            if found := check():
                return found
        except OSError as caught:
            error = caught
        time.sleep(0.2)
    raise TimeoutError(what) from error


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def firefox(home):
    """Gives `goto` and `evaluate`, through WebDriver BiDi."""
    port = free_port()
    options = ["--headless", "--no-remote", "--profile", home, f"--remote-debugging-port={port}"]
    subprocess.Popen(["firefox-esr", *options])
    with until(lambda: connect(f"ws://127.0.0.1:{port}/session", proxy=None), "Firefox") as line:

        def call(method, **params):
            line.send(json.dumps({"id": 1, "method": method, "params": params}))
            answer = json.loads(line.recv(120))
            assert answer["type"] == "success", answer
            return answer["result"]

        def evaluate(code):
            target = {"context": tab}
            answer = call("script.evaluate", expression=code, target=target, awaitPromise=False)
            return answer["result"].get("value")

        call("session.new", capabilities={})
        tab = call("browsingContext.create", type="tab")["context"]
        yield (
            lambda url: call("browsingContext.navigate", context=tab, url=url, wait="interactive"),
            evaluate,
        )


@contextmanager
def webkit(home):
    """Gives `goto` and `evaluate`, through classic WebDriver."""
    port = free_port()
    plain = {"WEBKIT_DISABLE_DMABUF_RENDERER": "1"}  # There is no graphics card.
    subprocess.Popen(
        ["xvfb-run", "-a", "WebKitWebDriver", f"--port={port}"], env=os.environ | plain
    )

    def call(path, **body):
        connection = HTTPConnection("127.0.0.1", port, timeout=120)
        connection.request("POST", path, json.dumps(body))
        answer = connection.getresponse()
        value = json.load(answer)["value"]
        assert answer.status == 200, value
        return value

    session = "/session/" + until(lambda: call("/session", capabilities={}), "WebKit")["sessionId"]
    yield (
        lambda url: call(f"{session}/url", url=url),
        lambda code: call(f"{session}/execute/sync", script=f"return {code}", args=[]),
    )


def smoke(server, goto, evaluate):
    for page, ready in READY.items():
        goto(f"{server.url}/{page}")
        shown = f"""!!document.querySelector("{ready}")
            && !!document.querySelector("[data-test-script-state=notRunning]")"""
        until(lambda shown=shown: evaluate(shown), f"/{page} did not open")
        assert not evaluate(FAULT), page
    before = evaluate(HEADLINES)
    address = evaluate("location.search")
    evaluate(HOLD)
    until(
        lambda: evaluate(MOVE) and evaluate(HEADLINES) != before, "no preview followed the slider"
    )
    evaluate(LET_GO)
    until(lambda: evaluate("location.search") != address, "letting go changed nothing")
    goto(f"{server.url}/learn?lang=pt")
    until(lambda: evaluate("document.documentElement.lang") == "pt", "?lang= was not taken")


if __name__ == "__main__":
    assert not [each for each in ifaddr.get_adapters() if each.name != "lo" and each.ips]
    assert os.getpid() == 1, "The browsers end with this process only in a namespace of its own."
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ.update(HOME=home, HCRLAB_DATA=home)
        start = {"firefox": firefox, "webkit": webkit}[sys.argv[1]]
        with Server() as server, start(home) as (goto, evaluate):
            smoke(server, goto, evaluate)
    print("All pages work.")
